#include "io/timetable/trip_counts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/results/messages.hpp"

namespace railwatt::timetable {

using synthesis::TripCount;

void count_trips(std::vector<TripCount>& counts, std::string_view reason, std::int64_t trips,
                 const std::string& example) {
  if (trips == 0) return;
  const auto known = std::ranges::find(counts, reason, &TripCount::reason);
  if (known != counts.end()) {
    known->trips += trips;
  } else {
    counts.push_back({std::string(reason), trips, example});
  }
}

void warn_of_odd_trips(const synthesis::Summary& summary, bool is_printed,
                       const CaseTable& timetable) {
  const auto warn = [&](const TripCount& count, std::string_view fate) {
    timetable.warn("gtfs",
                   fmt::format("{} {}, such as {}: {}", results::counted(count.trips, "trip"), fate,
                               count.example, count.reason));
  };
  for (const TripCount& count : summary.left_out) {
    const bool is_meant = count.reason == not_rail || count.reason == not_electric ||
                          count.reason == dropped_duplicate;
    if (!is_meant && !(is_printed && count.reason == no_train)) warn(count, "left out");
  }
  for (const TripCount& count : summary.mended) warn(count, "mended");
  for (const TripCount& count : summary.doubtful) warn(count, "in doubt");
}

}  // namespace railwatt::timetable
