#include "model/formulation/builder.hpp"
#include "model/control/kpis.hpp"

namespace railwatt {

void Renewable::formulate(Builder& builder) const {
  const Track used = builder.control(*this, power);
  builder.bound(used, [&](const Moment& at) { return Bounds{0, at(available_mw)}; });
  builder.price(used, [&](const Moment& at) {
    return std::array{Piece{.slope = -curtailment_cost, .curvature = at.ridge()}};
  });
  builder.charge(used, [&](const Moment& at) { return curtailment_cost * at(available_mw); });
}

double Renewable::curtailed_mw(const Moment& at, const Plan& plan) const {
  return at(available_mw) - plan(*this, power, at);
}

void Renewable::add_costs(const Instant& instant, const Plan& plan, Objective& objective) const {
  objective.curtailment_eur +=
      stage_hours * curtailment_cost *
      instant.expected_sum([&](const Moment& at) { return curtailed_mw(at, plan); });
}

Offer Renewable::offer(const Instant& instant, const Plan& plan) const {
  const Moment at = instant.at(0);
  return {plan(*this, power, at), {0, at(available_mw)}};
}

void Renewable::inject(const Instant& /*instant*/, const Moment& at, double mw, Plan& plan) const {
  plan(*this, power, at) = mw;
}

void Renewable::count(const Moment& at, const Plan& plan, Kpis& kpis) const {
  kpis.curtailed_mwh += stage_hours * curtailed_mw(at, plan);
}

}  // namespace railwatt
