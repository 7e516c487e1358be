#include "model/assets/toolkit.hpp"
#include "model/formulation/block_builder.hpp"
#include "model/grid/validate.hpp"

namespace railwatt {
namespace {

/// The cost of the loss ℓ = the largest tangent is  price · ℓ + epsilon/2 · ℓ². An even number of
/// tangents dips below zero around no flow. That cost is least at ℓ = -price / epsilon, so a level
/// piece there, or at the bottom of the dip, keeps it convex.
void write_loss_pieces(const Line& line, const Network& network, double rated_mw, double epsilon,
                       std::span<Piece> pieces) {
  const int count = static_cast<int>(pieces.size());
  const bool level_piece = count > network.loss_cuts;
  Line::Tangent before;
  for (int k = 0; k < count; ++k) {
    Line::Tangent own = line.tangent(network, rated_mw, level_piece && 2 * k > count ? k - 1 : k);
    if (level_piece && k == count / 2) {
      own = {0, std::max(own.intercept_mw, -network.loss_price / epsilon)};
    }
    pieces[k] = {
        .from = k > 0 ? (before.intercept_mw - own.intercept_mw) / (own.slope - before.slope) : 0,
        .slope = (network.loss_price + epsilon * own.intercept_mw) * own.slope,
        .curvature = epsilon * own.slope * own.slope};
    before = own;
  }
}

}  // namespace

void Line::validate(const Grid& grid, const Faults& faults) const {
  const auto is_area = [&](int area) { return area >= 0 && area < std::ssize(grid.areas); };
  if (!is_area(from)) faults.add("from", "is no area");
  if (!is_area(to)) {
    faults.add("to", "is no area");
  } else if (from == to) {
    faults.add("to", "is the same area as from; a line must join two areas");
  }
  if (!susceptance_mw_per_rad && !reactance_ohm) {
    faults.add("susceptance_mw_per_rad", "is missing; give either it or reactance_ohm");
  } else if (susceptance_mw_per_rad && reactance_ohm) {
    faults.add("reactance_ohm", "is given beside susceptance_mw_per_rad; give only one of them");
  } else if (const double b = susceptance(grid.network);
             reactance_ohm && b > 0 && !admits(Range::positive, b)) {
    faults.add("reactance_ohm", "gives a susceptance that " + objection(Range::positive, b));
  }
  if (circuits > std::floor(circuits))
    faults.add("circuits", fmt::format("is {}, but must be a whole number", circuits));
}

std::optional<std::string> Line::contradiction(InputValues value) const {
  if (!emergency_limit_mw || value(emergency_limit_mw) != 0) return std::nullopt;
  if (!(value(in_service) * value(limit_mw) > 0)) return std::nullopt;
  return "emergency_limit_mw is 0 while the line is in service";
}

double Line::susceptance(const Network& network) const {
  return reactance_ohm ? network.voltage_kv * network.voltage_kv / *reactance_ohm
                       : susceptance_mw_per_rad.value_or(unknown);
}

double Line::rating_mw(const ScenarioNode& at) const {
  return at(in_service) * at(limit_mw);
}

double Line::emergency_mw(const ScenarioNode& at) const {
  return at(emergency_limit_mw ? emergency_limit_mw : limit_mw);
}

double Line::loss_mw(const Network& network, double flow_mw) const {
  return resistance_ohm / (network.voltage_kv * network.voltage_kv) * flow_mw * flow_mw;
}

Line::Tangent Line::tangent(const Network& network, double rated_mw, int k) const {
  const int gaps = network.loss_cuts - 1;
  const double point = gaps > 0 ? rated_mw * (2 * k - gaps) / gaps : 0;
  return {2 * loss_mw(network, 1) * point, -loss_mw(network, point)};
}

/// The largest tangent, which is the one that touches nearest to the flow.
double Line::priced_loss_mw(const Network& network, double rated_mw, double flow_mw) const {
  if (!(rated_mw > 0)) return 0;
  const int gaps = network.loss_cuts - 1;
  const auto nearest = static_cast<int>(std::lround((flow_mw / rated_mw + 1) / 2 * gaps));
  const auto [slope, intercept_mw] = tangent(network, rated_mw, std::clamp(nearest, 0, gaps));
  return slope * flow_mw + intercept_mw;
}

void Line::formulate_flow(BlockBuilder& builder, const Variables& flow_mw, double share,
                          Bounds open) const {
  const Grid& grid = builder.grid();
  const Network& network = grid.network;
  const bool regularised = grid.costs.regularization > 0;
  const bool lossy = resistance_ohm > 0 && (network.loss_price > 0 || regularised);
  const int count = lossy ? network.loss_cuts | (regularised ? 1 : 0) : 1;
  builder.set_bounds(flow_mw, [&](const ScenarioNode& at) {
    const double rated_mw = rating_mw(at);
    return rated_mw > 0 ? Bounds{-rated_mw, rated_mw} : open;
  });
  builder.set_pieces(flow_mw, count, [&](const ScenarioNode& at, std::span<Piece> pieces) {
    const double epsilon = at.regularization();
    const double rated_mw = rating_mw(at);
    std::ranges::fill(pieces, Piece{});
    if (rated_mw == 0) return;
    if (lossy) write_loss_pieces(*this, network, rated_mw, epsilon, pieces);
    for (Piece& piece : pieces) {
      piece.slope *= share;
      piece.curvature = share * (piece.curvature + 2 * epsilon);  // each end has a copy
    }
  });
  builder.add_constant(flow_mw, CostPart::losses, [&](const ScenarioNode& at) {
    return share * network.loss_price * priced_loss_mw(network, rating_mw(at), 0);
  });
}

void Line::add_costs(const StepData& step, Plan& plan) const {
  const Network& network = step.grid.network;
  if (network.loss_price == 0 || resistance_ohm == 0) return;
  const auto cost_eur = [&](const ScenarioNode& at) {
    return stage_hours * network.loss_price *
           priced_loss_mw(network, rating_mw(at), plan(*this, flow, at));
  };
  plan.outcome.objective[CostPart::losses] += step.expected_sum(cost_eur);
  plan.outcome.first_stage_cost[CostPart::losses] += cost_eur(step.at(0));
}

void Line::derive(const StepData& step, const ScenarioNode& at, Plan& plan) const {
  plan(*this, loss, at) = loss_mw(step.grid.network, plan(*this, flow, at));
}

void Line::audit(const StepData& step, const Plan& plan, Audit& audit) const {
  for (int t = 0; t < plan.stages && step.grid.security == Security::enforce; ++t) {
    audit.check({.constraint = &security,
                 .kind = kind,
                 .id = id,
                 .time = step.fan.time(t),
                 .length = stage_length,
                 .applied = t == 0},
                [&](int m) {
                  const ScenarioNode at = step.at(t, m);
                  return std::max(plan(*this, n1_loading, at) - 1, 0.0) * emergency_mw(at);
                });
  }
}

void Line::count(const StepData& step, const Plan& plan, Kpis& kpis) const {
  const ScenarioNode at = step.at(0);
  if (!conducts(at)) return;
  kpis.keep_highest(*this, utilisation, std::abs(plan(*this, flow, at)) / rating_mw(at));
  kpis.add_power(*this, lost, plan(*this, loss, at));
}

bool Line::shows(const Grid& grid, int quantity) const {
  if (quantity == n1_loading) return grid.security != Security::off;
  return resistance_ohm > 0 || grid.network.supplies_losses;
}

}  // namespace railwatt
