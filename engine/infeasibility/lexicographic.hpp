#pragma once

// For problems that have no solution within their soft bounds.
//
// Penalties large enough to rank the violations above any cost would ruin the scaling, and might
// still be too small. Instead the violations of each rank are minimised by themselves, most
// important first. That is a linear program, and by complementary slackness the set of its optima
// is again a box: each column keeps the piece whose slope equals its price, or else stays where it
// is. The next rank, and at last the cost, is minimised within that box.

#include <span>
#include <vector>

#include "engine/admm/admm_solver.hpp"
#include "engine/infeasibility/face.hpp"

namespace railwatt::engine {

/// A column that should stay within `soft`. The problem itself holds its hard bounds.
struct Elastic {
  int block = 0;
  int column = 0;
  int rank = 0;  ///< the highest gives way last
  Bounds soft;
  bool urgent = false;  ///< where no rank suffers for it, others give way instead
};

/// Narrows the problem's bounds to the soft ones.
void harden(Problem& problem, std::span<const Elastic> elastics);

class Lexicographic {
 public:
  /// All must outlive it. Each narrowing is recorded in `face`, if there is one.
  /// Nothing is allocated later.
  Lexicographic(Problem& problem, AdmmSolver& admm, Communicator* communicator,
                Face* face = nullptr);

  /// Narrows the problem to the points whose expected violations are least, rank by rank, and
  /// leaves the iterate at one of them. To keep that point feasible, it may move b by
  /// `shift` in all. False if a limit was reached.
  [[nodiscard]] bool narrow(std::span<const Elastic> elastics, int ranks, double shift,
                            const Settings& settings, SolveStats& stats);

 private:
  [[nodiscard]] double largest_violation(std::span<const Elastic> elastics, int rank) const;
  void set_penalties(std::span<const Elastic> elastics, int rank);
  void swap_costs();
  void keep_optimal_face();
  void keep_soft_bounds(std::span<const Elastic> elastics, int rank);
  void accept_iterate();

  Problem& problem_;
  AdmmSolver& admm_;
  Communicator* communicator_;
  Face* face_;
  std::vector<Costs> penalties_;  ///< by block
};

}  // namespace railwatt::engine
