#include "cli/report/panels.hpp"
#include "model/network/contingency_analysis.hpp"

namespace railwatt::cli {
namespace {

using results::Json;

/// Results keep only each line's worst loading, so the flows of that one place are screened again.
int lost_line(const TimeSeries& series, const Grid& grid, int monitored, Place at) {
  Fan fan(grid, 1, 1);
  for (InputId id{0}; id.index < std::ssize(grid.inputs); ++id.index)
    fan.set(id, 0, series(id, at));
  Plan plan{.stages = 1, .scenarios = 1, .values = std::vector<double>(grid.quantity_names.size())};
  for (const Line& line : grid.lines) plan(line, Line::flow, 0, 0) = series(line, Line::flow, at);
  PowerFlow power_flow(grid);
  ContingencyAnalysis analysis(grid, power_flow);
  analysis.reserve(plan);
  analysis.screen(fan, 1, plan);
  return analysis.worst(monitored, 0, 0).lost;
}

}  // namespace

Json network_panel(const TimeSeries& series, const Grid& grid) {
  Json json{{"areas", Json::array()}, {"lines", Json::array()}};
  for (const Area& area : grid.areas) {
    Json& entry = json["areas"].emplace_back();
    entry["id"] = area.id;
    entry["points"] = Json::array();
    for (const GeoPoint& point : area.position ? std::vector{*area.position} : area.feed_points)
      entry["points"].push_back({point.latitude_deg, point.longitude_deg});
    entry["price"] = series.curve([&](Place at) { return series(area, Area::price, at); });
  }
  for_each_asset(grid, [&]<class Kind>(const Kind& asset) {
    if (!std::is_same_v<Kind, Area>) json["areas"][asset.area]["has_assets"] = true;
  });
  for (const Line& line : grid.lines) {
    Json& entry = json["lines"].emplace_back();
    entry["id"] = line.id;
    entry["ends"] = {line.from, line.to};
    entry["limit"] = series.curve(
        [&](Place at) { return series(line.in_service, at) * series(line.limit_mw, at); },
        Pooling::highest);
    entry["flow"] =
        series.curve([&](Place at) { return series(line, Line::flow, at); }, Pooling::extreme);
  }
  return json;
}

Json security_panel(const TimeSeries& series, const Grid& grid) {
  if (grid.security == Security::off || grid.lines.empty()) return {};
  const auto fullest = [&](Place at) {
    return std::ranges::max_element(
        grid.lines, {}, [&](const Line& line) { return series(line, Line::n1_loading, at); });
  };
  const Formula loading = [&](Place at) { return series(*fullest(at), Line::n1_loading, at); };
  const TimeSeries::Peak worst = series.highest(loading);
  const auto monitored = static_cast<int>(fullest(worst.at) - grid.lines.begin());
  const int lost = lost_line(series, grid, monitored, worst.at);

  Json json;
  json["loading"] = series.quantile_curve(loading, 1, Pooling::highest);
  json["worst"] = worst.value;
  json["point"] = series.axis().point_of(worst.at.stage);
  json["line"] = grid.lines[monitored].id;
  if (lost != monitored || grid.lines[lost].circuits > 1) json["lost"] = grid.lines[lost].id;
  return json;
}

}  // namespace railwatt::cli
