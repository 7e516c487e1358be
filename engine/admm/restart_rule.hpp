#pragma once

#include "engine/admm/tuning.hpp"
#include "engine/settings.hpp"

namespace railwatt::engine {

/// When to restart, judged by the weighted norm of x - z as in HPR-LP and cuPDLPx.
class RestartRule {
 public:
  explicit RestartRule(const Tuning& tuning) : tuning_(tuning) {}

  /// `first` is the norm at the first of the `steps` since the last restart, `now` at the last.
  [[nodiscard]] bool is_due(double first, double now, int steps, int all_steps) {
    const bool due = now <= tuning_.sufficient_decay * first ||
                     (now <= tuning_.necessary_decay * first && now > previous_) ||
                     steps > tuning_.longest_epoch * all_steps;
    previous_ = due ? infinity : now;
    return due;
  }

 private:
  Tuning tuning_;
  double previous_ = infinity;
};

}  // namespace railwatt::engine
