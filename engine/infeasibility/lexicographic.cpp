#include "engine/infeasibility/lexicographic.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace railwatt::engine {
namespace {

/// The slope of a violation: of the size of usual costs, so that the columns' rho suits it.
constexpr double penalty = 100;
/// A price this close to a slope counts as equal to it. Prices are solved for ten times closer.
constexpr double price_tolerance = 1e-3 * penalty;

/// The round after those of all ranks.
constexpr int urgency = -1;

bool counts_in(const Elastic& elastic, int rank) {
  return rank == urgency ? elastic.urgent : elastic.rank == rank;
}

void harden(Block& block, const Elastic& elastic, int lanes) {
  for (int lane = 0; lane < lanes; ++lane) {
    for (double* bound : {&block.lower(elastic.column, lane), &block.upper(elastic.column, lane)}) {
      *bound = std::clamp(*bound, elastic.soft.lower, elastic.soft.upper);
    }
  }
}

/// The part of the axis where a piecewise linear φ has the slope `price`, widened to hold z.
Bounds optimal_range(std::span<const Piece> pieces, double price, double z) {
  Bounds range{z, z};
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    if (std::abs(pieces[k].slope - price) > price_tolerance) continue;
    range.lower = std::min(range.lower, k > 0 ? pieces[k].from : -infinity);
    range.upper = std::max(range.upper, k + 1 < pieces.size() ? pieces[k + 1].from : infinity);
  }
  return range;
}

/// A column whose price lies beyond all its slopes belongs at a bound, wherever that moves.
Bounds lasting_range(std::span<const Piece> pieces, double price, Bounds kept, Bounds bounds) {
  if (price > pieces.back().slope + price_tolerance && kept.lower >= bounds.upper)
    return {infinity, infinity};
  if (price < pieces.front().slope - price_tolerance && kept.upper <= bounds.lower)
    return {-infinity, -infinity};
  return kept;
}

}  // namespace

void harden(Problem& problem, std::span<const Elastic> elastics) {
  for (const Elastic& elastic : elastics) {
    harden(problem.blocks[elastic.block], elastic, problem.layout.lanes);
  }
}

Lexicographic::Lexicographic(Problem& problem, AdmmSolver& admm, Communicator* communicator,
                             Face* face)
    : problem_(problem), admm_(admm), communicator_(communicator), face_(face) {
  for (const Block& block : problem.blocks) {
    Costs& costs = penalties_.emplace_back();
    costs.curves.reserve(block.columns.size());
    costs.pieces.reserve(1 + 3 * block.columns.size());
  }
}

bool Lexicographic::narrow(std::span<const Elastic> elastics, int ranks, double shift,
                           const Settings& settings, SolveStats& stats) {
  const double accuracy = shift / (2 * (ranks + 1));
  if (face_ != nullptr) face_->clear();
  for (int rank = ranks - 1; rank >= urgency; --rank) {
    const auto satisfied = [&] { return largest_violation(elastics, rank) <= accuracy; };
    // The iterate of an earlier rank is feasible, and may serve this one as it is.
    if (rank == ranks - 1 || !satisfied()) {
      set_penalties(elastics, rank);
      admm_.reset_multipliers();
      swap_costs();
      const bool solved = admm_.run(settings, stats, [&](const IterationInfo& progress) {
        return progress.primal_residual <= accuracy &&
               (progress.dual_residual <= price_tolerance / 10 || satisfied());
      });
      swap_costs();
      if (!solved || stats.iterations >= settings.max_iterations) return false;
    }
    if (satisfied()) {
      keep_soft_bounds(elastics, rank);
    } else {
      keep_optimal_face();
    }
    accept_iterate();
  }
  admm_.reset_multipliers();
  return true;
}

double Lexicographic::largest_violation(std::span<const Elastic> elastics, int rank) const {
  double largest = 0;
  for (const Elastic& elastic : elastics) {
    if (!counts_in(elastic, rank)) continue;
    for (int lane = 0; lane < problem_.layout.lanes; ++lane) {
      const double z = admm_.iterate(elastic.block).z(elastic.column, lane);
      largest = std::max({largest, elastic.soft.lower - z, z - elastic.soft.upper});
    }
  }
  if (communicator_ != nullptr) communicator_->reduce({}, {&largest, 1});
  return largest;
}

