#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/case/case_table.hpp"
#include "synthesis/result.hpp"

namespace railwatt::timetable {

/// Causes for leaving trips out that are the case's choice, not a fault of the feed.
inline constexpr std::string_view not_rail = "their route is not rail";
inline constexpr std::string_view not_electric = "their train is not electric";
inline constexpr std::string_view no_train = "their route matches no train";
inline constexpr std::string_view dropped_duplicate = "they duplicate another trip";

/// Adds to the count of a cause. The first example stays.
void count_trips(std::vector<synthesis::TripCount>& counts, std::string_view reason,
                 std::int64_t trips, const std::string& example);

/// One warning for each fault of the feed. A route without a train gets one only where the summary
/// is not printed.
void warn_of_odd_trips(const synthesis::Summary& summary, bool is_printed,
                       const CaseTable& timetable);

}  // namespace railwatt::timetable
