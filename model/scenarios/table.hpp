#pragma once

#include "model/case.hpp"
#include "model/scenarios/fan.hpp"

namespace railwatt::forecast {

/// The scenarios that the case's table gives for `now`. Throws InputError if there are none.
[[nodiscard]] const ScenarioSet& find_issue(const Case& study, Time now);

/// Fills the stages after the first of the table's columns, and names the scenarios.
void copy_issue(const Case& study, const ScenarioSet& issue, Fan& fan);

}  // namespace railwatt::forecast
