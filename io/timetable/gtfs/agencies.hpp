#pragma once

#include <functional>
#include <map>
#include <string>

#include "io/timetable/gtfs/table.hpp"
#include "model/time.hpp"

namespace railwatt::gtfs {

/// agency.txt
struct Agencies {
  TimeZone zone;                                          ///< of all times in the feed
  std::map<std::string, std::string, std::less<>> names;  ///< by id
};

/// GTFS gives all agencies one zone. Throws InputError if none of them names a valid one.
[[nodiscard]] Agencies read_agencies(const Archive& archive, BadRows& bad_rows);

}  // namespace railwatt::gtfs
