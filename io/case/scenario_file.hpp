#pragma once

#include "io/csv/csv_table.hpp"
#include "io/series/csv_dialect.hpp"
#include "io/text/findings.hpp"
#include "model/case.hpp"

namespace railwatt {

/// Reads rows of issued, scenario, probability, time and a column <id>.<key> for each input that
/// varies. Rows beyond the case's horizon are left out, and those of stage 0 are not used.
/// Faults in single columns and issues go to `findings`; one that concerns the whole file is thrown
/// as an InputError.
[[nodiscard]] ScenarioTable read_scenario_file(const CsvTable& table, const CsvDialect& dialect,
                                               const Case& study, Findings& findings);

}  // namespace railwatt
