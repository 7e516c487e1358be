#include "engine/infeasibility/detector.hpp"

#include <algorithm>
#include <cmath>

namespace railwatt::engine {
namespace {

/// Rows pass costs on to each other, so a price can be a multiple of the steepest one.
constexpr double plausible_multiple = 100;
constexpr int patience = 2000;

double steepest_slope(const Problem& problem, Communicator* communicator) {
  double steepest = 1;
  for (const Block& block : problem.blocks) {
    const Costs& costs = block.costs;
    for (const Piece& piece : costs.pieces) steepest = std::max(steepest, std::abs(piece.slope));
    for (int slope = 1; slope < costs.lane_pieces.size(); slope += 3) {
      for (int lane = 0; lane < problem.layout.lanes; ++lane) {
        steepest = std::max(steepest, std::abs(costs.lane_pieces(slope, lane)));
      }
    }
  }
  if (communicator != nullptr) communicator->reduce({}, {&steepest, 1});
  return steepest;
}

}  // namespace

InfeasibilityDetector::InfeasibilityDetector(const Problem& problem, Communicator* communicator)
    : highest_plausible_price_(plausible_multiple * steepest_slope(problem, communicator)) {}

bool InfeasibilityDetector::suspects(const IterationInfo& progress) {
  if (progress.primal_residual < least_residual_ / 2) {
    least_residual_ = progress.primal_residual;
    last_progress_ = progress.iterations;
  }
  return !(progress.largest_price <= highest_plausible_price_) ||
         progress.iterations > patience + 4 * last_progress_;
}

}  // namespace railwatt::engine
