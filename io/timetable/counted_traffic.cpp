#include "io/timetable/counted_traffic.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/words.hpp"
#include "io/time/time_zone.hpp"

namespace railwatt::timetable {
namespace {

std::vector<double> read_minutes(const CaseTable& table, std::string_view key) {
  const auto minutes = table.numbers(key, Range::nonnegative).value_or(std::vector<double>{});
  if (std::ranges::any_of(minutes, [](double minute) { return minute >= 60; })) {
    table.fault(key, fmt::format("{} are minutes past the hour, and must be below 60", key));
  }
  return minutes;
}

std::vector<double> read_profile(const CaseTable& table, std::string_view key, std::size_t size) {
  const auto factors = table.numbers(key, Range::nonnegative).value_or(std::vector(size, 1.0));
  if (factors.size() != size) {
    table.fault(key, fmt::format("{} has {} factors, and needs {}", key, factors.size(), size));
  }
  return factors;
}

synthesis::Category read_category(const CaseTable& table) {
  constexpr double day_minutes = 24 * 60;
  return {.leg_km = table.number("leg_km", 0.01, 2'500, Need::required).value_or(0),
          .leg_minutes = table.number("leg_minutes", 0.1, day_minutes, Need::required).value_or(0),
          .legs = static_cast<int>(table.integer("legs", 1, 100).value_or(1)),
          .dwell_minutes = table.number("dwell_minutes", 0, day_minutes).value_or(0),
          .gradient_permille = table.number("gradient_permille", 0, 500).value_or(0),
          .departure_minutes = read_minutes(table, "departure_minutes"),
          .arrival_minutes = read_minutes(table, "arrival_minutes")};
}

std::vector<CountedTraffic::Count> read_counts(const CaseTable& by_area,
                                               std::span<const Area> areas) {
  std::vector<std::string> ids;
  for (const Area& area : areas) ids.push_back(area.id);
  std::vector<CountedTraffic::Count> counts;
  for (const std::string& id : by_area.keys()) {
    const std::optional<Series> series = by_area.series(id, Range::nonnegative);
    const auto area = std::ranges::find(ids, id);
    if (area == ids.end()) {
      by_area.fault(id, fmt::format("there is no area {}{}", in_quotes(id), suggestion(id, ids)));
    } else if (series) {
      counts.push_back({static_cast<int>(area - ids.begin()), id, *series});
    }
  }
  return counts;
}

double profile_factor(const CountedTraffic& traffic, std::chrono::local_seconds hour) {
  using namespace std::chrono;
  const local_days day = floor<days>(hour);
  return traffic.daily_profile[floor<hours>(hour - day).count()] *
         traffic.weekly_profile[weekday(day).iso_encoding() - 1];
}

}  // namespace

CountedTraffic read_counted_traffic(const CaseTable& table, std::span<const Area> areas,
                                    double min_dwell_s, Fleet& fleet) {
  const std::optional<int> train = named_train(table, "train", Need::required, fleet);
  if (train) fleet[*train].counted = true;
  if (train && !fleet[*train].electric) {
    table.warn("train", "the train is not electric, so these counts draw no power");
  }
  if (!table.has("trains_per_hour")) {
    table.fault("trains_per_hour", "trains_per_hour is missing; write { <area> = <number>, ... }");
  }
  const CaseTable by_area = table.table("trains_per_hour");
  return {.by_area = by_area,
          .train = train.value_or(0),
          .category = read_category(table),
          .min_dwell_s = min_dwell_s,
          .counts = read_counts(by_area, areas),
          .daily_profile = read_profile(table, "daily_profile", 24),
          .weekly_profile = read_profile(table, "weekly_profile", 7)};
}

void add_traffic(const CountedTraffic& traffic, const Fleet& fleet, Window& window,
                 synthesis::Result& result) {
  const TrainType& type = fleet[traffic.train];
  if (!type.electric) return;
  const auto face = clock_face(type.train, traffic.category, traffic.min_dwell_s);
  if (!face) {
    traffic.by_area.fault(
        "", fmt::format("train {} needs more than the limit of {} hours for one trip",
                        in_quotes(type.train.id), synthesis::longest_counted_trip_hours));
    return;
  }
  // Trains counted outside the window run into it.
  const int before = face->hours_after;
  const int after = face->hours_before;
  for (const auto& [area, area_id, series] : traffic.counts) {
    const auto counts = hourly_means(traffic.by_area, area_id, series, window, before, after);
    for (int hour = -before; hour < window.hours + after; ++hour) {
      const double trains = counts[before + hour] *
                            profile_factor(traffic, local_time(window.zone, window.hour(hour)));
      add_trains(*face, hour, trains, result.traction.areas[area]);
      result.summary.trains[traffic.train].tally.add(
          tally_within(*face, hour, window.summary_quarters()), trains);
    }
  }
}

}  // namespace railwatt::timetable
