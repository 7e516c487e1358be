#include "model/network/contingency_rows.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace railwatt {
namespace {

/// A row is worth keeping while it comes this near to binding.
constexpr double binding_share = 0.95;
constexpr std::size_t numbers_per_saved_row = 3;

bool is_whole_within(double number, double least, double most) {
  return number >= least && number <= most && number == std::round(number);
}

}  // namespace

ContingencyRows::ContingencyRows(const Grid& grid, ContingencyAnalysis& analysis, int stages,
                                 std::optional<int> capacity)
    : grid_(grid),
      analysis_(analysis),
      stages_(stages),
      capacity_(capacity),
      rows_(capacity.value_or(0), {.factors = std::vector<double>(stages)}) {
  overloaded_.reserve(grid.lines.size());
}

int ContingencyRows::default_capacity(const Grid& grid) {
  return std::clamp(2 * static_cast<int>(grid.lines.size()), 1, 32);
}

void ContingencyRows::begin(const Fan& fan) {
  inherited_ = used_;
  for (Row& row : std::span(rows_).first(used_)) analysis_.find_factors(fan, row.flow, row.factors);
}

ContingencyRows::Row& ContingencyRows::append(PostContingencyFlow flow) {
  if (used_ == std::ssize(rows_)) rows_.push_back({.factors = std::vector<double>(stages_)});
  rows_[used_].flow = flow;
  return rows_[used_++];
}

ContingencyRows::Change ContingencyRows::add_violated(const StepData& step, Plan& plan,
                                                      double tolerance_mw) {
  analysis_.screen(step.fan, stages_, plan);
  rank_overloaded_lines(plan);
  Change change = Change::none;
  for (const auto& [loading, line] : overloaded_) {
    for (int t = 0; t < stages_; ++t) {
      for (int m = 0; m < plan.scenarios; ++m) {
        if (!(uncovered_mw(line, plan, step.at(t, m)) > tolerance_mw)) continue;
        if (change == Change::none && drop_slack_rows(step, plan)) change = Change::reordered;
        if (is_full()) return change;
        Row& row = append(analysis_.worst(line, t, m));
        analysis_.find_factors(step.fan, row.flow, row.factors);
        change = std::max(change, Change::appended);
      }
    }
  }
  return change;
}

void ContingencyRows::rank_overloaded_lines(const Plan& plan) {
  overloaded_.clear();
  for (int k = 0; k < std::ssize(grid_.lines); ++k) {
    const double loading =
        std::ranges::max(plan.slice(grid_.lines[k].first_quantity + Line::n1_loading, 0, stages_));
    if (loading > 1) overloaded_.emplace_back(loading, k);
  }
  std::ranges::sort(overloaded_, std::greater());
}

/// Minus infinity where the row does not apply.
double ContingencyRows::flow_mw(const Row& row, const Plan& plan, const ScenarioNode& at) const {
  const double factor = row.factors[at.stage()];
  if (std::isnan(factor)) return -infinity;
  const auto before = [&](int line) { return plan(grid_.lines[line], Line::flow, at); };
  return row.flow.sign * (before(row.flow.monitored) + factor * before(row.flow.lost));
}

/// By how much the line's worst flow exceeds both its limit and the flows of its rows.
double ContingencyRows::uncovered_mw(int line, const Plan& plan, const ScenarioNode& at) const {
  const double loading = plan(grid_.lines[line], Line::n1_loading, at);
  if (loading <= 1) return 0;
  const double limit_mw = grid_.lines[line].emergency_mw(at);
  double covered_mw = limit_mw;
  for (const Row& row : all()) {
    if (row.flow.monitored == line) covered_mw = std::max(covered_mw, flow_mw(row, plan, at));
  }
  return loading * limit_mw - covered_mw;
}

double ContingencyRows::largest_overload_mw(const StepData& step, const Plan& plan) const {
  double largest_mw = 0;
  for (const Row& row : all()) {
    for (int t = 0; t < stages_; ++t) {
      for (int m = 0; m < plan.scenarios; ++m) {
        const ScenarioNode at = step.at(t, m);
        const double limit_mw = grid_.lines[row.flow.monitored].emergency_mw(at);
        largest_mw = std::max(largest_mw, flow_mw(row, plan, at) - limit_mw);
      }
    }
  }
  return largest_mw;
}

bool ContingencyRows::is_slack(const Row& row, const StepData& step, const Plan& plan) const {
  const Line& line = grid_.lines[row.flow.monitored];
  for (int t = 0; t < stages_; ++t) {
    for (int m = 0; m < plan.scenarios; ++m) {
      const ScenarioNode at = step.at(t, m);
      const double binding_mw =
          std::max(plan(line, Line::n1_loading, at), 1.0) * line.emergency_mw(at);
      if (flow_mw(row, plan, at) >= binding_share * binding_mw) return false;
    }
  }
  return true;
}

bool ContingencyRows::drop_slack_rows(const StepData& step, const Plan& plan) {
  int kept = 0;
  for (int k = 0; k < used_; ++k) {
    if (k >= inherited_ || !is_slack(rows_[k], step, plan)) std::swap(rows_[kept++], rows_[k]);
  }
  const int dropped = used_ - kept;
  used_ = kept;
  inherited_ -= dropped;
  return dropped > 0;
}

std::size_t ContingencyRows::saved_size() const {
  return 1 + numbers_per_saved_row * capacity_.value_or(used_);
}

void ContingencyRows::save(std::span<double> values) const {
  std::ranges::fill(values, 0.0);
  auto next = values.begin();
  *next++ = used_;
  for (const Row& row : all()) {
    for (const int number : {row.flow.monitored, row.flow.lost, row.flow.sign}) *next++ = number;
  }
}

std::span<const double> ContingencyRows::restore(std::span<const double> values) {
  clear();
  if (values.empty()) return {};
  const auto room = static_cast<int>((values.size() - 1) / numbers_per_saved_row);
  if (capacity_ > room || !is_whole_within(values[0], 0, capacity_.value_or(room))) return {};
  const auto last_line = static_cast<double>(std::ssize(grid_.lines) - 1);
  for (auto saved = values.subspan(1); used_ < values[0];
       saved = saved.subspan(numbers_per_saved_row)) {
    if (!is_whole_within(saved[0], 0, last_line) || !is_whole_within(saved[1], 0, last_line)) {
      clear();
      return {};
    }
    append({static_cast<int>(saved[0]), static_cast<int>(saved[1]), saved[2] < 0 ? -1 : 1});
  }
  return values.subspan(saved_size());
}

}  // namespace railwatt
