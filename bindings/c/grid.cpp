// Describing a grid by names. Kinds and keys come from the model's own lists.

#include "bindings/c/grid.hpp"

#include <algorithm>
#include <cmath>

#include "bindings/c/boundary.hpp"
#include "model/grid/validate.hpp"

namespace railwatt::c {
namespace {

void list(std::string& names, std::string_view name) {
  names.append(names.empty() ? "" : ", ").append(name);
}

int find_area(const Grid& grid, std::string_view id) {
  const auto area = std::ranges::find(grid.areas, id, &Area::id);
  if (area == grid.areas.end()) refuse("there is no area \"{}\"; add it first", id);
  return area->area;
}

/// Adds an item whose required keys have no value yet.
template <class Kind>
Kind& add_blank(Grid& grid, std::string_view id, int area = 0) {
  for_each_item(grid, [&](const auto& item) {
    if (item.id == id) refuse("the {} \"{}\" already has this id", item.kind, id);
  });
  Kind& item = add<Kind>(grid, std::string(id), area);
  for (const Key<Kind>& key : Kind::keys()) {
    if (key.need != Need::required) continue;
    if (const auto* number = std::get_if<double Kind::*>(&key.member)) {
      item.** number = unknown;
    } else {
      input_of(grid, item, key).series.samples = std::make_shared<Samples>();  // all gaps
    }
  }
  return item;
}

void add_asset(Grid& grid, std::string_view kind, std::string_view id, int area) {
  bool added = false;
  std::string kinds;
  for_each_kind(grid, [&]<class Kind>(const std::vector<Kind>&) {
    if constexpr (std::is_base_of_v<Asset, Kind> && !std::is_same_v<Kind, Area>) {
      list(kinds, Kind::kind);
      if (Kind::kind != kind) return;
      add_blank<Kind>(grid, id, area);
      added = true;
    }
  });
  if (!added) refuse("there is no kind of asset \"{}\"; the kinds are {}", kind, kinds);
}

template <class Kind>
void set_key(Grid& grid, Kind& item, std::string_view name, double value) {
  constexpr auto keys = Kind::keys();
  const auto key = std::ranges::find(keys, name, &Key<Kind>::name);
  if (key == keys.end()) {
    std::string names;
    for (const Key<Kind>& known : keys) list(names, known.name);
    refuse(R"({} "{}": there is no key "{}"; the keys are {})", Kind::kind, item.id, name, names);
  }
  if (!admits(key->range, value))
    refuse("{} \"{}\": {} {}", Kind::kind, item.id, name, objection(key->range, value));
  std::visit(
      [&]<class Member>(Member Kind::* member) {
        if constexpr (std::is_same_v<Member, InputId>) {
          input_of(grid, item, *key).series = Series::constant(value);
        } else {
          item.*member = value;
        }
      },
      key->member);
}

/// False if `name` is no setting. Ranges are checked with the whole grid.
bool set_setting(railwatt_grid& grid, std::string_view name, double value) {
  const auto real = [&](std::string_view known, double& setting) {
    if (name == known) setting = value;
    return name == known;
  };
  const auto whole = [&](std::string_view known, auto& setting) {
    if (name != known) return false;
    if (!admits(Range::any, value) || value != std::round(value))
      refuse("{} is {}, but must be a whole number", name, value);
    setting = static_cast<int>(value);
    return true;
  };
  if (name == "solver.zones" && !(value >= 1))
    refuse("{} is {}, but must be at least 1", name, value);
  return whole("solver.zones", grid.zones) || real("network.voltage_kv", grid.network.voltage_kv) ||
         real("network.loss_price", grid.network.loss_price) ||
         whole("network.loss_cuts", grid.network.loss_cuts) ||
         real("costs.peak_price", grid.costs.peak_price) ||
         real("costs.regularization", grid.costs.regularization) ||
         whole("market.gate_closure_minutes", grid.market.gate_closure_minutes) ||
         whole("market.settlement_minutes", grid.market.settlement_minutes);
}

void set_number(railwatt_grid& grid, std::string_view name, double value) {
  if (set_setting(grid, name, value)) return;
  const std::size_t dot = name.rfind('.');
  bool found = false;
  for_each_item(grid, [&](auto& item) {
    if (dot == std::string_view::npos || item.id != name.substr(0, dot)) return;
    set_key(grid, item, name.substr(dot + 1), value);
    found = true;
  });
  if (!found) refuse("\"{}\" is neither a numeric setting nor <id>.<key> of an added item", name);
}

void set_text(Grid& grid, std::string_view name, std::string_view text) {
  if (name == "network.reference") {
    grid.network.reference = find_area(grid, text);
  } else if (name == "market.partial_period") {
    if (text != "defer" && text != "prorate")
      refuse(R"({} is "{}", but must be "defer" or "prorate")", name, text);
    grid.market.prorate = text == "prorate";
  } else if (constexpr std::string_view key = ".zone"; name.ends_with(key)) {
    grid.areas[find_area(grid, name.substr(0, name.size() - key.size()))].zone = text;
  } else {
    refuse("\"{}\" takes no text; network.reference, market.partial_period and <area>.zone do",
           name);
  }
}

void set_uncertain(Grid& grid, std::string_view name) {
  const auto input = std::ranges::find(grid.inputs, name, &Input::name);
  if (input == grid.inputs.end())
    refuse("there is no series \"{}\"; an optional one must be set first", name);
  input->uncertain = true;
}

}  // namespace

void require_complete(const Grid& grid, int stages, int scenarios) {
  std::string missing;
  for_each_item(grid, [&]<class Kind>(const Kind& item) {
    for (const Key<Kind>& key : Kind::keys()) {
      const auto* number = std::get_if<double Kind::*>(&key.member);
      if (number != nullptr && std::isnan(item.**number))
        missing += fmt::format("\n{} \"{}\": {} is missing", Kind::kind, item.id, key.name);
    }
  });
  if (!missing.empty()) throw InputError(missing.substr(1));
  validate(grid);
  if (const auto fault = size_fault(grid, stages, scenarios)) throw InputError(*fault);
}

}  // namespace railwatt::c

