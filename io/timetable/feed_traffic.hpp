#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "io/timetable/fleet.hpp"
#include "io/timetable/gtfs/calendar.hpp"
#include "io/timetable/window.hpp"
#include "synthesis/result.hpp"

namespace railwatt::timetable {

/// The keys of [timetable] that concern GTFS feeds.
struct FeedTraffic {
  CaseTable table;
  std::vector<std::filesystem::path> paths;  ///< at least one
  std::optional<std::filesystem::path> elevations;
  std::optional<gtfs::Day> replay_from;  ///< the feeds' date for the date of the case's start
  double detour_factor = 1.2;
  std::optional<double> reach_km;
  double min_dwell_s = 0;
  bool drops_duplicates = false;
};

/// None without the key gtfs.
[[nodiscard]] std::optional<FeedTraffic> read_feed_traffic(const CaseTable& timetable,
                                                           double min_dwell_s);

/// `result` has the window's hours and the fleet's trains. Returns the end of the feeds' last day.
/// Throws InputError for a broken feed, and for an instant on a day outside all feeds.
Time add_traffic(const FeedTraffic& traffic, const Fleet& fleet, const Case& study,
                 const Window& window, synthesis::Result& result);

}  // namespace railwatt::timetable
