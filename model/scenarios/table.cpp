#include "model/scenarios/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/grid/validate.hpp"
#include "model/scenarios/gaps.hpp"

namespace railwatt::forecast {

std::vector<std::string> missing_columns(const Case& study) {
  const ScenarioTable& table = *study.scenarios.table;
  std::vector<std::string> faults;
  for (int k = 0; k < std::ssize(study.grid.inputs) && study.time.horizon > 1; ++k) {
    const Input& input = study.grid.inputs[k];
    if (input.role != Role::measured || !input.series.samples) continue;
    if (std::ranges::count(table.columns, k, &InputId::index) > 0) continue;
    faults.push_back(fmt::format(
        "{}: column \"{}\" is missing; a measurement that varies needs scenarios of its own",
        table.file, input.name));
  }
  return faults;
}

const ScenarioSet& find_scenarios(const Case& study, Time now, int stages) {
  const ScenarioTable& table = *study.scenarios.table;
  if (const auto found = table.issues.find(now); found != table.issues.end()) return found->second;
  static const ScenarioSet only_the_present{.names = {"s0"}, .probabilities = {1}};
  if (stages == 1) return only_the_present;
  throw InputError(fmt::format("{}: no row has \"issued\" = {}, which {} needs", table.file,
                               study.time.zone.iso(now), describe_instant(study.time, now)));
}

void copy_scenarios(const Case& study, const ScenarioSet& set, Fan& fan) {
  const ScenarioTable& table = *study.scenarios.table;
  fan.names = set.names;
  fan.probabilities = set.probabilities;
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const InputId id = table.columns[column];
    const StageRange read = stages_read(study.grid, id, fan.now, fan.stages());
    for (int t = 1; t < fan.stages(); ++t) {
      for (int m = 0; m < fan.scenarios(); ++m) {
        const double value = set.value(column, t, m);
        if (std::isnan(value) && t >= read.begin && t < read.end) {
          throw InputError(fmt::format(
              "{}: column \"{}\" has no value for {} in scenario \"{}\", which {} needs",
              table.file, study.grid[id].name, study.time.zone.readable(fan.time(t)), set.names[m],
              describe_instant(study.time, fan.now)));
        }
        fan.set(id, t, m, value);
      }
    }
  }
}

}  // namespace railwatt::forecast