using namespace railwatt::c;

railwatt_error railwatt_grid_create(railwatt_grid** grid) {
  return guarded([&] {
    railwatt_grid*& result = *not_null(grid, "grid");
    result = new railwatt_grid;
  });
}

void railwatt_grid_destroy(railwatt_grid* grid) {
  delete grid;
}

railwatt_error railwatt_grid_add_area(railwatt_grid* grid, const char* id) {
  return guarded([&] { add_blank<railwatt::Area>(*not_null(grid, "grid"), not_null(id, "id")); });
}

railwatt_error railwatt_grid_add_line(railwatt_grid* grid, const char* id, const char* from,
                                      const char* to) {
  return guarded([&] {
    const int from_area = find_area(*not_null(grid, "grid"), not_null(from, "from"));
    const int to_area = find_area(*grid, not_null(to, "to"));
    auto& line = add_blank<railwatt::Line>(*grid, not_null(id, "id"));
    line.from = from_area;
    line.to = to_area;
  });
}

railwatt_error railwatt_grid_add_asset(railwatt_grid* grid, const char* kind, const char* id,
                                       const char* area) {
  return guarded([&] {
    const int place = find_area(*not_null(grid, "grid"), not_null(area, "area"));
    add_asset(*grid, not_null(kind, "kind"), not_null(id, "id"), place);
  });
}

railwatt_error railwatt_grid_set(railwatt_grid* grid, const char* name, double value) {
  return guarded([&] { set_number(*not_null(grid, "grid"), not_null(name, "name"), value); });
}

railwatt_error railwatt_grid_set_text(railwatt_grid* grid, const char* name, const char* text) {
  return guarded(
      [&] { set_text(*not_null(grid, "grid"), not_null(name, "name"), not_null(text, "text")); });
}

railwatt_error railwatt_grid_set_uncertain(railwatt_grid* grid, const char* name) {
  return guarded([&] { set_uncertain(*not_null(grid, "grid"), not_null(name, "name")); });
}
