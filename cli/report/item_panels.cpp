#include <fmt/core.h>

#include <numeric>

#include "cli/report/formulas.hpp"
#include "cli/report/panels.hpp"

namespace railwatt::cli {
namespace {

using results::Json;

// Each add_curves() describes one item, or the sum of all items of its kind.

void add_curves(Json& json, const TimeSeries& series, std::span<const Converter> group) {
  const Formula power = total(series, group, Converter::power);
  json["power"] = series.curve(power);
  json["highest"] = series.curve(power, Pooling::highest);
  json["schedule"] = series.curve(total(series, group, &Converter::schedule_mw));
  json["target"] = series.curve(total(series, group, &Converter::peak_target_mw));
  if (group.size() > 1) return;
  json["rating"] = series.highest(total(series, group, &Converter::max_mw)).value;
  json["peak_so_far"] = group.front().peak_so_far_mw;
}

template <class Store>
void add_store_curves(Json& json, const TimeSeries& series, std::span<const Store> group) {
  json["energy"] = series.curve(total(series, group, Store::energy));
  json["setpoint"] = series.curve(total(series, group, &Store::setpoint_mwh));
  json["capacity"] = std::transform_reduce(group.begin(), group.end(), 0.0, std::plus(),
                                           [](const Store& store) { return store.max_mwh; });
}

void add_curves(Json& json, const TimeSeries& series, std::span<const Battery> group) {
  add_store_curves(json, series, group);
}

void add_curves(Json& json, const TimeSeries& series, std::span<const Reservoir> one) {
  add_store_curves(json, series, one);
  json["value"] = series.curve(total(series, one, &Reservoir::value));
  json["marginal_value"] = series.curve(total(series, one, Reservoir::marginal_value));
  json["spilled_mwh"] = series.over_time(total(series, one, Reservoir::spill));
}

void add_curves(Json& json, const TimeSeries& series, std::span<const Plant> group) {
  const Formula generation = total(series, group, Plant::generation);
  const Formula pumping = total(series, group, Plant::pumping);
  json["power"] = series.curve(difference(generation, pumping));
  json["schedule"] = series.curve(sum_over(group, [&](const Plant& plant, Place at) {
    const double pumps = plant.pumping_schedule_mw ? series(plant.pumping_schedule_mw, at) : 0;
    return series(plant.generation_schedule_mw, at) - pumps;
  }));
  if (group.size() > 1) return;
  json["generation_mwh"] = series.over_time(generation);
  json["pumping_mwh"] = series.over_time(pumping);
}

void add_curves(Json& json, const TimeSeries& series, std::span<const Reserve> one) {
  for (const auto direction : {Reserve::up, Reserve::down}) {
    const Formula headroom = total(series, one, direction);
    const Formula required =
        total(series, one, direction == Reserve::up ? &Reserve::up_mw : &Reserve::down_mw);
    const TimeSeries::Peak tightest = series.highest(difference(required, headroom));
    Json& side = json[direction == Reserve::up ? "up" : "down"];
    side["headroom"] = series.curve(headroom, Pooling::lowest);
    side["required"] = series.curve(required, Pooling::highest);
    side["least_margin"] = -tightest.value;
    side["point"] = series.axis().point_of(tightest.at.stage);
  }
}

void add_curves(Json& json, const TimeSeries& series, std::span<const BalanceGroup> one) {
  const Formula schedule = total(series, one, &BalanceGroup::schedule_mw);
  const Formula position = total(series, one, BalanceGroup::position);
  json["schedule"] = series.curve(schedule);
  json["position"] = series.curve(position);
  json["trades"] = series.curve(difference(position, schedule));
  json["imbalance"] = series.curve(total(series, one, BalanceGroup::imbalance));
}

template <class Kind>
concept HasOwnPanel = requires(Json& json, const TimeSeries& series, std::span<const Kind> group) {
  add_curves(json, series, group);
};

/// Each item, after the sum of several assets.
template <HasOwnPanel Kind>
Json own_entries(const TimeSeries& series, const std::vector<Kind>& all) {
  Json list = Json::array();
  const auto add = [&](const std::string& label, std::span<const Kind> group) {
    Json& entry = list.emplace_back();
    entry["label"] = label;
    add_curves(entry, series, group);
  };
  if (std::is_base_of_v<Asset, Kind> && all.size() > 1)
    add(fmt::format("All {} together", all.size()), all);
  for (const Kind& one : all) add(one.id, {&one, 1});
  return list;
}

/// Any other kind gets a curve for each quantity that it shows.
template <class Kind>
Json plain_entries(const TimeSeries& series, const Grid& grid, const std::vector<Kind>& all) {
  Json list = Json::array();
  for (const Kind& item : all) {
    for (int k = 0; k < std::ssize(Kind::quantities); ++k) {
      if (k >= Kind::paper_quantities && !item.shows(grid, k)) continue;
      Json& entry = list.emplace_back();
      entry["label"] = grid.quantity_names[item.first_quantity + k];
      entry["values"] = series.curve(
          [&](Place at) { return series(item, static_cast<typename Kind::Quantity>(k), at); });
    }
  }
  return list;
}

}  // namespace

void add_item_panels(Json& data, const TimeSeries& series, const Grid& grid) {
  data["others"] = Json::object();
  for_each_kind(grid, [&]<class Kind>(const std::vector<Kind>& items) {
    if constexpr (HasOwnPanel<Kind>) {
      data[Kind::plural] = own_entries(series, items);
    } else if constexpr (!std::is_same_v<Kind, Area> && !std::is_same_v<Kind, Line>) {
      data["others"][Kind::plural] = plain_entries(series, grid, items);
    }
  });
}

}  // namespace railwatt::cli
