#pragma once

#include "model/case.hpp"
#include "model/scenarios/fan.hpp"

namespace railwatt::forecast {

/// A fault for each measurement that varies but has no column in the case's table.
[[nodiscard]] std::vector<std::string> missing_columns(const Case& study);

/// The scenarios that the case's table gives for `now`. Throws InputError if there are none,
/// unless the horizon has just one stage.
[[nodiscard]] const ScenarioSet& find_scenarios(const Case& study, Time now, int stages);

/// Fills the stages after the first of the table's columns, and names the scenarios.
void copy_scenarios(const Case& study, const ScenarioSet& set, Fan& fan);

}  // namespace railwatt::forecast
