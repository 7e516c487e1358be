#pragma once

#include <optional>

#include "io/case/case_table.hpp"
#include "io/case/read_case.hpp"
#include "synthesis/result.hpp"

namespace railwatt {

/// Reads [timetable], [[train]] and the areas' hourly targets. If the job's instants are known
/// (`timed`), it synthesises their traction power. In each area that the timetable serves, that
/// becomes the measurement and the forecast wherever the case names none.
///
/// Faults, those of a feed too, are recorded. Returns nothing after one, or without a timetable.
[[nodiscard]] std::optional<synthesis::Result> read_timetable(const CaseTable& top, bool timed,
                                                              LoadedCase& loaded);

}  // namespace railwatt
