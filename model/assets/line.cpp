#include "model/formulation/builder.hpp"

namespace railwatt {
namespace {

struct Tangent {
  double slope = 0;
  double intercept_mw = 0;
};

double loss_curvature(const Line& line, const Network& network) {
  return line.resistance_ohm / (network.voltage_kv * network.voltage_kv);
}

/// The k-th of the tangents to R p² / V² at evenly spaced flows.
Tangent tangent(const Line& line, const Network& network, int k) {
  const int gaps = network.loss_cuts - 1;
  const double point = gaps > 0 ? line.limit_mw * (2 * k - gaps) / gaps : 0;
  const double curvature = loss_curvature(line, network);
  return {2 * curvature * point, -curvature * point * point};
}

/// The cost of the loss ℓ = the largest tangent is  price · ℓ + ridge/2 · ℓ². An even number of
/// tangents dips below zero around no flow. That cost is least at ℓ = -price / ridge, so a level
/// piece there, or at the bottom of the dip, keeps it convex.
void write_loss_pieces(const Line& line, const Network& network, double ridge,
                       std::span<Piece> pieces) {
  const int count = static_cast<int>(pieces.size());
  const bool level_piece = count > network.loss_cuts;
  Tangent before;
  for (int k = 0; k < count; ++k) {
    Tangent own = tangent(line, network, level_piece && 2 * k > count ? k - 1 : k);
    if (level_piece && k == count / 2) {
      own = {0, std::max(own.intercept_mw, -network.loss_price / ridge)};
    }
    pieces[k] = {
        .from = k > 0 ? (before.intercept_mw - own.intercept_mw) / (own.slope - before.slope) : 0,
        .slope = (network.loss_price + ridge * own.intercept_mw) * own.slope,
        .curvature = ridge * own.slope * own.slope};
    before = own;
  }
}

}  // namespace

void Line::formulate(Builder& builder, Track track, double share) const {
  const Grid& grid = builder.instant().grid;
  const Network& network = grid.network;
  const bool regularised = grid.costs.regularization > 0;
  const bool lossy = resistance_ohm > 0 && (network.loss_price > 0 || regularised);
  const int count = lossy ? network.loss_cuts | (regularised ? 1 : 0) : 1;
  builder.bound(track, [&](const ScenarioNode&) { return Bounds{-limit_mw, limit_mw}; });
  builder.price(track, count, [&](const ScenarioNode& at, std::span<Piece> pieces) {
    pieces[0] = {};
    if (lossy) write_loss_pieces(*this, network, at.ridge(), pieces);
    for (Piece& piece : pieces) {
      piece.slope *= share;
      piece.curvature = share * (piece.curvature + 2 * at.ridge());  // each end has a copy
    }
  });
  builder.charge(
      track, [&](const ScenarioNode&) { return share * network.loss_price * loss_mw(network, 0); });
}

/// The largest tangent is the one that touches nearest to the flow.
double Line::loss_mw(const Network& network, double flow_mw) const {
  const int gaps = network.loss_cuts - 1;
  const auto nearest = static_cast<int>(std::lround((flow_mw / limit_mw + 1) / 2 * gaps));
  const auto [slope, intercept_mw] = tangent(*this, network, std::clamp(nearest, 0, gaps));
  return slope * flow_mw + intercept_mw;
}

void Line::add_costs(const StepData& instant, const Plan& plan, Objective& objective) const {
  const Network& network = instant.grid.network;
  objective.loss_eur +=
      stage_hours * network.loss_price * instant.expected_sum([&](const ScenarioNode& at) {
        return loss_mw(network, plan(*this, flow, at));
      });
}

}  // namespace railwatt
