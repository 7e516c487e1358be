#include "engine/qp/search.hpp"

#include <algorithm>
#include <utility>

#include "engine/qp/certificates.hpp"
#include "engine/qp/optimality.hpp"

namespace railwatt::qp {
namespace {

/// An attempt starts over from the engine's iterate if it has made no progress for these rounds,
constexpr int most_idle_rounds = 30;
/// or if the engine is ahead and has cut its error to this share since the attempt began.
constexpr double overtaking_share = 0.01;

/// An accepted point gets a few more steps, which mostly bring it to this share of the tolerance.
constexpr int refining_steps = 6;
constexpr double refined_share = 1e-3;

engine::TraceRow trace_row(const Quality& quality, int iteration,
                           const engine::IterationInfo& progress) {
  return {.iteration = iteration,
          .primal_residual = quality.primal_residual,
          .dual_residual = quality.dual_residual,
          .objective = quality.objective,
          .rho = progress.rho,
          .restarted = progress.restarts};
}

}  // namespace

Search::Search(const Problem& problem, Polishing polishing)
    : problem_(problem), scaling_(problem), scaled_(scaling_.scaled(problem)), form_(scaled_) {
  if (polishing == Polishing::on) polisher_.emplace(scaled_);
}

Solution Search::run(Point start, const engine::Settings& settings, engine::SolveStats& stats) {
  scaling_.scale_vectors(problem_, scaled_);
  tolerance_ = settings.tolerance;
  credit_ = 0;
  attempt_.reset();
  const Quality quality = duality_gap(problem_, start);
  best_ = {start, quality};
  admm_ = {scaling_.scaled(std::move(start)), quality};
  form_.load(admm_.scaled);

  engine::Settings untraced = settings;  // the engine's own figures are those of the scaled problem
  untraced.trace = nullptr;
  int credited = stats.iterations;
  form_.run(untraced, stats, [&](const engine::IterationInfo& progress) {
    examine(form_.point(), admm_);
    if (polisher_) polish(stats.iterations - std::exchange(credited, stats.iterations));
    if (settings.trace)
      settings.trace(trace_row(undecided() ? admm_.quality : best_, stats.iterations, progress));
    return !undecided();
  });
  stats.factorisations += best_.factorisations;
  return best_;
}

/// Keeps the point if it is the best so far, and otherwise looks for a certificate in the move to
/// it.
void Search::examine(Point scaled, Track& track) {
  Point point = scaling_.unscaled(std::move(scaled));
  const Quality quality = duality_gap(problem_, point);
  const Point before = std::exchange(track, {scaling_.scaled(point), quality}).scaled;
  const auto keep = [&](Point kept) {
    static_cast<Point&>(best_) = std::move(kept);
    static_cast<Quality&>(best_) = quality;
    best_.polished = &track == &newton_;
  };
  if (quality.error() <= best_.error()) keep(std::move(point));

  if (best_.error() <= tolerance_) {
    best_.status = Status::optimal;
  } else if (auto proof = infeasibility_proof(scaled_, before, track.scaled)) {
    keep(scaling_.unscaled(std::move(*proof)));
    best_.status = Status::infeasible;
  } else if (auto ray = descent_ray(scaled_, before, track.scaled)) {
    keep(scaling_.unscaled(std::move(*ray)));
    best_.status = Status::unbounded;
  }
}

void Search::polish(int iterations) {
  credit_ += iterations * polisher_->system().solve_work();
  const double error = admm_.quality.error();
  if (attempt_ && error < attempt_->least_error && error < overtaking_share * attempt_->first_error)
    attempt_.reset();
  while (undecided() && credit_ >= polisher_->system().step_work()) {
    if (!attempt_) begin_attempt(admm_);
    credit_ -= polisher_->system().step_work();
    newton_step();
  }
  if (best_.status == Status::optimal) refine();
}

void Search::refine() {
  if (best_.error() <= refined_share * tolerance_) return;
  if (!best_.polished) begin_attempt({scaling_.scaled(static_cast<const Point&>(best_)), best_});
  for (int k = 0; k < refining_steps && attempt_ && best_.error() > refined_share * tolerance_; ++k)
    newton_step();
}

void Search::begin_attempt(const Track& from) {
  const double error = from.quality.error();
  newton_ = from;
  attempt_ = {.first_error = error, .least_error = error};
  polisher_->start(from.scaled, error);
}

void Search::newton_step() {
  ++best_.newton_steps;
  const int factorisations = polisher_->system().factorisations();
  const Polisher::IterationInfo progress = polisher_->step();
  best_.factorisations += polisher_->system().factorisations() - factorisations;
  if (progress == Polisher::IterationInfo::centred) {
    examine(polisher_->point(), newton_);
    ++attempt_->idle_rounds;
    if (newton_.quality.error() < attempt_->least_error / 2) {
      attempt_->least_error = newton_.quality.error();
      attempt_->idle_rounds = 0;
    }
  }
  if (progress == Polisher::IterationInfo::failed || attempt_->idle_rounds > most_idle_rounds)
    attempt_.reset();
}

}  // namespace railwatt::qp
