#include "io/timetable/feed_traffic.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/results/messages.hpp"
#include "io/timetable/feed_range.hpp"
#include "io/timetable/trip_runner.hpp"

namespace railwatt::timetable {
namespace {

TripRunner::Options runner_options(const FeedTraffic& traffic, const Grid& grid) {
  const auto reach_m = traffic.reach_km ? std::optional(1e3 * *traffic.reach_km) : std::nullopt;
  return {.geography = {{grid.areas, reach_m}, traffic.detour_factor},
          .min_dwell_s = traffic.min_dwell_s,
          .drops_duplicates = traffic.drops_duplicates};
}

void warn_of_idle_keys(const Fleet& fleet, std::span<const Feed> feeds) {
  std::vector<gtfs::Route> routes;
  for (const Feed& feed : feeds) {
    routes.insert(routes.end(), feed.routes.routes.begin(), feed.routes.routes.end());
  }
  for (const TrainType& type : fleet) {
    if (type.filter) type.filter->warn_of_misses(routes);
  }
}

}  // namespace

std::optional<FeedTraffic> read_feed_traffic(const CaseTable& timetable, double min_dwell_s) {
  FeedTraffic traffic{
      .table = timetable,
      .paths = timetable.paths("gtfs").value_or(std::vector<std::filesystem::path>{}),
      .elevations = timetable.path("elevations"),
      .replay_from = timetable.date("replay_from"),
      .reach_km = timetable.number("reach_km", Range::positive),
      .min_dwell_s = min_dwell_s,
      .drops_duplicates = timetable.number("drop_duplicates", Range::on_off) == 1};
  traffic.detour_factor = timetable.number("detour_factor", 1, 10).value_or(traffic.detour_factor);
  if (traffic.paths.empty()) return std::nullopt;
  return traffic;
}

Time add_traffic(const FeedTraffic& traffic, const Fleet& fleet, const Case& study,
                 const Window& window, synthesis::Result& result) {
  std::vector<Feed> feeds;
  feeds.reserve(traffic.paths.size());
  for (const std::filesystem::path& path : traffic.paths) {
    feeds.emplace_back(path, study.time.start, traffic.replay_from, window);
  }
  const Time end = check_ranges(feeds, window, traffic.table);
  if (feeds.front().replay.shift().count() % 7 != 0) {
    traffic.table.warn("replay_from", "replay_from is not the same day of the week as start");
  }
  warn_of_idle_keys(fleet, feeds);

  gtfs::Elevations elevations;
  if (traffic.elevations) elevations = gtfs::Elevations(*traffic.elevations);
  TripRunner runner(runner_options(traffic, study.grid), fleet, window, result);
  for (Feed& feed : feeds) {
    runner.run(feed, elevations);
    if (feed.bad_rows.count == 0) continue;
    traffic.table.warn(
        "gtfs", fmt::format("skipped {} that no train needs, such as {}",
                            results::counted(feed.bad_rows.count, "bad row"), feed.bad_rows.first));
  }
  runner.finish();
  elevations.require_all_taken();
  return end;
}

}  // namespace railwatt::timetable
