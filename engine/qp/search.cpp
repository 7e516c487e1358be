#include "engine/qp/search.hpp"

#include <utility>

#include "engine/qp/interior_point.hpp"
#include "engine/qp/optimality.hpp"
#include "engine/qp/polisher.hpp"

namespace railwatt::qp {
namespace {

constexpr int most_warm_steps = 6;
constexpr int most_polishing_steps = 3;
/// The first polish is tried at this error, and the next when that has fallen to this share.
constexpr double first_polish_error = 1e-7;
constexpr double next_polish_share = 1e-3;
/// A path that has stalled gets a last polish if its error is below this.
constexpr double stalled_polish_error = 1e-3;

/// Measures progress. The relative gap shows none on the way to an optimum of zero.
double shortfall(Quality quality) {
  quality.gap = std::min(quality.gap, quality.absolute_gap);
  return quality.error();
}

}  // namespace

Search::Search(const Problem& problem, KktSystem& system, Budget& budget, double tolerance,
               Polishing polishing, Observer observer)
    : problem_(problem),
      system_(system),
      budget_(budget),
      tolerance_(tolerance),
      polishing_(polishing),
      observer_(std::move(observer)) {}

void Search::consider(const Point& point) {
  examine(point, false);
}

void Search::warm_start(const Point& start) {
  polish(start, active_set_of(problem_, start), most_warm_steps);
}

/// A point that passes the stopping test is still improved until a polish has been tried, because
/// the last few steps are cheap and make the active bounds exact.
void Search::follow_central_path(const Attempt& attempt) {
  InteriorPoint interior(problem_, system_, attempt.least_shift);
  double polish_error = first_polish_error;
  while (may_step() && interior.step(budget_)) {
    const Quality quality = examine(interior.point(), false);
    count_step(quality, interior.mu());
    const bool stalled = interior.idle_steps() >= attempt.patience;
    if (shortfall(quality) <= (stalled ? stalled_polish_error : polish_error)) {
      polish(interior.point(), interior.active_set(), most_polishing_steps);
      polish_error = next_polish_share * shortfall(quality);
    }
    const bool tried_polish = polish_error < first_polish_error;
    if (stalled || (solved() && (tried_polish || interior.idle_steps() > 0))) return;
  }
}

void Search::polish(const Point& start, std::vector<int> active, int most_steps) {
  if (polishing_ == Polishing::off) return;
  Polisher polisher(problem_, system_, start, std::move(active));
  for (int step = 0; step < most_steps && may_step() && polisher.step(budget_); ++step) {
    const Quality quality = examine(polisher.point(), true);
    ++budget_.polishing_steps;
    count_step(quality, 0);
    if (solved()) return;
  }
}

Quality Search::examine(const Point& point, bool polished) {
  candidate_ = point;
  const Quality quality = assess(problem_, candidate_, at_);
  const bool optimal = is_optimal(quality, tolerance_);
  const bool better = optimal == solved() ? shortfall(quality) <= shortfall(best_) : optimal;
  if (better || best_.x.empty()) {
    static_cast<Point&>(best_) = candidate_;
    static_cast<Quality&>(best_) = quality;
    best_.status = optimal ? Status::optimal : Status::stopped;
    best_.polished = polished;
  }
  return quality;
}

void Search::count_step(const Quality& quality, double mu) {
  ++budget_.iterations;
  dismissed_ = observer_ && observer_(candidate_, quality, mu);
}

}  // namespace railwatt::qp
