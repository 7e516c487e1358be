// A controller's life: creation, steps and their results.

#include "bindings/c/controller.hpp"

#include <algorithm>

#include "bindings/c/boundary.hpp"
#include "bindings/c/grid.hpp"
#include "model/control/memory.hpp"
#include "model/grid/validate.hpp"
#include "model/limits.hpp"
#include "model/network/contingency_rows.hpp"

namespace railwatt::c {
namespace {

Time next_instant(const railwatt_controller& controller, std::int64_t seconds) {
  using namespace std::chrono;
  constexpr Time first = sys_days(year(limits::first_year) / January / 1);
  constexpr Time end = sys_days(year(limits::last_year + 1) / January / 1);
  const Time time{Time::duration(seconds)};
  if (time < first || time >= end) {
    refuse("the time {} is not in the years {} to {}; give it in seconds since 1970", seconds,
           limits::first_year, limits::last_year);
  }
  const TimeZone& zone = controller.zone;
  if (seconds % stage_length.count() != 0)
    refuse("the time {} is not the start of a quarter-hour", zone.iso(time));
  if (controller.last_step && time <= *controller.last_step) {
    refuse("the time {} is not later than the last step, at {}", zone.iso(time),
           zone.iso(*controller.last_step));
  }
  return time;
}

/// What was measured since the last step stays as it is.
void skip_to(railwatt_controller& controller, Time now) {
  controller.after_gap = controller.state;
  skip_instants(controller.grid, {*controller.last_step + stage_length, now}, controller.after_gap);
  for (std::size_t k = 0; k < controller.measured.size(); ++k) {
    if (!controller.measured[k]) controller.state.values[k] = controller.after_gap.values[k];
  }
}

const Outcome& step(railwatt_controller& controller, std::int64_t seconds) {
  const Time now = next_instant(controller, seconds);
  controller.fan.now = now;
  validate(controller.grid, controller.fan, controller.zone);
  if (controller.last_step && now != *controller.last_step + stage_length) skip_to(controller, now);
  controller.plan = &controller.solver.step(controller.fan, controller.state);
  controller.last_step = now;
  std::fill(controller.measured.begin(), controller.measured.end(), false);
  return controller.plan->outcome;
}

SolverOptions controller_options(const railwatt_grid& grid, const railwatt_settings* settings) {
  SolverOptions options = solver_options(settings);
  options.zones = grid.zones;
  options.security_capacity =
      grid.security_capacity.value_or(ContingencyRows::default_capacity(grid));
  return options;
}

railwatt_status public_status(Status status) {
  if (status == Status::optimal) return RAILWATT_OPTIMAL;
  return status == Status::relaxed ? RAILWATT_RELAXED : RAILWATT_STOPPED;
}

const Plan& last_plan(const railwatt_controller* controller) {
  if (not_null(controller, "controller")->plan == nullptr)
    refuse("there is no plan yet; call railwatt_controller_step first");
  return *controller->plan;
}

}  // namespace
}  // namespace railwatt::c

using namespace railwatt;
using namespace railwatt::c;

railwatt_controller::railwatt_controller(Grid complete_grid, int stages, int scenarios,
                                         const SolverOptions& options)
    : grid(std::move(complete_grid)),
      fan(grid, stages, scenarios),
      state(initial_state(grid)),
      after_gap(state),
      measured(state.values.size()),
      solver(grid, stages, scenarios, options),
      warm_start(solver.warm_start_size()) {}

railwatt_error railwatt_controller_memory(const railwatt_grid* grid, int stages, int scenarios,
                                          const railwatt_settings* settings, size_t* bytes) {
  return guarded([&] {
    size_t& result = *not_null(bytes, "bytes");
    const Grid whole = completed(*not_null(grid, "grid"), stages, scenarios);
    result = controller_bytes(whole, stages, scenarios, controller_options(*grid, settings));
  });
}

railwatt_error railwatt_controller_create(const railwatt_grid* grid, int stages, int scenarios,
                                          const railwatt_settings* settings,
                                          railwatt_controller** controller) {
  return guarded([&] {
    railwatt_controller*& result = *not_null(controller, "controller");
    Grid whole = completed(*not_null(grid, "grid"), stages, scenarios);
    result = new railwatt_controller(std::move(whole), stages, scenarios,
                                     controller_options(*grid, settings));
  });
}

void railwatt_controller_destroy(railwatt_controller* controller) {
  delete controller;
}

railwatt_error railwatt_controller_step(railwatt_controller* controller, int64_t time,
                                        railwatt_outcome* outcome) {
  return guarded([&] {
    railwatt_outcome& result = *not_null(outcome, "outcome");
    const Outcome& found = step(*not_null(controller, "controller"), time);
    result = {.status = public_status(found.status),
              .iterations = found.iterations,
              .factorisations = found.factorisations,
              .relaxations = static_cast<int>(found.relaxed.size()),
              .objective_eur = found.objective.total_eur(),
              .solve_seconds = found.solve_seconds};
  });
}

railwatt_error railwatt_controller_get_setpoint(const railwatt_controller* controller,
                                                railwatt_quantity quantity, double* value) {
  return railwatt_controller_get_planned(controller, quantity, 0, 0, value);
}

railwatt_error railwatt_controller_get_planned(const railwatt_controller* controller,
                                               railwatt_quantity quantity, int scenario, int stage,
                                               double* value) {
  return guarded([&] {
    const Plan& plan = last_plan(controller);
    *not_null(value, "value") =
        plan(within(quantity.index, std::ssize(controller->grid.quantity_names), "quantity"),
             within(stage, plan.stages, "stage"), within(scenario, plan.scenarios, "scenario"));
  });
}

railwatt_error railwatt_controller_get_relaxation(const railwatt_controller* controller, int index,
                                                  railwatt_relaxation* relaxation) {
  return guarded([&] {
    const std::vector<Relaxation>& all = last_plan(controller).outcome.relaxed;
    const Relaxation& found = all[within(index, std::ssize(all), "relaxation")];
    // Each view covers a whole literal or std::string, so a null follows it.
    // NOLINTBEGIN(bugprone-suspicious-stringview-data-usage)
    *not_null(relaxation, "relaxation") = {.constraint = found.constraint->name.data(),
                                           .id = found.id.data(),
                                           .unit = found.constraint->unit.data(),
                                           .time = found.time.time_since_epoch().count(),
                                           .size = found.size,
                                           .probability = found.probability,
                                           .applied = static_cast<int>(found.applied)};
    // NOLINTEND(bugprone-suspicious-stringview-data-usage)
  });
}
