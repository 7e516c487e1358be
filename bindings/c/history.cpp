// Scenarios from the forecast errors that a caller has kept.

#include <cmath>
#include <span>

#include "bindings/c/boundary.hpp"
#include "bindings/c/controller.hpp"
#include "model/case.hpp"
#include "model/grid/validate.hpp"
#include "model/limits.hpp"
#include "model/scenarios/baseline.hpp"
#include "model/scenarios/replay.hpp"

namespace railwatt::c {
namespace {

void require_history(const Input& input, std::span<const double> forecast_mw,
                     forecast::Errors errors) {
  if (input.role != Role::measured)
    refuse("{} is no measurement, so it has no history", input.name);
  for (const double value : forecast_mw) {
    if (!admits(input.range, value))
      refuse("a forecast of {} {}", input.name, objection(input.range, value));
  }
  for (const double value : errors) {
    if (!std::isnan(value) && !admits(Range::any, value))
      refuse("an error of {} {}", input.name, objection(Range::any, value));
  }
}

void set_history(Fan& fan, InputId id, std::span<const double> forecast_mw, forecast::Errors errors,
                 int delay) {
  const Scenarios defaults;
  const forecast::Stretches stretches(static_cast<int>(errors.size()) - 1, fan.stages() - 1 + delay,
                                      defaults.seed);
  int usable = 0;
  for (int k = 0; k < stretches.candidates(); ++k) usable += stretches.lag(k) > 0 ? 1 : 0;
  if (fan.scenarios() > 1 && usable < fan.scenarios()) {
    refuse("{} errors hold {} stretches, too few for {} scenarios", errors.size(), usable,
           fan.scenarios());
  }

  fan.set(id, 0, forecast::corrected(forecast_mw[0], errors.back()));
  const auto forecast_at = [&](int stage) { return forecast_mw[stage]; };
  const forecast::Replay replay{
      errors, forecast::persistence(errors, defaults.errors.time_correlation), delay, forecast_at};
  for (int m = 0, candidate = 0; m < fan.scenarios(); ++m) {
    int lag = 0;
    while (lag == 0 && candidate < stretches.candidates()) lag = stretches.lag(candidate++);
    replay.fill(fan, id, m, lag);
  }
}

}  // namespace
}  // namespace railwatt::c

railwatt_error railwatt_controller_set_history(railwatt_controller* controller,
                                               railwatt_input input, const double* forecast,
                                               const double* errors, int count, int delay) {
  using namespace railwatt;
  return c::guarded([&] {
    const Grid& grid = c::not_null(controller, "controller")->grid;
    const InputId id{c::within(input.index, std::ssize(grid.inputs), "input")};
    constexpr int most = limits::history_days * railwatt::forecast::stages_per_day + 1;
    if (count < 1 || count > most) c::refuse("the count is {}, but must be 1 to {}", count, most);
    const std::span forecast_mw(c::not_null(forecast, "forecast"), controller->fan.stages());
    const std::span past(c::not_null(errors, "errors"), count);
    c::require_history(grid[id], forecast_mw, past);
    c::set_history(controller->fan, id, forecast_mw, past, c::within(delay, 2, "delay"));
  });
}
