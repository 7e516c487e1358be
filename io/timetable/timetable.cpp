#include "io/timetable/timetable.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace railwatt::timetable {
namespace {

synthesis::ProjectionShaping read_projection(const CaseTable& table) {
  synthesis::ProjectionShaping projection;
  projection.smoothing = table.number("smoothing", Range::nonnegative).value_or(0);
  if (const auto weights = table.numbers("quarter_weights", Range::positive)) {
    if (weights->size() == projection.weights.size()) {
      std::ranges::copy(*weights, projection.weights.begin());
    } else {
      table.fault("quarter_weights", "quarter_weights needs four numbers");
    }
  }
  return projection;
}

synthesis::Shaping read_shaping(const CaseTable& table) {
  const synthesis::BlendShaping blend{table.number("concentration", 0, 1).value_or(1)};
  const synthesis::ProjectionShaping projection = read_projection(table);
  const auto ignore = [&](std::string_view key, std::string_view method) {
    if (table.has(key))
      table.warn(key, fmt::format("{} acts only with method = \"{}\"", key, method));
  };
  if (table.choice("method", {"blend", "projection"}) == 1) {
    ignore("concentration", "blend");
    return projection;
  }
  ignore("smoothing", "projection");
  ignore("quarter_weights", "projection");
  return blend;
}

/// By area, whether trains of the feed or of the counts can be in it.
std::vector<bool> areas_with_traffic(const Timetable& timetable, const Grid& grid) {
  std::vector<bool> found;
  found.reserve(grid.areas.size());
  for (const Area& area : grid.areas) found.push_back(timetable.feed && !area.feed_points.empty());
  for (const CountedTraffic& traffic : timetable.counted) {
    for (const CountedTraffic::Count& count : traffic.counts) found[count.area] = true;
  }
  return found;
}

std::vector<AreaSeries> read_area_series(const CaseTable& top,
                                         const std::vector<bool>& has_traffic) {
  const std::vector<CaseTable> areas = top.tables("area");
  std::vector<AreaSeries> area_series;
  for (int area = 0; area < std::ssize(has_traffic); ++area) {
    for (const Channel& channel : channels) {
      const auto target_mw = areas[area].series(channel.target_key, Range::nonnegative);
      if (target_mw && !top.has("timetable")) {
        areas[area].fault(channel.target_key,
                          fmt::format("{} needs a [timetable]; without one, give {}",
                                      channel.target_key, channel.measured_key));
      }
      if (has_traffic[area] || target_mw)
        area_series.push_back({areas[area], area, channel, target_mw});
    }
  }
  return area_series;
}

void check_sources(const CaseTable& top, const Grid& grid) {
  const CaseTable table = top.table("timetable");
  if (!table.has("gtfs")) {
    if (!table.has("counts")) table.fault("gtfs", "it needs gtfs, [[timetable.counts]] or both");
    return;
  }
  if (!top.has("train")) table.fault("gtfs", "a feed needs a [[train]] to run its routes");
  if (std::ranges::all_of(grid.areas, [](const Area& area) { return area.feed_points.empty(); })) {
    table.fault("gtfs", "a feed needs an [[area]] with feed_points = [[latitude, longitude], ...]");
  }
}

}  // namespace

Timetable read_keys(const CaseTable& top, const Grid& grid) {
  const CaseTable table = top.table("timetable");
  const double min_dwell_s = table.number("min_dwell_seconds", 0, 3'600).value_or(0);
  Timetable timetable{.fleet = read_fleet(top),
                      .feed = read_feed_traffic(table, min_dwell_s),
                      .shaping = read_shaping(table)};
  for (const CaseTable& counts : table.tables("counts")) {
    timetable.counted.push_back(
        read_counted_traffic(counts, grid.areas, min_dwell_s, timetable.fleet));
  }
  timetable.area_series = read_area_series(top, areas_with_traffic(timetable, grid));
  if (table.exists()) check_sources(top, grid);
  return timetable;
}

}  // namespace railwatt::timetable
