#include "cli/live/live_instant.hpp"

#include <fmt/core.h>

#include <array>
#include <sstream>

#include "cli/cluster/fingerprint.hpp"
#include "cli/interrupts.hpp"
#include "cli/report/report.hpp"
#include "io/results/tables.hpp"
#include "model/control/controller.hpp"

namespace railwatt::cli {

LiveInstant::LiveInstant(Job& job, Output& output)
    : job_(job),
      output_(output),
      forecaster_(job.study, Foresight::scenarios, BadData::bridge),
      fan_(forecaster_.issue(job.loaded.first)) {
  job.warn(forecaster_.warnings());
  for (const InputId id : forecaster_.substituted())
    job.origin.substituted.push_back(job.study.grid[id].name);
}

std::string LiveInstant::fingerprint() const {
  return fmt::format("{:016x}", cli::fingerprint(job_.study.grid, fan_));
}

Plan LiveInstant::decide(LiveState& live, const std::vector<std::string>& measured) {
  const Case& study = job_.study;
  const std::optional<std::string> skipped = skip_to(live, study, fan_.now);
  for (const std::string& value : measured) set_measured(live.state, study.grid, value);
  if (skipped) job_.warn({*skipped});

  SolverOptions options = output_.solver_options();
  options.settings.interrupted = was_interrupted;
  Controller controller(study.grid, fan_.stages(), fan_.scenarios(), options);
  controller.restore_warm_start(live.warm_start);
  const State before = live.state;
  const Plan& plan = controller.step(fan_, live.state);
  live.kpis.add({study.grid, fan_, before}, plan);
  live.warm_start.resize(controller.warm_start_size());
  controller.save_warm_start(live.warm_start);
  return plan;
}

std::string LiveInstant::dispatch_csv(const Plan& plan) const {
  std::ostringstream text;
  results::write_dispatch_csv(text, job_.origin, std::array{first_step(fan_, plan)});
  return text.str();
}

void LiveInstant::write_look_ahead(const Plan& plan) {
  output_.folder().write(
      "plan.csv", [&](std::ostream& out) { results::write_plan_csv(out, job_.study, fan_, plan); });
  results::write_trades_csv(output_.folder(), job_.study, std::array{first_step(fan_, plan)});
  output_.folder().write("report.html", plan_report(job_.origin, fan_, plan));
}

}  // namespace railwatt::cli
