#include "model/assets/toolkit.hpp"
#include "model/formulation/block_builder.hpp"

namespace railwatt {
namespace {

/// The cost of the loss ℓ = the largest tangent is  price · ℓ + epsilon/2 · ℓ². An even number of
/// tangents dips below zero around no flow. That cost is least at ℓ = -price / epsilon, so a level
/// piece there, or at the bottom of the dip, keeps it convex.
void write_loss_pieces(const Line& line, const Network& network, double epsilon,
                       std::span<Piece> pieces) {
  const int count = static_cast<int>(pieces.size());
  const bool level_piece = count > network.loss_cuts;
  Line::Tangent before;
  for (int k = 0; k < count; ++k) {
    Line::Tangent own = line.tangent(network, level_piece && 2 * k > count ? k - 1 : k);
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

Line::Tangent Line::tangent(const Network& network, int k) const {
  const int gaps = network.loss_cuts - 1;
  const double point = gaps > 0 ? limit_mw * (2 * k - gaps) / gaps : 0;
  const double curvature = resistance_ohm / (network.voltage_kv * network.voltage_kv);
  return {2 * curvature * point, -curvature * point * point};
}

void Line::validate(const Grid& grid, const Faults& faults) const {
  const auto is_area = [&](int area) { return area >= 0 && area < std::ssize(grid.areas); };
  if (!is_area(from)) faults.add("from", "is no area");
  if (!is_area(to)) {
    faults.add("to", "is no area");
  } else if (from == to) {
    faults.add("to", "is the same area as from; a line must join two areas");
  }
}

void Line::count(const StepData& step, const Plan& plan, Kpis& kpis) const {
  kpis.keep_highest(*this, utilisation, std::abs(plan(*this, flow, step.at(0))) / limit_mw);
}

void Line::formulate_flow(BlockBuilder& builder, const Variables& flow_mw, double share) const {
  const Grid& grid = builder.grid();
  const Network& network = grid.network;
  const bool regularised = grid.costs.regularization > 0;
  const bool lossy = resistance_ohm > 0 && (network.loss_price > 0 || regularised);
  const int count = lossy ? network.loss_cuts | (regularised ? 1 : 0) : 1;
  builder.set_bounds(flow_mw, [&](const ScenarioNode&) { return Bounds{-limit_mw, limit_mw}; });
  builder.set_pieces(flow_mw, count, [&](const ScenarioNode& at, std::span<Piece> pieces) {
    pieces[0] = {};
    if (lossy) write_loss_pieces(*this, network, at.regularization(), pieces);
    for (Piece& piece : pieces) {
      piece.slope *= share;
      piece.curvature = share * (piece.curvature + 2 * at.regularization());  // each end has a copy
    }
  });
  builder.add_constant(flow_mw, CostPart::losses, [&](const ScenarioNode&) {
    return share * network.loss_price * loss_mw(network, 0);
  });
}

/// The largest tangent is the one that touches nearest to the flow.
double Line::loss_mw(const Network& network, double flow_mw) const {
  const int gaps = network.loss_cuts - 1;
  const auto nearest = static_cast<int>(std::lround((flow_mw / limit_mw + 1) / 2 * gaps));
  const auto [slope, intercept_mw] = tangent(network, std::clamp(nearest, 0, gaps));
  return slope * flow_mw + intercept_mw;
}

void Line::add_costs(const StepData& step, Plan& plan) const {
  const auto cost_eur = [&](const ScenarioNode& at) {
    const Network& network = step.grid.network;
    return stage_hours * network.loss_price * loss_mw(network, plan(*this, flow, at));
  };
  plan.outcome.objective[CostPart::losses] += step.expected_sum(cost_eur);
  plan.outcome.first_stage_cost[CostPart::losses] += cost_eur(step.at(0));
}

}  // namespace railwatt
