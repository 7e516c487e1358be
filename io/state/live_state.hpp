#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/case.hpp"
#include "model/control/kpis.hpp"
#include "model/control/state.hpp"

namespace railwatt {

/// The last instant that was dispatched, with its results as they were written.
struct LastStep {
  Time time{};
  Status status = Status::optimal;
  std::string dispatch_csv;
  std::string result_json;
};

struct LiveState;

/// What it takes to decide the last instant again, or to take it back.
struct Undo {
  std::shared_ptr<const LiveState> before;  ///< none before the first step; it has no Undo itself
  std::string fingerprint;                  ///< of the instant's inputs
  std::vector<std::string> measured;        ///< as given to set_measured()
  /// These two stand in the report, which a repeated call writes again.
  std::vector<std::string> warnings;
  double solve_seconds = 0;
};

/// All that one call of live operation hands to the next.
struct LiveState {
  State state;
  Kpis kpis;
  int skipped_steps = 0;
  std::vector<double> warm_start;
  std::optional<LastStep> last;
  std::optional<Undo> undo;  ///< version 0.1 kept none
};

/// The case's initial state, for a first instant that need not be its start. At any other instant
/// `delivered_mwh` does not apply, and the period's energy so far is taken as scheduled. In another
/// billing period `peak_so_far_mw` does not apply either.
[[nodiscard]] State initial_state_at(const Case& study, Time now);

/// The state of a first step at `now`.
[[nodiscard]] LiveState first_live_state(const Case& study, Time now);

/// The state before the last step, for the instant `now`. The state must have its Undo.
[[nodiscard]] LiveState before_last_step(const LiveState& live, const Case& study, Time now);

/// Brings the state from its last instant up to a later one, and says so if any were skipped.
/// Batteries are taken to have rested and converters to have followed their schedule; the first
/// ramp is free and the solver starts cold.
[[nodiscard]] std::optional<std::string> skip_to(LiveState& live, const Case& study, Time now);

/// Overrides one value, given as <id>.<state>=<number>. Throws InputError.
void set_measured(State& state, const Grid& grid, std::string_view assignment);

}  // namespace railwatt
