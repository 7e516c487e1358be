#pragma once

#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "model/grid/kinds.hpp"
#include "model/grid/settings.hpp"

namespace railwatt {

/// The railway power system. Items enter through add(), which gives them their places in the lists
/// below. Once all are there, complete() lets them find each other.
struct Grid : GridSettings, Kinds {
  std::vector<Input> inputs;
  std::vector<std::string> quantity_names;  ///< <id>.<quantity>: the trajectories of a Plan
  std::vector<std::string> state_names;     ///< <id>.<state>: the entries of a State
  std::vector<std::string> total_names;     ///< <id>.<total>: the items' entries in Kpis

  /// False in a C controller, which is given its inputs at each step. A series there only holds
  /// the value that an input starts with.
  bool has_all_series = true;

  [[nodiscard]] Input& operator[](InputId id) { return inputs[id.index]; }
  [[nodiscard]] const Input& operator[](InputId id) const { return inputs[id.index]; }

  /// Whether the input is certain to have this value at every instant.
  [[nodiscard]] bool is_always(InputId id, double value) const {
    const Input& input = (*this)[id];
    return has_all_series && !input.uncertain && input.series.is_constant(value);
  }
};

/// Calls `visit` with the vector of each kind of item.
template <class AnyGrid, class Visit>
void for_each_kind(AnyGrid& grid, const Visit& visit) {
  Kinds::visit_all(grid, visit);
}

template <class AnyGrid, class Visit>
void for_each_item(AnyGrid& grid, const Visit& visit) {
  for_each_kind(grid, [&](auto& items) {
    for (auto& item : items) visit(item);
  });
}

/// The items that feed into the balance of an area, the areas themselves included.
template <class AnyGrid, class Visit>
void for_each_asset(AnyGrid& grid, const Visit& visit) {
  for_each_item(grid, [&]<class Kind>(Kind& item) {
    if constexpr (std::is_base_of_v<Asset, Kind>) visit(item);
  });
}

/// <id>.<what>
[[nodiscard]] std::string full_name(const Item& item, std::string_view what);

/// The input behind a series key of `item`; an optional one comes into being here.
template <class Kind>
Input& input_of(Grid& grid, Kind& item, const Key<Kind>& key) {
  InputId& id = item.*std::get<InputId Kind::*>(key.member);
  if (!id) {
    id.index = static_cast<int>(grid.inputs.size());
    grid.inputs.push_back({.name = full_name(item, key.name),
                           .role = key.role,
                           .range = key.range,
                           .error = key.error,
                           .series = Series::constant(key.fallback),
                           .uncertain = key.role == Role::measured});
  }
  return grid[id];
}

/// Adds an item with its defaults. `area` is where an asset other than an area stands.
/// The reference holds until the next item of that kind is added.
template <ItemKind Kind>
Kind& add(Grid& grid, std::string id, int area = 0) {
  Kind item;
  item.id = std::move(id);
  if constexpr (std::is_base_of_v<Asset, Kind>) {
    item.area = std::is_same_v<Kind, Area> ? static_cast<int>(grid.areas.size()) : area;
  }
  item.first_quantity = static_cast<int>(grid.quantity_names.size());
  item.first_state = static_cast<int>(grid.state_names.size());
  item.first_total = static_cast<int>(grid.total_names.size());
  for (const auto name : Kind::quantities) grid.quantity_names.push_back(full_name(item, name));
  for (const auto name : Kind::states) grid.state_names.push_back(full_name(item, name));
  for (const auto total : Kind::totals) grid.total_names.push_back(full_name(item, total.name));
  for (const Key<Kind>& key : Kind::keys()) {
    const bool series = std::holds_alternative<InputId Kind::*>(key.member);
    if (series && key.need != Need::optional) input_of(grid, item, key);
  }
  Kind* added = nullptr;
  for_each_kind(grid, [&]<class Other>(std::vector<Other>& items) {
    if constexpr (std::is_same_v<Other, Kind>) added = &items.emplace_back(std::move(item));
  });
  return *added;
}

/// Lets the items look up those that they name. Call it once, after the last item and setting and
/// before validation, which reports the names that were not found.
void complete(Grid& grid);

/// The positions in Grid::quantity_names of the results' columns. Those of the paper's model come
/// first, so that no other feature moves them.
[[nodiscard]] std::vector<int> result_columns(const Grid& grid);

}  // namespace railwatt
