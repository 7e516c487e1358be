#include "io/timetable/trip_runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "io/text/words.hpp"
#include "io/timetable/trip_counts.hpp"

namespace railwatt::timetable {
namespace {

using std::chrono::seconds;

constexpr std::chrono::hours one_day(24);

/// By service, the instants from which its days count, where they may reach into the window.
std::vector<std::vector<Time>> service_origins(const Feed& feed, const Window& window) {
  const auto [first, last] = feed.replay.relevant_days(window);
  std::vector<Time> by_day;
  for (gtfs::Day day = first; day <= last; day += std::chrono::days(1)) {
    by_day.push_back(feed.replay.origin(day));
  }
  std::vector<std::vector<Time>> origins(feed.calendar.services().size());
  for (int k = 0; k < std::ssize(origins); ++k) {
    for (const gtfs::Day day : feed.calendar.days_of(k)) {
      origins[k].push_back(by_day[(day - first).count()]);
    }
  }
  return origins;
}

/// The train that runs a route, or else why none does.
struct Assignment {
  std::optional<int> train;
  std::string_view obstacle;
};

Assignment assign_train(const gtfs::Route& route, const Fleet& fleet) {
  const auto type = std::ranges::find_if(fleet, [&](const TrainType& t) { return t.takes(route); });
  if (type != fleet.end()) {
    return type->electric ? Assignment{type - fleet.begin()} : Assignment{{}, not_electric};
  }
  if (!route.type) return {{}, "their route has no valid route_type"};
  return {{}, route.is_rail() ? no_train : not_rail};
}

}  // namespace

struct TripRunner::BookedTrip {
  const Feed& feed;
  const std::string& id;
  const gtfs::Trip& trip;
  const gtfs::TripTimes& times;
  Assignment assignment;
  std::span<const Time> origins;

  [[nodiscard]] std::string name() const {
    if (!trip.route) return "trip " + in_quotes(id);
    return fmt::format("trip {} of route {}", in_quotes(id),
                       in_quotes(feed.routes.routes[*trip.route].name()));
  }

  /// `own_s` is the departure that its stop times give.
  template <class Visit>
  void for_each_departure(int own_s, const Visit& visit) const {
    for (const Time origin : origins) {
      if (trip.departures_s.empty()) visit(origin + seconds(own_s));
      for (const int departure_s : trip.departures_s) visit(origin + seconds(departure_s));
    }
  }

  /// How many of its runs are under way between two instants. Without times it takes all day.
  [[nodiscard]] std::int64_t runs_between(Time from, Time to) const {
    const auto extent = times.extent.value_or(gtfs::TripTimes::Extent{0, 24 * 3600});
    const seconds duration(std::max(extent.latest_s - extent.earliest_s, 1));
    std::int64_t runs = 0;
    for_each_departure(extent.earliest_s, [&](Time departure) {
      runs += departure < to && departure + duration > from ? 1 : 0;
    });
    return runs;
  }

