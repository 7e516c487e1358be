#pragma once

#include <string_view>
#include <vector>

#include "io/csv/csv_table.hpp"
#include "io/series/csv_dialect.hpp"

namespace railwatt {

/// Where a scenario file has the four columns that say what a row is about.
struct ScenarioHeader {
  int row = 0;
  int issued = 0;
  int scenario = 0;
  int probability = 0;
  int time = 0;

  [[nodiscard]] bool has(int column) const {
    return column == issued || column == scenario || column == probability || column == time;
  }
};

struct ScenarioRow {
  int row = 0;
  Time issued{};
  std::string_view scenario;
  Time time{};
};

/// Both throw InputError.
[[nodiscard]] ScenarioHeader find_scenario_header(const CsvTable& table);
[[nodiscard]] std::vector<ScenarioRow> read_scenario_rows(const CsvTable& table,
                                                          const ScenarioHeader& header,
                                                          const CsvDialect& dialect,
                                                          const TimeZone& case_zone);

}  // namespace railwatt
