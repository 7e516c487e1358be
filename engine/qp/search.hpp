#pragma once

#include <functional>

#include "engine/qp/evaluation.hpp"
#include "engine/qp/kkt_system.hpp"
#include "engine/qp/solver.hpp"

namespace railwatt::qp {

/// One run of the interior-point method.
struct Attempt {
  double least_shift = 0;  ///< the size of its start: see InteriorPoint
  int patience = 0;        ///< it ends after so many steps in a row without progress
};

/// Looks for the optimum of an equilibrated problem by interior-point and polishing steps. It puts
/// each iterate to the stopping test and keeps the best.
class Search {
 public:
  /// Told of each iterate, with μ if it is an interior point and else 0. True ends the search.
  using Observer = std::function<bool(const Point&, const Quality&, double mu)>;

  /// The problem, the system and the budget must outlive the search.
  Search(const Problem& problem, KktSystem& system, Budget& budget, double tolerance,
         Polishing polishing, Observer observer = {});

  /// Keeps a point if it is the best so far, without a step.
  void consider(const Point& point);

  /// A few polishing steps from a point that may be near the optimum.
  void warm_start(const Point& start);

  /// Interior-point steps from a new start, until the optimum is found or they stall.
  void follow_central_path(const Attempt& attempt);

  [[nodiscard]] bool solved() const { return best_.status == Status::optimal; }
  /// Optimal or stopped, without the counts of work.
  [[nodiscard]] const Solution& best() const { return best_; }

 private:
  Quality examine(const Point& point, bool polished);
  [[nodiscard]] bool may_step() { return !dismissed_ && !budget_.spent(); }
  void count_step(const Quality& quality, double mu);
  void polish(const Point& start, std::vector<int> active, int most_steps);

  const Problem& problem_;
  KktSystem& system_;
  Budget& budget_;
  double tolerance_;
  Polishing polishing_;
  Observer observer_;
  Point candidate_;
  Evaluation at_;
  Solution best_;
  bool dismissed_ = false;  ///< by the observer
};

}  // namespace railwatt::qp
