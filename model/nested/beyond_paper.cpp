#include "model/nested/beyond_paper.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/error.hpp"
#include "model/network/topology.hpp"

namespace railwatt::paper {
namespace {

template <class Kind>
bool is_beyond_paper(const Grid& grid, const Kind& item, const Key<Kind>& key) {
  const auto differs = [&]<class Member>(Member Kind::* member) {
    if constexpr (std::is_same_v<Member, InputId>) {
      if (!(item.*member)) return false;
      const Series& series = grid[item.*member].series;
      if (key.in_paper == InPaper::as_constant) return series.samples != nullptr;
      return key.need == Need::optional || grid[item.*member].uncertain ||
             !series.is_constant(key.fallback);
    } else {
      static const Kind defaults{};
      return item.*member != defaults.*member;
    }
  };
  return key.in_paper != InPaper::yes && std::visit(differs, key.member);
}

std::vector<double> setting_values(const GridSettings& settings) {
  std::vector<double> values;
  for_each_setting(settings, [&](const Setting&, const auto& value, auto) {
    values.push_back(as_number(value).value_or(-1));
  });
  return values;
}

/// The paper's grid is connected, and all its lines are in service.
void find_outages(const Grid& grid, std::vector<std::string>& found) {
  const auto line = std::ranges::find_if(grid.lines, [&](const Line& one) {
    return grid[one.limit_mw].uncertain || grid[one.limit_mw].series.is_constant(0);
  });
  if (line != grid.lines.end()) found.push_back(full_name(*line, "limit_mw of 0 or by scenario"));
  const Topology topology(grid);
  const auto area = std::ranges::find_if(grid.areas, [&](const Area& one) {
    return topology.reference_of(one.area) != grid.network.reference;
  });
  if (area != grid.areas.end()) found.push_back(fmt::format("island such as \"{}\"", area->id));
}

}  // namespace

void require_paper_model(const Grid& grid) {
  std::vector<std::string> found;
  for_each_kind(grid, [&]<class Kind>(const std::vector<Kind>& items) {
    if (Kind::paper_quantities == 0 && !items.empty())
      found.push_back(fmt::format("{} \"{}\"", Kind::kind, items.front().id));
    for (const Key<Kind>& key : Kind::keys()) {
      const auto item = std::ranges::find_if(
          items, [&](const Kind& one) { return is_beyond_paper(grid, one, key); });
      if (item == items.end()) continue;
      found.push_back(full_name(*item, key.name) +
                      (key.in_paper == InPaper::as_constant ? " as a series" : ""));
    }
  });
  find_outages(grid, found);
  const std::vector<double> given = setting_values(grid);
  const std::vector<double> defaults = setting_values({});
  std::size_t k = 0;
  for_each_setting(grid, [&](const Setting& setting, const auto&, auto) {
    if (!setting.in_paper && given[k] != defaults[k])
      found.push_back(fmt::format("{}.{}", setting.table, setting.key));
    ++k;
  });
  if (found.empty()) return;
  throw InputError(fmt::format(
      "the method nested solves only the paper's model, which has no {}; use areas or central",
      fmt::join(found, ", ")));
}

}  // namespace railwatt::paper