void Lexicographic::set_penalties(std::span<const Elastic> elastics, int rank) {
  for (std::size_t block = 0; block < penalties_.size(); ++block) {
    penalties_[block].pieces.assign(1, Piece{});
    penalties_[block].curves.assign(problem_.blocks[block].columns.size(), Curve{});
  }
  for (const Elastic& elastic : elastics) {
    if (!counts_in(elastic, rank)) continue;
    std::vector<Piece>& pieces = penalties_[elastic.block].pieces;
    const auto first = static_cast<int>(pieces.size());
    if (elastic.soft.lower > -infinity) pieces.push_back({.slope = -penalty});
    pieces.push_back({.from = elastic.soft.lower});
    if (elastic.soft.upper < infinity) pieces.push_back({elastic.soft.upper, penalty});
    penalties_[elastic.block].curves[elastic.column] = {first,
                                                        static_cast<int>(pieces.size()) - first};
  }
}

void Lexicographic::swap_costs() {
  for (std::size_t block = 0; block < penalties_.size(); ++block) {
    std::swap(problem_.blocks[block].costs, penalties_[block]);
  }
}

/// It goes by the mean multipliers, so that all copies of a column keep the same bounds.
void Lexicographic::keep_optimal_face() {
  admm_.average_multipliers();
  for (std::size_t k = 0; k < penalties_.size(); ++k) {
    Block& block = problem_.blocks[k];
    const Iterate& iterate = admm_.iterate(static_cast<int>(k));
    for (int j = 0; j < block.a.columns; ++j) {
      const Curve& curve = penalties_[k].curves[j];
      const auto pieces = std::span(penalties_[k].pieces).subspan(curve.first, curve.count);
      for (int lane = 0; lane < problem_.layout.lanes; ++lane) {
        const double price = iterate.multipliers(j, lane);
        const Bounds kept = optimal_range(pieces, price, iterate.z(j, lane));
        if (face_ != nullptr) {
          const Bounds bounds{block.lower(j, lane), block.upper(j, lane)};
          face_->narrow(static_cast<int>(k), j, lane, lasting_range(pieces, price, kept, bounds));
        }
        block.lower(j, lane) = std::max(block.lower(j, lane), kept.lower);
        block.upper(j, lane) = std::min(block.upper(j, lane), kept.upper);
      }
    }
  }
}

void Lexicographic::keep_soft_bounds(std::span<const Elastic> elastics, int rank) {
  for (const Elastic& elastic : elastics) {
    if (!counts_in(elastic, rank)) continue;
    harden(problem_.blocks[elastic.block], elastic, problem_.layout.lanes);
    for (int lane = 0; lane < problem_.layout.lanes; ++lane) {
      double& z = admm_.iterate(elastic.block).z(elastic.column, lane);
      z = std::clamp(z, elastic.soft.lower, elastic.soft.upper);
      if (face_ != nullptr) face_->narrow(elastic.block, elastic.column, lane, elastic.soft);
    }
  }
}

/// b ← A z. A box without interior would otherwise miss the rows by the iterate's residual.
void Lexicographic::accept_iterate() {
  for (std::size_t k = 0; k < penalties_.size(); ++k) {
    Block& block = problem_.blocks[k];
    const linalg::LaneArray& z = admm_.iterate(static_cast<int>(k)).z;
    const auto record_rhs = [&](double sign) {
      for (int i = 0; face_ != nullptr && i < block.a.rows; ++i) {
        for (int lane = 0; lane < problem_.layout.lanes; ++lane)
          face_->shift_rhs(static_cast<int>(k), i, lane, sign * block.rhs(i, lane));
      }
    };
    record_rhs(-1);
    std::ranges::fill(block.rhs.all(), 0.0);
    for (int j = 0; j < block.a.columns; ++j) {
      for (int entry = block.a.starts[j]; entry < block.a.starts[j + 1]; ++entry) {
        for (int lane = 0; lane < problem_.layout.lanes; ++lane) {
          block.rhs(block.a.indices[entry], lane) += block.a.values[entry] * z(j, lane);
        }
      }
    }
    record_rhs(1);
  }
}

}  // namespace railwatt::engine
