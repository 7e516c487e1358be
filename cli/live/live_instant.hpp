#pragma once

#include <string>
#include <vector>

#include "cli/job.hpp"
#include "cli/output.hpp"
#include "io/state/live_state.hpp"

namespace railwatt::cli {

/// The instant of one call of `step`: its inputs, its plan and the files that show the plan.
class LiveInstant {
 public:
  /// Issues the fan, bridging bad data, and warns of what it bridged. Both must outlive this.
  LiveInstant(Job& job, Output& output);

  [[nodiscard]] const Fan& fan() const { return fan_; }
  [[nodiscard]] std::string fingerprint() const;

  /// Decides the instant from `live`, corrected by `measured`, and advances `live` by it.
  [[nodiscard]] Plan decide(LiveState& live, const std::vector<std::string>& measured);

  [[nodiscard]] std::string dispatch_csv(const Plan& plan) const;
  /// plan.csv and report.html
  void write_look_ahead(const Plan& plan);

  [[nodiscard]] Exit exit_code(Status status) const {
    return forecaster_.substituted().empty() ? exit_for(status) : Exit::not_optimal;
  }

 private:
  Job& job_;
  Output& output_;
  Forecaster forecaster_;
  const Fan& fan_;
};

}  // namespace railwatt::cli
