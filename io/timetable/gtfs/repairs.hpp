#pragma once

// What makes an itinerary one that a train can run. The functions stand in the order of their use.

#include <optional>
#include <span>
#include <string_view>

#include "io/timetable/gtfs/itinerary.hpp"
#include "synthesis/train_run.hpp"

namespace railwatt::gtfs {

/// Takes a time that falls back by over twelve hours for the next day's.
void unwrap_midnight(Itinerary& itinerary);

/// Finds the stops that lie so far off the way that no train could reach them in the booked time,
/// and puts each between its neighbours. False if there is none.
bool move_misplaced_stops(Itinerary& itinerary);

/// Why no repair of its times makes the itinerary possible, as a clause about such trips.
[[nodiscard]] std::optional<std::string_view> incurable_defect(const Itinerary& itinerary);

/// Keeps the first departure, the last arrival, and as many times between as a train can meet in
/// order. The others become blank. False if all are kept.
bool blank_impossible_times(Itinerary& itinerary);

/// Where the feed's distance or shape makes a leg too long for its times, takes the great circle
/// times `detour_factor`. `tracks` join the `stops` and their `calls`. False if there is none.
bool shorten_impossible_tracks(std::span<synthesis::TrackSection> tracks, const Itinerary& stops,
                               std::span<const synthesis::Call> calls, double detour_factor);

}  // namespace railwatt::gtfs
