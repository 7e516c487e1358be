#pragma once

// Feeds beyond these limits are refused. National feeds of all public transport stay below them.

#include <cstdint>

namespace railwatt::gtfs::limits {

inline constexpr std::uint64_t file_bytes = std::uint64_t{8} << 30U;  ///< unpacked
/// Unpacked over packed size, for files beyond `small_file_bytes`. Real feeds reach about 30.
inline constexpr std::uint64_t compression = 200;
inline constexpr std::uint64_t small_file_bytes = 32U << 20U;

inline constexpr int ids = 10'000'000;        ///< in one file
inline constexpr int kept_rows = 50'000'000;  ///< stop times, shape points or repeats of trips used
inline constexpr int trip_days = 14;          ///< times run up to 336:00:00
inline constexpr int route_type = 9'999;

}  // namespace railwatt::gtfs::limits
