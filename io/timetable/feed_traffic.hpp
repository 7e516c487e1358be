#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "io/timetable/fleet.hpp"
#include "io/timetable/gtfs/calendar.hpp"
#include "io/timetable/window.hpp"
#include "synthesis/result.hpp"

namespace railwatt::timetable {

/// The keys of [timetable] that concern a GTFS feed.
struct FeedTraffic {
  CaseTable table;
  std::filesystem::path path;
  std::optional<std::filesystem::path> elevations;
  std::optional<gtfs::Day> replay_from;  ///< the feed's date for the date of the case's start
  double detour_factor = 1.2;
  std::optional<double> reach_km;
};

/// None without the key gtfs.
[[nodiscard]] std::optional<FeedTraffic> read_feed_traffic(const CaseTable& timetable);

/// `result` has the window's hours and the fleet's trains. Returns the end of the feed's last day.
/// Throws InputError for a broken feed, and for an instant on a day outside it.
Time add_traffic(const FeedTraffic& traffic, const Fleet& fleet, const Case& study,
                 const Window& window, synthesis::Result& result);

/// The trips that are left out although they are trains.
[[nodiscard]] std::int64_t rail_trips_left_out(const synthesis::Summary& summary);

}  // namespace railwatt::timetable
