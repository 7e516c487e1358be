#include "io/timetable/read_timetable.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "io/timetable/timetable.hpp"
#include "io/timetable/trip_counts.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"
#include "synthesis/meter.hpp"

namespace railwatt {
namespace {

using synthesis::quarters_per_hour;
using synthesis::Result;
using timetable::AreaSeries;
using timetable::Timetable;
using timetable::Window;

Result idle_result(const Timetable& timetable, const Grid& grid, const Window& window) {
  Result result{synthesis::idle_traction(static_cast<int>(grid.areas.size()), window.begin,
                                         quarters_per_hour * window.hours)};
  for (const auto& type : timetable.fleet) result.summary.trains.push_back({type.train.id});
  return result;
}

void shape_area_series(const Timetable& timetable, Window& window, synthesis::Traction& traction) {
  for (const auto& [table, area, channel, target_mw] : timetable.area_series) {
    const std::vector<double> targets_mw =
        target_mw ? hourly_means(table, channel.target_key, *target_mw, window)
                  : std::vector<double>{};
    const std::span power_mw(traction.areas[area].*channel.power_mw);
    shape(timetable.shaping, targets_mw, power_mw.first(quarters_per_hour * window.hours));
  }
}

/// Drops the hours for which a series has run out, and the library's trains that nothing uses.
void trim(const Timetable& timetable, const Window& window, Result& result) {
  result.traction.quarter_hours = quarters_per_hour * window.hours;
  for (synthesis::AreaPower& area : result.traction.areas) {
    area.motoring_mw.resize(result.traction.quarter_hours);
    area.braking_mw.resize(result.traction.quarter_hours);
  }
  for (auto k = std::ssize(timetable.fleet) - 1; k >= 0; --k) {
    if (!timetable.fleet[k].filter && !timetable.fleet[k].counted) {
      result.summary.trains.erase(result.summary.trains.begin() + k);
    }
  }
}

/// The series end at `end`, so that no dispatch takes the end of a feed for an empty network.
void supply_series(const Timetable& timetable, const synthesis::Traction& traction, Time end,
                   Grid& grid) {
  const bool has_one_feed = timetable.feed && timetable.feed->paths.size() == 1;
  for (const AreaSeries& served : timetable.area_series) {
    Input& input = grid[grid.areas[served.area].*served.channel.input];
    Samples samples{.file = has_one_feed ? timetable.feed->paths[0].string() : "[timetable]",
                    .column = input.name,
                    .first = traction.first,
                    .means = traction.areas[served.area].*served.channel.power_mw};
    samples.means.resize((end - traction.first) / stage_length);
    const Series series{std::make_shared<const Samples>(std::move(samples))};
    if (!served.table.has(served.channel.measured_key)) input.series = series;
    if (!served.table.has(served.channel.forecast_key)) input.forecast = series;
  }
}

/// Returns the time up to which the feed, if there is one, tells what runs.
Time add_all_traffic(const Timetable& timetable, const CaseTable& table, const Case& study,
                     Window& window, Result& result) {
  Time feed_end = window.end();
  try {
    if (timetable.feed)
      feed_end = add_traffic(*timetable.feed, timetable.fleet, study, window, result);
  } catch (const InputError& error) {
    table.fault("gtfs", error.what());
  }
  for (const auto& traffic : timetable.counted)
    add_traffic(traffic, timetable.fleet, window, result);
  return feed_end;
}

}  // namespace

std::optional<Result> read_timetable(const CaseTable& top, bool timed, LoadedCase& loaded) {
  const int other_faults = top.faults_met();
  const auto faulty = [&] { return top.faults_met() > other_faults; };
  Case& study = loaded.study;
  const Timetable timetable = timetable::read_keys(top, study.grid);
  top.fill_series();  // these were the last
  const CaseTable table = top.table("timetable");
  if (!table.exists() && loaded.purpose == Purpose::synth) {
    top.fault("", "synth needs a [timetable], with gtfs, [[timetable.counts]] or both");
  }
  if (!table.exists() || !timed || faulty()) return std::nullopt;

  // A delayed instant also needs the forecast for its last measurement.
  const Time first =
      std::max(study.time.last_known(loaded.first), std::min(study.time.start, loaded.first));
  // A dispatch prints no summary, but must be warned of the odd trips in all that it looks at.
  const bool prints_summary = loaded.purpose == Purpose::synth;
  Window window(study.time, first, loaded.last, !prints_summary);
  if (2 * std::ssize(study.grid.areas) * quarters_per_hour * window.hours > limits::series_values) {
    table.fault("", fmt::format("the traction power of all areas and steps is beyond the limit of "
                                "{} values",
                                limits::series_values));
    return std::nullopt;
  }

  Result result = idle_result(timetable, study.grid, window);
  const Time feed_end = add_all_traffic(timetable, table, study, window, result);
  shape_area_series(timetable, window, result.traction);
  if (faulty()) return std::nullopt;

  trim(timetable, window, result);
  supply_series(timetable, result.traction, std::min(feed_end, window.end()), study.grid);
  if (feed_end < window.end()) {
    table.warn("gtfs", fmt::format("the feed ends at {}, inside the last horizon",
                                   window.zone.readable(feed_end)));
  }
  if (const synthesis::Tally total = result.summary.total();
      total.train_km + total.motoring_mwh == 0)
    table.warn("", "no train runs during the steps");
  timetable::warn_of_odd_trips(result.summary, prints_summary, table);
  return result;
}

}  // namespace railwatt
