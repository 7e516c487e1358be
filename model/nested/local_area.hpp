#pragma once

#include <vector>

#include "engine/qp/solver.hpp"
#include "model/formulation/program.hpp"
#include "model/nested/consensus.hpp"
#include "model/solve/plan.hpp"

namespace railwatt::paper {

/// One area in Algorithm 1: its local QP, in which only the linear term ever changes.
class LocalArea {
 public:
  /// Enters the area's angle copies in `consensus`.
  LocalArea(LocalProgram program, double rho, const engine::Settings& settings,
            Consensus& consensus);

  /// Solves with the present z and y and hands in the new copies. It writes nothing else to
  /// `consensus`, so all areas may do this at once.
  void solve(Consensus& consensus);

  [[nodiscard]] const qp::Solution& solution() const { return *solution_; }
  /// f_i at the solution, without the terms of the coordination.
  [[nodiscard]] double cost_eur() const;
  /// Of its own rows, in MW or MWh; next to nothing unless a limit has stopped its solve.
  [[nodiscard]] double largest_violation() const;
  /// The quantities of its assets, its accepted braking power and its price.
  void write(const StepData& step, Plan& plan) const;

 private:
  struct HeldCopy {
    int copy = 0;
    int first = 0;  ///< of its variables
    int count = 0;
  };

  LocalProgram program_;
  double rho_;
  qp::Solver solver_;
  std::vector<HeldCopy> held_;
  std::vector<double> cost_;  ///< q_i + w_i
  const qp::Solution* solution_ = nullptr;
};

}  // namespace railwatt::paper
