#include "io/timetable/feed_traffic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "io/text/words.hpp"
#include "io/timetable/gtfs/journeys.hpp"
#include "io/timetable/replay.hpp"
#include "synthesis/meter.hpp"

namespace railwatt::timetable {
namespace {

constexpr std::string_view not_rail = "their route is not rail";

/// When a service runs, as far as the job is concerned.
struct Service {
  std::vector<Time> origins;  ///< of its days that may reach into the window
  int step_days = 0;          ///< how many of these the summary counts
};

std::vector<Service> place_services(const gtfs::Calendar& calendar, const Replay& replay,
                                    const Window& window) {
  const gtfs::Days counted = replay.step_days(window);
  const auto [first, last] = replay.relevant_days(window);
  std::vector<Time> origins;
  for (gtfs::Day day = first; day <= last; day += std::chrono::days(1)) {
    origins.push_back(replay.origin(day));
  }
  std::vector<Service> services(calendar.services().size());
  for (int k = 0; k < std::ssize(services); ++k) {
    for (const gtfs::Day day : calendar.days_of(k)) {
      services[k].origins.push_back(origins[(day - first).count()]);
      services[k].step_days += counted.contains(day) ? 1 : 0;
    }
  }
  return services;
}

/// By route, the first train that takes it.
std::vector<std::optional<int>> assign_trains(const gtfs::Trips& trips, const Fleet& fleet) {
  std::vector<std::optional<int>> trains;
  for (const gtfs::Route& route : trips.routes) {
    const auto type = std::ranges::find_if(
        fleet, [&](const TrainType& candidate) { return route.rail && candidate.takes(route); });
    trains.push_back(type != fleet.end() ? std::optional<int>(type - fleet.begin()) : std::nullopt);
  }
  return trains;
}

void leave_out(std::string_view reason, std::int64_t runs, const gtfs::Trips& trips, int trip,
               std::vector<synthesis::LeftOut>& left_out) {
  if (runs == 0) return;
  const auto known = std::ranges::find(left_out, reason, &synthesis::LeftOut::reason);
  if (known != left_out.end()) {
    known->trips += runs;
    return;
  }
  const gtfs::Route& route = trips.routes[trips.trips[trip].route];
  const std::string& name = route.short_name.empty() ? route.long_name : route.short_name;
  left_out.push_back(
      {std::string(reason), runs,
       fmt::format("trip {} of route {}", in_quotes(trips.trip_ids[trip]), in_quotes(name))});
}

/// Returns the tally of one run.
synthesis::Tally add_journey(const gtfs::Journey& journey, const synthesis::Train& train,
                             const Service& service, synthesis::Traction& traction) {
  const synthesis::TrainRun run = drive(train, journey.tracks, journey.calls);
  for (const Time origin : service.origins) {
    for (const int shift_s : journey.shifts_s) {
      meter(run, origin + std::chrono::seconds(shift_s), traction);
    }
  }
  return run.tally;
}

gtfs::Geography geography(const FeedTraffic& traffic, const Grid& grid) {
  const auto reach_m = traffic.reach_km ? std::optional(1e3 * *traffic.reach_km) : std::nullopt;
  return {{grid.areas, reach_m}, traffic.detour_factor, traffic.elevations};
}

}  // namespace

std::optional<FeedTraffic> read_feed_traffic(const CaseTable& timetable) {
  const std::optional<std::filesystem::path> path = timetable.path("gtfs");
  FeedTraffic traffic{.table = timetable,
                      .elevations = timetable.path("elevations"),
                      .replay_from = timetable.date("replay_from"),
                      .reach_km = timetable.number("reach_km", Range::positive)};
  traffic.detour_factor = timetable.number("detour_factor", 1, 10).value_or(traffic.detour_factor);
  if (!path) return std::nullopt;
  traffic.path = *path;
  return traffic;
}

Time add_traffic(const FeedTraffic& traffic, const Fleet& fleet, const Case& study,
                 const Window& window, synthesis::Result& result) {
  const gtfs::Archive archive(traffic.path);
  const Replay replay(gtfs::read_time_zone(archive), study.time.start, traffic.replay_from);
  const gtfs::Calendar calendar(archive, replay.relevant_days(window));
  replay.require(window, calendar.range(), traffic.path.string());
  if (!replay.keeps_weekdays()) {
    traffic.table.warn("replay_from", "replay_from is not the same day of the week as start");
  }
  const std::vector<Service> services = place_services(calendar, replay, window);
  const gtfs::Trips trips = gtfs::read_trips(archive, calendar.services());
  const std::vector<std::optional<int>> trains = assign_trains(trips, fleet);

  std::vector<bool> wanted;
  wanted.reserve(trips.trips.size());
  for (const gtfs::Trip& trip : trips.trips) {
    wanted.push_back(trains[trip.route] && trip.service &&
                     !services[*trip.service].origins.empty());
  }
  gtfs::Journeys journeys(archive, trips, wanted, geography(traffic, study.grid));

  for (int k = 0; k < std::ssize(trips.trips); ++k) {
    const auto [route, service, shape] = trips.trips[k];
    const std::int64_t runs =
        std::int64_t{journeys.runs_per_day(k)} * (service ? services[*service].step_days : 1);
    const auto omit = [&](std::string_view reason) {
      leave_out(reason, runs, trips, k, result.summary.left_out);
    };
    if (!trips.routes[route].rail) {
      if (service) omit(not_rail);
    } else if (!service) {
      omit("no calendar has their service");
    } else if (!wanted[k]) {
      omit("their route matches no train");
    } else if (const auto oddity = journeys.oddity(k)) {
      omit(*oddity);
    } else {
      const int train = *trains[route];
      result.summary.trains[train].tally.add(
          add_journey(journeys.journey(k), fleet[train].train, services[*service], result.traction),
          static_cast<double>(runs));
    }
  }
  // Feeds without an end are valid until the year 9999, which no zone's rules reach.
  return replay.origin(std::min(calendar.range()->last, replay.relevant_days(window).last) +
                       std::chrono::days(1));
}

std::int64_t rail_trips_left_out(const synthesis::Summary& summary) {
  std::int64_t count = 0;
  for (const auto& [reason, trips, example] : summary.left_out)
    count += reason == not_rail ? 0 : trips;
  return count;
}

}  // namespace railwatt::timetable
