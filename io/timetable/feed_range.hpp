#pragma once

#include <span>

#include "io/timetable/feed.hpp"

namespace railwatt::timetable {

/// Throws InputError, naming the feeds and their ranges, unless some feed covers each day with an
/// instant. Warns of a feed that does not cover them all. Returns the end of the last feed.
Time check_ranges(std::span<const Feed> feeds, const Window& window, const CaseTable& timetable);

}  // namespace railwatt::timetable
