#pragma once

#include <fmt/core.h>

#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "model/assets/area.hpp"
#include "model/assets/battery.hpp"
#include "model/assets/converter.hpp"
#include "model/assets/line.hpp"
#include "model/assets/plant.hpp"
#include "model/assets/renewable.hpp"

namespace railwatt {

struct Network {
  int reference = 0;  ///< the area whose angle is zero
  double voltage_kv = 110;
  double loss_price = 0;
  int loss_cuts = 7;
};

struct Costs {
  double peak_price = 0;  ///< EUR per MW, once for each horizon
  double regularization = 0;
};

struct Market {
  std::optional<int> gate_closure_minutes;
  int settlement_minutes = 60;
  bool prorate = false;  ///< a closed period that outlasts the horizon; otherwise it is deferred
};

/// The railway power system. Items enter through add(), which gives them their places in the
/// three lists at the end.
struct Grid {
  Network network;
  Costs costs;
  Market market;

  std::vector<Area> areas;
  std::vector<Line> lines;
  std::vector<Converter> converters;
  std::vector<Battery> batteries;
  std::vector<Plant> plants;
  std::vector<Renewable> renewables;

  std::vector<Input> inputs;
  std::vector<std::string> quantity_names;  ///< <id>.<quantity>: the columns of a result
  std::vector<std::string> state_names;     ///< <id>.<state>: the entries of a State

  [[nodiscard]] Input& operator[](InputId id) { return inputs[id.index]; }
  [[nodiscard]] const Input& operator[](InputId id) const { return inputs[id.index]; }
};

/// Calls `visit` with the vector of each kind of item. The one place that lists the kinds.
template <class AnyGrid, class Visit>
void for_each_kind(AnyGrid& grid, const Visit& visit) {
  visit(grid.areas);
  visit(grid.lines);
  visit(grid.converters);
  visit(grid.batteries);
  visit(grid.plants);
  visit(grid.renewables);
}

template <class AnyGrid, class Visit>
void for_each_item(AnyGrid& grid, const Visit& visit) {
  for_each_kind(grid, [&](auto& items) {
    for (auto& item : items) visit(item);
  });
}

/// Every item but the lines.
template <class AnyGrid, class Visit>
void for_each_asset(AnyGrid& grid, const Visit& visit) {
  for_each_item(grid, [&]<class Kind>(Kind& item) {
    if constexpr (std::is_base_of_v<Asset, Kind>) visit(item);
  });
}

/// The input behind a series key of `item`; an optional one comes into being here.
template <class Kind>
Input& input_of(Grid& grid, Kind& item, const Key<Kind>& key) {
  InputId& id = item.*std::get<InputId Kind::*>(key.member);
  if (!id) {
    id.index = static_cast<int>(grid.inputs.size());
    Input& input = grid.inputs.emplace_back();
    input.name = fmt::format("{}.{}", item.id, key.name);
    input.role = key.role;
    input.range = key.range;
    input.series = Series::constant(key.fallback);
    input.uncertain = key.role == Role::measured;
    if constexpr (std::is_base_of_v<Asset, Kind>) input.area = item.area;
  }
  return grid[id];
}

/// Adds an item with its defaults. `area` is where an asset other than an area stands.
/// The reference holds until the next item of that kind is added.
template <class Kind>
Kind& add(Grid& grid, std::string id, int area = 0) {
  Kind item;
  item.id = std::move(id);
  if constexpr (std::is_base_of_v<Asset, Kind>) {
    item.area = std::is_same_v<Kind, Area> ? static_cast<int>(grid.areas.size()) : area;
  }
  const auto enlist = [&](std::vector<std::string>& names, const auto& suffixes) {
    for (const std::string_view name : suffixes)
      names.push_back(fmt::format("{}.{}", item.id, name));
    return static_cast<int>(names.size() - suffixes.size());
  };
  item.first_quantity = enlist(grid.quantity_names, Kind::quantities);
  item.first_state = enlist(grid.state_names, Kind::states);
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

}  // namespace railwatt