  void count(std::vector<synthesis::TripCount>& counts, std::string_view reason,
             std::int64_t runs) const {
    if (runs > 0) count_trips(counts, reason, runs, name());
  }
};

TripRunner::TripRunner(Options options, const Fleet& fleet, const Window& window,
                       synthesis::Result& result)
    : options_(std::move(options)),
      fleet_(&fleet),
      window_(&window),
      summary_(&result.summary),
      meters_(fleet.size(), synthesis::Meter(result.traction)) {}

void TripRunner::run(Feed& feed, gtfs::Elevations& elevations) {
  gtfs::Trips trips =
      read_trips(feed.archive, feed.routes.ids, feed.calendar.services(), feed.bad_rows);
  std::vector<Assignment> by_route;
  by_route.reserve(feed.routes.routes.size());
  for (const gtfs::Route& route : feed.routes.routes)
    by_route.push_back(assign_train(route, *fleet_));
  const auto assignment_of = [&](const gtfs::Trip& trip) {
    return trip.route ? by_route[*trip.route] : Assignment{{}, "their route is not in routes.txt"};
  };
  const std::vector<std::vector<Time>> origins = service_origins(feed, *window_);
  const auto origins_of = [&](const gtfs::Trip& trip) {
    return trip.service ? std::span(origins[*trip.service]) : std::span<const Time>();
  };

  std::vector<bool> wanted;
  std::vector<bool> followed(trips.shape_ids.size());
  for (const gtfs::Trip& trip : trips.trips) {
    wanted.push_back(assignment_of(trip).train && !origins_of(trip).empty());
    if (wanted.back() && trip.shape) followed[*trip.shape] = true;
  }
  gtfs::Stops stops = read_stops(feed.archive, elevations, feed.bad_rows);
  const auto times = read_stop_times(feed.archive, trips, stops.ids, wanted, feed.bad_rows);
  gtfs::JourneyPlanner planner(options_.geography, std::move(stops),
                               read_shapes(feed.archive, trips.shape_ids, followed, feed.bad_rows));
  for (int k = 0; k < trips.ids.size(); ++k) {
    const gtfs::Trip& trip = trips.trips[k];
    run_trip({feed, trips.ids[k], trip, times[k], assignment_of(trip), origins_of(trip)}, planner);
  }
}

void TripRunner::run_trip(const BookedTrip& booked, gtfs::JourneyPlanner& planner) {
  const gtfs::Trip& trip = booked.trip;
  const auto leave_out = [&](std::string_view reason) {
    booked.count(summary_->left_out, reason,
                 booked.runs_between(window_->first, window_->summary_end));
  };
  if (!booked.assignment.train) return leave_out(booked.assignment.obstacle);
  if (!trip.service) return booked.count(summary_->left_out, "no calendar has their service", 1);
  if (const std::string& fault = booked.feed.calendar.fault(*trip.service); !fault.empty()) {
    throw InputError(fault);
  }
  // A train may be late, and its times may start again at midnight.
  if (booked.runs_between(window_->begin - one_day, window_->end()) == 0) return;

  std::string fault = booked.feed.routes.routes[*trip.route].fault;
  if (fault.empty()) fault = planner.fault(trip, booked.times);
  if (!fault.empty()) {
    // A bad row may be the one with its first or last time.
    const bool runs_nearby = booked.runs_between(window_->begin - one_day / 4, window_->end()) > 0;
    if (runs_nearby) throw InputError(fault);
    return;
  }
  const gtfs::Journey journey = planner.plan(trip, booked.times);
  if (journey.defect) return leave_out(*journey.defect);
  run_journey(booked, journey);
}

void TripRunner::run_journey(const BookedTrip& booked, const gtfs::Journey& journey) {
  const int train = *booked.assignment.train;
  const synthesis::TrainRun run =
      drive((*fleet_)[train].train, journey.tracks, journey.calls, options_.min_dwell_s);
  const auto is_under_way = [&](Time departure, Time from, Time to) {
    return departure < to && static_cast<double>((from - departure).count()) < run.arrival_s;
  };

  std::int64_t runs = 0;
  std::int64_t duplicates = 0;
  booked.for_each_departure(journey.departure_s, [&](Time departure) {
    if (!is_under_way(departure, window_->begin, window_->end())) return;
    const bool is_duplicate =
        !fingerprints_.insert(journey.fingerprint + departure.time_since_epoch().count()).second;
    const bool is_summarised = is_under_way(departure, window_->first, window_->summary_end);
    duplicates += is_duplicate && is_summarised ? 1 : 0;
    if (is_duplicate && options_.drops_duplicates) return;
    runs += is_summarised ? 1 : 0;
    meters_[train].add(run, departure);
  });

  for (const std::string_view repair : journey.repairs)
    booked.count(summary_->mended, repair, runs);
  if (options_.drops_duplicates) {
    booked.count(summary_->left_out, dropped_duplicate, duplicates);
  } else {
    booked.count(
        summary_->doubtful,
        "they duplicate another trip, and run as a second unit unless drop_duplicates = true",
        duplicates);
  }
  if (run.worst_delay_s > 15 * 60) {
    booked.count(summary_->doubtful, "their train falls over 15 minutes behind their times", runs);
  }
}

void TripRunner::finish() {
  for (std::size_t train = 0; train < meters_.size(); ++train) {
    summary_->trains[train].tally.add(
        sum_within(meters_[train].tallies(), window_->summary_quarters()));
  }
}

}  // namespace railwatt::timetable
