// What a controller is told before a step: names, series, probabilities and measured states.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "bindings/c/boundary.hpp"
#include "bindings/c/controller.hpp"
#include "model/grid/validate.hpp"

namespace railwatt::c {
namespace {

constexpr double probability_tolerance = 1e-3;

/// The position of `name` in `entries`. Failing that, the message lists the item's other entries.
template <class Entry, class NameOf = std::identity>
int position(const std::vector<Entry>& entries, std::string_view what, std::string_view name,
             NameOf name_of = {}) {
  const auto found = std::ranges::find(entries, name, name_of);
  if (found != entries.end()) return static_cast<int>(found - entries.begin());
  const std::string_view item = name.substr(0, name.rfind('.'));
  std::string siblings;
  for (const Entry& entry : entries) {
    const std::string_view known = std::invoke(name_of, entry);
    if (known.substr(0, known.rfind('.')) == item)
      siblings.append(siblings.empty() ? "; that item has " : ", ").append(known);
  }
  refuse("there is no {} \"{}\"{}", what, name, siblings);
}

InputId input_id(const railwatt_controller* controller, railwatt_input input) {
  const Grid& grid = not_null(controller, "controller")->grid;
  return {within(input.index, std::ssize(grid.inputs), "input")};
}

int state_index(const railwatt_controller* controller, railwatt_state state) {
  return within(state.index, std::ssize(not_null(controller, "controller")->state.values), "state");
}

void require_admitted(std::string_view name, Range range, double value) {
  if (!admits(range, value)) refuse("{} {}", name, objection(range, value));
}

void set_series(railwatt_controller& controller, InputId id, int scenario, int first_stage,
                std::span<const double> values) {
  Fan& fan = controller.fan;
  const Input& input = controller.grid[id];
  const int overhang = overhangs(input.role) ? Fan::overhang : 0;
  const std::int64_t end = first_stage + std::ssize(values);
  if (first_stage < -overhang || end > fan.stages() + overhang) {
    refuse("{} has the stages {} to {}, not {} to {}", input.name, -overhang,
           fan.stages() + overhang - 1, first_stage, end - 1);
  }
  const bool in_all = scenario == RAILWATT_ALL_SCENARIOS;
  if (!in_all) within(scenario, fan.scenarios(), "scenario");
  if (!in_all && !input.uncertain && fan.scenarios() > 1)
    refuse("{} is the same in all scenarios; see railwatt_grid_set_uncertain", input.name);
  for (const double value : values) require_admitted(input.name, input.range, value);

  if (input.role == Role::settled && first_stage <= 0 && end >= fan.stages()) {
    for (int k = 0; k < overhang; ++k) {  // what was given earlier must not enter a period's mean
      for (const int t : {-1 - k, fan.stages() + k}) {
        in_all ? fan.set(id, t, unknown) : fan.set(id, t, scenario, unknown);
      }
    }
  }
  for (int t = first_stage; t < end; ++t) {
    if (in_all) {
      fan.set(id, t, values[t - first_stage]);
    } else {
      fan.set(id, t, scenario, values[t - first_stage]);
    }
  }
}

void set_probabilities(Fan& fan, const double* first, int count) {
  if (count != fan.scenarios())
    refuse("there are {} probabilities for {} scenarios", count, fan.scenarios());
  const std::span given(first, count);
  for (const double p : given) {
    if (!(p > 0)) refuse("a probability is {}, but must be positive", p);
  }
  const double sum = std::accumulate(given.begin(), given.end(), 0.0);
  if (std::abs(sum - 1) > probability_tolerance) refuse("the probabilities sum to {}, not 1", sum);
  std::ranges::transform(given, fan.probabilities.begin(), [&](double p) { return p / sum; });
}

}  // namespace
}  // namespace railwatt::c

using namespace railwatt;
using namespace railwatt::c;

railwatt_error railwatt_controller_find_input(const railwatt_controller* controller,
                                              const char* name, railwatt_input* input) {
  return guarded([&] {
    not_null(input, "input")->index = position(not_null(controller, "controller")->grid.inputs,
                                               "input", not_null(name, "name"), &Input::name);
  });
}

railwatt_error railwatt_controller_find_state(const railwatt_controller* controller,
                                              const char* name, railwatt_state* state) {
  return guarded([&] {
    not_null(state, "state")->index = position(not_null(controller, "controller")->grid.state_names,
                                               "state", not_null(name, "name"));
  });
}

railwatt_error railwatt_controller_find_quantity(const railwatt_controller* controller,
                                                 const char* name, railwatt_quantity* quantity) {
  return guarded([&] {
    not_null(quantity, "quantity")->index =
        position(not_null(controller, "controller")->grid.quantity_names, "quantity",
                 not_null(name, "name"));
  });
}

railwatt_error railwatt_controller_set_input(railwatt_controller* controller, railwatt_input input,
                                             double value) {
  return guarded([&] {
    const InputId id = input_id(controller, input);
    require_admitted(controller->grid[id].name, controller->grid[id].range, value);
    Fan& fan = controller->fan;
    for (int t = -Fan::overhang; t < fan.stages() + Fan::overhang; ++t) fan.set(id, t, value);
  });
}

railwatt_error railwatt_controller_set_series(railwatt_controller* controller, railwatt_input input,
                                              int scenario, int first_stage, const double* values,
                                              int count) {
  return guarded([&] {
    const InputId id = input_id(controller, input);
    if (count < 0) refuse("the count is {}, but must not be negative", count);
    set_series(*controller, id, scenario, first_stage,
               std::span(not_null(values, "values"), count));
  });
}

railwatt_error railwatt_controller_set_probabilities(railwatt_controller* controller,
                                                     const double* probabilities, int count) {
  return guarded([&] {
    set_probabilities(not_null(controller, "controller")->fan,
                      not_null(probabilities, "probabilities"), count);
  });
}

railwatt_error railwatt_controller_set_state(railwatt_controller* controller, railwatt_state state,
                                             double value) {
  return guarded([&] {
    const int index = state_index(controller, state);
    require_admitted(controller->grid.state_names[index], Range::any, value);
    if (const auto cause = implausibility(controller->grid, index, value))
      refuse("{} {}", controller->grid.state_names[index], *cause);
    controller->state.values[index] = value;
    controller->measured[index] = true;
  });
}

railwatt_error railwatt_controller_get_state(const railwatt_controller* controller,
                                             railwatt_state state, double* value) {
  return guarded([&] {
    const int index = state_index(controller, state);
    *not_null(value, "value") = controller->state.values[index];
  });
}
