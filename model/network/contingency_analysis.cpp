#include "model/network/contingency_analysis.hpp"

#include <algorithm>
#include <cmath>

namespace railwatt {
namespace {

/// A smaller change of a flow is rounding.
constexpr double negligible_mw = 1e-7;

}  // namespace

ContingencyAnalysis::ContingencyAnalysis(const Grid& grid, PowerFlow& power_flow)
    : grid_(grid),
      power_flow_(power_flow),
      angles_(grid.areas.size()),
      margins_mw_(grid.lines.size()) {}

void ContingencyAnalysis::reserve(Plan& plan) {
  stages_ = plan.stages;
  scenarios_ = plan.scenarios;
  worst_.resize(grid_.lines.size() * stages_ * scenarios_);
  plan.outcome.splitting_stages.resize(grid_.lines.size());
}

bool ContingencyAnalysis::is_contingency(int line) const {
  return power_flow_.topology().in_service(line) && !power_flow_.topology().splits(line);
}

void ContingencyAnalysis::lose(int line) {
  const Line& lost = grid_.lines[line];
  std::ranges::fill(angles_, 0.0);
  angles_[lost.from] = 1;
  angles_[lost.to] = -1;
  power_flow_.solve(angles_);
  const double transfer = 1 / (lost.circuits - power_flow_.flow_mw(line, angles_));
  for (double& angle : angles_) angle *= transfer;
}

/// After lose().
double ContingencyAnalysis::factor(int monitored, int lost) const {
  const bool is_intact = monitored == lost && grid_.lines[lost].circuits == 1;
  return is_intact ? 0 : power_flow_.flow_mw(monitored, angles_);
}

void ContingencyAnalysis::find_factors(const Fan& fan, PostContingencyFlow flow,
                                       std::span<double> by_stage) {
  const auto stages = static_cast<int>(by_stage.size());
  for (int begin = 0, end = 0; begin < stages; begin = end) {
    end = std::min(power_flow_.select(fan, begin), stages);
    double found = flow.lost == flow.monitored ? 0 : unknown;
    if (is_contingency(flow.lost)) {
      lose(flow.lost);
      found = factor(flow.monitored, flow.lost);
    }
    if (!power_flow_.topology().in_service(flow.monitored)) found = unknown;
    std::ranges::fill(by_stage.subspan(begin, end - begin), found);
  }
}

/// The plan's n1_loading holds the worst flows in MW until they are all known.
void ContingencyAnalysis::screen(const Fan& fan, int stages, Plan& plan) {
  reserve(plan);
  std::vector<int>& splitting_stages = plan.outcome.splitting_stages;
  std::ranges::fill(splitting_stages, Outcome::never);
  for (int begin = 0, end = 0; begin < stages; begin = end) {
    end = std::min(power_flow_.select(fan, begin), stages);
    screen_stages(begin, end, plan);
    for (int k = 0; k < std::ssize(splitting_stages); ++k) {
      if (power_flow_.topology().splits(k))
        splitting_stages[k] = std::min(splitting_stages[k], begin);
    }
  }
  for (const Line& line : grid_.lines) {
    for (int t = 0; t < stages; ++t) {
      for (int m = 0; m < scenarios_; ++m) {
        const ScenarioNode at(grid_, fan, t, m);
        double& worst = plan(line, Line::n1_loading, at);
        worst = line.conducts(at) ? worst / line.emergency_mw(at) : 0;
      }
    }
  }
}

/// Most lines lie too far from a contingency for it to become their worst in any stage or scenario,
/// and cost one comparison.
void ContingencyAnalysis::screen_stages(int begin, int end, Plan& plan) {
  const int lines = static_cast<int>(grid_.lines.size());
  for (int k = 0; k < lines; ++k) {
    std::ranges::fill(plan.slice(grid_.lines[k].first_quantity + Line::n1_loading, begin, end), -1);
    compare({k, k}, 0, begin, end, plan);
  }
  for (int lost = 0; lost < lines; ++lost) {
    if (!is_contingency(lost)) continue;
    double most_mw = 0;
    for (const double mw : plan.slice(grid_.lines[lost].first_quantity + Line::flow, begin, end)) {
      most_mw = std::max(most_mw, std::abs(mw));
    }
    lose(lost);
    for (int k = 0; k < lines; ++k) {
      const double d = factor(k, lost);
      if (std::abs(d) * most_mw > margins_mw_[k] + negligible_mw) {
        compare({k, lost}, d, begin, end, plan);
      }
    }
  }
}

void ContingencyAnalysis::compare(PostContingencyFlow candidate, double factor, int begin, int end,
                                  Plan& plan) {
  const auto values = [&](int line, Line::Quantity which) {
    return plan.slice(grid_.lines[line].first_quantity + which, begin, end);
  };
  const int line = candidate.monitored;
  const std::span<const double> own = values(line, Line::flow);
  const std::span<const double> lost = values(candidate.lost, Line::flow);
  const std::span<double> worst_mw = values(line, Line::n1_loading);
  const std::span<PostContingencyFlow> worst = std::span(worst_).subspan(place(line, begin));
  double margin_mw = infinity;
  for (std::size_t n = 0; n < own.size(); ++n) {
    const double mw = own[n] + factor * lost[n];
    if (std::abs(mw) > worst_mw[n] + negligible_mw) {
      worst_mw[n] = std::abs(mw);
      worst[n] = {line, candidate.lost, mw < 0 ? -1 : 1};
    }
    margin_mw = std::min(margin_mw, worst_mw[n] - std::abs(own[n]));
  }
  margins_mw_[line] = margin_mw;
}

}  // namespace railwatt
