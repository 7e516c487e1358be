#include "model/assets/toolkit.hpp"
#include "model/formulation/headroom.hpp"
#include "model/formulation/ramp.hpp"
#include "model/grid/references.hpp"

namespace railwatt {

void Plant::complete(Grid& grid) {
  source = position_of(grid.reservoirs, reservoir);
  if (source >= 0)
    grid.reservoirs[source].plants.push_back(static_cast<int>(this - grid.plants.data()));
}

void Plant::validate(const Grid& /*grid*/, const Faults& faults) const {
  if (!reservoir.empty() && source < 0)
    report_unknown_id(faults, "reservoir", reservoir, Reservoir::kind);
}

std::optional<std::string> Plant::contradiction(InputValues value) const {
  if (!(value(committed) > 0)) return std::nullopt;
  if (value(generation_min_mw) > value(generation_max_mw)) {
    return fmt::format(
        "generation_min_mw ({:.9g}) is above generation_max_mw ({:.9g}) while it is committed",
        value(generation_min_mw), value(generation_max_mw));
  }
  // Generating and pumping at once must not pay.
  const double generating = value(generation_cost);
  const double pumps = value(pumping_cost);
  if (generating + pumps < -1e-9 && value(generation_max_mw) > 0 && value(pumping_max_mw) > 0) {
    return fmt::format(
        "generation_cost ({:.9g}) plus pumping_cost ({:.9g}) is negative while it can do both",
        generating, pumps);
  }
  return std::nullopt;
}

/// No optimum needs to generate and pump at once, so one variable holds the net power, and its cost
/// has a kink at zero.
void Plant::formulate(Builder& builder) const {
  const Variables net = builder.add_injection(
      label(*this, {}).with_parts(quantities[generation], quantities[pumping]));
  builder.bind_output(*this, generation, net, Portion::above_origin);
  builder.bind_output(*this, pumping, net, Portion::below_origin);
  builder.set_bounds(net, [&](const ScenarioNode& at) { return range_mw(at); });
  builder.set_cost(net, CostPart::plant, [&](const ScenarioNode& at) {
    // The cost of a direction that it cannot take must not make the whole concave.
    const bool generates = range_mw(at).upper > 0;
    const double below = -at(pumping_cost);
    const double above = at(generation_cost);
    return Cost::kinked(generates ? std::min(below, above) : below,
                        generates ? above : std::max(below, above), at(quadratic_cost));
  });
  if (fixed_cost != 0) {
    builder.add_constant(net, CostPart::plant,
                         [&](const ScenarioNode& at) { return fixed_cost * at(committed); });
  }
  if (!builder.grid().is_always(generation_min_mw, 0)) {
    builder.add_soft_bounds(net, minimum_generation, [&](const ScenarioNode& at) {
      return Bounds{running_range_mw(at).lower, infinity};
    });
  }
  ramp(builder.step().state).formulate(builder, net);
}

/// With the net power n, the draw is n + (1 - η) p. The power p of the pumps is a variable of at
/// least -n and 0. Any more would waste water, and so come to the same as spilling it.
void Plant::subtract_draw(Builder& builder, const Constraints& rows) const {
  const Variables& net = builder.output(*this, generation);
  builder.add_coefficient(rows, net, -draw_mw(1, 0));
  if (builder.grid().is_always(pumping_max_mw, 0) || draw_mw(1, 1) == 0) return;
  const Expression intake = builder.add_expression(label(*this, "intake"), builder.each_stage());
  builder.add_coefficient(intake.rows, net, -1);
  const Variables pumps =
      builder.add_variables(label(*this, "intake_mw"), builder.each_stage(), {}, Source::maximum);
  builder.add_candidates(
      pumps, intake, [](const ScenarioNode&) { return 0.0; }, [](int stage) { return stage; });
  builder.set_bounds(pumps, [&](const ScenarioNode& at) { return Bounds{0, -range_mw(at).lower}; });
  builder.add_coefficient(rows, pumps, -draw_mw(1, 1));
}

void Plant::add_headroom(Builder& builder, const HeadroomRequest& request) const {
  request.add_distance(builder, builder.output(*this, generation),
                       [&](const ScenarioNode& at) { return running_range_mw(at); });
}

Bounds Plant::range_mw(const ScenarioNode& at) const {
  return {-at(committed) * at(pumping_max_mw), at(committed) * at(generation_max_mw)};
}

Bounds Plant::running_range_mw(const ScenarioNode& at) const {
  const double least_mw = at(committed) * at(generation_min_mw);
  const Bounds range = range_mw(at);
  return {least_mw > 0 ? least_mw : range.lower, range.upper};
}

Ramp Plant::ramp(const State& state) const {
  return {ramp_mw, state(*this, previous)};
}

InjectionLimits Plant::injection_limits(const StepData& step, const Plan& plan) const {
  const ScenarioNode at = step.at(0);
  Bounds hard = range_mw(at);
  if (source >= 0) {
    const Reservoir& upper = step.grid.reservoirs[source];
    hard.upper *= upper.sustainable_share(step);
    if (upper.below >= 0 && upper.downstream_factor > 0)
      hard.lower *= step.grid.reservoirs[upper.below].sustainable_share(step);
  }
  return {plan(*this, generation, at) - plan(*this, pumping, at), hard,
          within(within(running_range_mw(at), ramp(step.state).first_stage_mw()), hard)};
}

void Plant::inject(const StepData& /*step*/, const ScenarioNode& at, double mw, Plan& plan) const {
  plan(*this, generation, at) = std::max(0.0, mw);
  plan(*this, pumping, at) = std::max(0.0, -mw);
}

void Plant::start(State& state) const {
  state(*this, previous) = previous_mw.value_or(unknown);
}

void Plant::advance(const StepData& /*step*/, const Plan& plan, State& next) const {
  next(*this, previous) = plan(*this, generation, 0, 0) - plan(*this, pumping, 0, 0);
}

void Plant::skip(const Grid& /*grid*/, Gap /*gap*/, State& state) const {
  state(*this, previous) = unknown;
}

Bounds Plant::plausible(const Grid& grid, int /*state*/) const {
  return plausible_exchange(grid, {generation_max_mw, pumping_max_mw});
}

void Plant::count(const StepData& /*step*/, const Plan& plan, Kpis& kpis) const {
  kpis.add_power(*this, generated, plan(*this, generation, 0, 0));
  kpis.add_power(*this, pumped, plan(*this, pumping, 0, 0));
}

void Plant::plan_ahead(const StepData& /*step*/, const Plan& plan, DayAheadTable& table) const {
  table.add(*this, "generation_schedule_mw",
            [&](int t) { return t < 0 ? 0 : plan(*this, generation, t, 0); });
  table.add(*this, "pumping_schedule_mw",
            [&](int t) { return t < 0 ? 0 : plan(*this, pumping, t, 0); });
}

}  // namespace railwatt
