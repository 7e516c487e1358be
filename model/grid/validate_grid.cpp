#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "model/error.hpp"
#include "model/grid/validate.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

void check_value(const Faults& faults, std::string_view key, std::optional<double> value,
                 Range range) {
  if (value && !admits(range, *value)) faults.add(key, objection(range, *value));
}

void check_value(const Faults& faults, std::string_view key, std::optional<int> value,
                 WholeRange range) {
  if (!value || (*value >= range.least && *value <= range.most)) return;
  faults.add(key,
             fmt::format("is {}, but must lie between {} and {}", *value, range.least, range.most));
}

bool is_area(const Grid& grid, int index) {
  return index >= 0 && index < std::ssize(grid.areas);
}

void check_settings(const Grid& grid, std::vector<GridFault>& faults) {
  if (!grid.areas.empty() && !is_area(grid, grid.network.reference))
    Faults{faults, "network"}.add("reference", "is no area");
  if (const int minutes = grid.market.settlement_minutes;
      minutes != 15 && minutes != 30 && minutes != 60) {
    Faults{faults, "market"}.add("settlement_minutes",
                                 fmt::format("is {}, but must be 15, 30 or 60", minutes));
  }
  for_each_setting(grid,
                   [&]<class Values>(const Setting& setting, const auto& value, Values range) {
                     if constexpr (!std::is_same_v<Values, Words>)
                       check_value({faults, setting.table}, setting.key, value, range);
                   });
}

using KindsById = std::unordered_map<std::string_view, std::string_view>;

void check_id(const std::string& id, const Faults& place, KindsById& taken) {
  if (id.empty() || id.size() > limits::id_bytes) {
    place.add("id", fmt::format("must have 1 to {} bytes", limits::id_bytes));
  } else if (std::ranges::any_of(id, [](unsigned char c) { return c < ' ' || c == 0x7F; }) ||
             id.front() == ' ' || id.back() == ' ') {
    place.add("id", "must not hold control characters, or start or end with a space");
  } else if (const auto [other, is_new] = taken.emplace(id, place.kind); !is_new) {
    place.add("id", fmt::format("is a duplicate: an earlier {} has it too", other->second));
  }
}

template <class Kind>
void check_keys(const Grid& grid, const Kind& item, const Faults& place) {
  for (const Key<Kind>& key : Kind::keys()) {
    const auto check = [&]<class Member>(const Member& member) {
      if constexpr (std::is_same_v<Member, InputId>) {
        if (member && !grid[member].series.samples)
          check_value(place, key.name, grid[member].series.offset, key.range);
      } else if constexpr (std::is_convertible_v<Member, std::optional<double>>) {
        check_value(place, key.name, member, key.range);
      }
    };
    std::visit([&](auto member) { check(item.*member); }, key.member);
  }
}

std::string subject_of(const Grid& grid, const GridFault& fault) {
  std::string subject = fault.kind.empty() ? "" : fmt::format("{}: ", fault.kind);
  for_each_kind(grid, [&]<class Kind>(const std::vector<Kind>& items) {
    if (Kind::kind == fault.kind)
      subject = fmt::format("{} \"{}\": ", Kind::kind, items[fault.index].id);
  });
  return subject;
}

}  // namespace

std::int64_t count_items(const Grid& grid) {
  std::int64_t count = 0;
  for_each_kind(grid, [&](const auto& items) { count += std::ssize(items); });
  return count;
}

std::optional<std::string> count_fault(std::int64_t areas, std::int64_t items) {
  if (areas == 0) return "there is no area; a grid needs at least one";
  if (areas > limits::areas)
    return fmt::format("{} areas are beyond the limit of {}", areas, limits::areas);
  if (items <= limits::items) return std::nullopt;
  return fmt::format("{} areas, lines and assets are beyond the limit of {}", items, limits::items);
}

std::vector<GridFault> grid_faults(const Grid& grid) {
  if (const auto fault = count_fault(std::ssize(grid.areas), count_items(grid)))
    return {{.text = *fault}};
  std::vector<GridFault> faults;
  check_settings(grid, faults);
  KindsById taken;
  for_each_kind(grid, [&]<class Kind>(const std::vector<Kind>& items) {
    for (int k = 0; k < std::ssize(items); ++k) {
      const Faults place{faults, Kind::kind, k};
      check_id(items[k].id, place, taken);
      check_keys(grid, items[k], place);
      if constexpr (std::is_base_of_v<Asset, Kind>) {
        if (!is_area(grid, items[k].area)) place.add("area", "is no area");
      }
      items[k].validate(grid, place);
    }
  });
  return faults;
}

void validate(const Grid& grid) {
  std::string message;
  for (const GridFault& fault : grid_faults(grid))
    message += (message.empty() ? "" : "\n") + subject_of(grid, fault) + fault.text;
  if (!message.empty()) throw InputError(message);
}

}  // namespace railwatt
