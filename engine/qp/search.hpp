#pragma once

#include <optional>

#include "engine/qp/polisher.hpp"
#include "engine/qp/scaling.hpp"
#include "engine/qp/slack_form.hpp"
#include "engine/qp/solver.hpp"

namespace railwatt::qp {

/// Runs the splitting engine on the equilibrated problem, and between its tests lets the polisher
/// do about as much arithmetic again. The first point or certificate that passes its check ends the
/// search, so a problem costs about twice what the better of the two methods needs for it.
class Search {
 public:
  /// The problem must outlive the search, with the same matrices.
  Search(const Problem& problem, Polishing polishing);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  /// `unbounded` here only means that there is a ray; whether any point is feasible stays open.
  [[nodiscard]] Solution run(Point start, const engine::Settings& settings,
                             engine::SolveStats& stats);

  void forget_weights() { form_.forget_weights(); }

 private:
  /// The last point of one method.
  struct Track {
    Point scaled;
    Quality quality;
  };

  /// The polisher's present attempt.
  struct Attempt {
    double first_error = 0;
    double least_error = 0;
    int idle_rounds = 0;  ///< since the least error last fell by half
  };

  void examine(Point scaled, Track& track);
  void polish(int iterations);
  void refine();
  void begin_attempt(const Track& from);
  void newton_step();
  [[nodiscard]] bool undecided() const { return best_.status == Status::stopped; }

  const Problem& problem_;
  Scaling scaling_;
  Problem scaled_;
  SlackForm form_;
  std::optional<Polisher> polisher_;

  double tolerance_ = 0;
  double credit_ = 0;  ///< multiplications that the polisher may still spend
  Solution best_;
  Track admm_;
  Track newton_;
  std::optional<Attempt> attempt_;
};

}  // namespace railwatt::qp
