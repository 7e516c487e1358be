#include "model/scenarios/table.hpp"

#include <cmath>

#include "model/scenarios/gaps.hpp"

namespace railwatt::forecast {

const ScenarioSet& find_issue(const Case& study, Time now) {
  const ScenarioTable& table = *study.scenarios.table;
  if (const auto found = table.issues.find(now); found != table.issues.end()) return found->second;
  static const ScenarioSet only_the_present{.names = {"s0"}, .probabilities = {1}};
  if (study.time.horizon == 1) return only_the_present;
  throw InputError(fmt::format("{}: no row has \"issued\" = {}, which {} needs", table.file,
                               study.time.zone.iso(now), describe_instant(study.time, now)));
}

void copy_issue(const Case& study, const ScenarioSet& issue, Fan& fan) {
  const ScenarioTable& table = *study.scenarios.table;
  fan.names = issue.names;
  fan.probabilities = issue.probabilities;
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const InputId id = table.columns[column];
    for (int t = 1; t < fan.stages(); ++t) {
      for (int m = 0; m < fan.scenarios(); ++m) {
        const double value = issue.values[(column * issue.stages + t) * fan.scenarios() + m];
        if (std::isnan(value) && is_needed(study.grid, fan, id, t)) {
          throw InputError(fmt::format(
              "{}: column \"{}\" has no value for {} in scenario \"{}\", which {} needs",
              table.file, study.grid[id].name, study.time.zone.readable(fan.time(t)),
              issue.names[m], describe_instant(study.time, fan.now)));
        }
        fan.set(id, t, m, value);
      }
    }
  }
}

}  // namespace railwatt::forecast
