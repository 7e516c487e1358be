#pragma once

#include <filesystem>

#include "io/timetable/gtfs/stops.hpp"

namespace railwatt::gtfs {

inline constexpr double most_elevation_m = 9'000;  ///< above or below the sea

/// Reads the columns stop_id and stop_elevation of a file that is the user's own, and so may have
/// any separator, encoding and decimal mark. Throws InputError.
void read_elevations(const std::filesystem::path& path, Stops& all);

}  // namespace railwatt::gtfs
