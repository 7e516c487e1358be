#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/formulation/step_data.hpp"
#include "model/network/contingency_analysis.hpp"

namespace railwatt {

/// The post-contingency flows that have been found to overload a line, and so have a row in the
/// problem. With a capacity, nothing is allocated after construction.
class ContingencyRows {
 public:
  struct Row {
    PostContingencyFlow flow;
    std::vector<double> factors;  ///< by stage; unknown where the row does not apply
  };

  enum class Change {
    none,
    appended,   ///< the earlier rows keep their places
    reordered,  ///< rows have also been dropped
  };

  /// For the first `stages` of each plan. The grid and the analysis must outlive it.
  ContingencyRows(const Grid& grid, ContingencyAnalysis& analysis, int stages,
                  std::optional<int> capacity);

  /// A capacity that most grids stay within.
  [[nodiscard]] static int default_capacity(const Grid& grid);
  [[nodiscard]] std::optional<int> capacity() const { return capacity_; }
  [[nodiscard]] std::span<const Row> all() const { return std::span(rows_).first(used_); }

  void clear() { used_ = inherited_ = 0; }
  /// Starts an instant with the rows of the last one, as most of them will bind again.
  void begin(const Fan& fan);
  /// Screens the plan. Wherever a line's worst contingency exceeds both its limit and its rows by
  /// more than `tolerance_mw`, it gets a row. The worst lines go first, in case room runs out.
  Change add_violated(const StepData& step, Plan& plan, double tolerance_mw);

  /// The most by which the plan's flow in any row exceeds the emergency limit, or zero.
  [[nodiscard]] double largest_overload_mw(const StepData& step, const Plan& plan) const;

  /// The rows as plain numbers, for a warm start.
  [[nodiscard]] std::size_t saved_size() const;
  void save(std::span<double> values) const;
  /// Takes its rows from the front of `values`, and returns the rest. If they do not fit the grid,
  /// it has no rows and returns nothing.
  std::span<const double> restore(std::span<const double> values);

 private:
  [[nodiscard]] bool is_full() const { return used_ == capacity_; }
  Row& append(PostContingencyFlow flow);
  void rank_overloaded_lines(const Plan& plan);
  [[nodiscard]] double flow_mw(const Row& row, const Plan& plan, const ScenarioNode& at) const;
  [[nodiscard]] double uncovered_mw(int line, const Plan& plan, const ScenarioNode& at) const;
  [[nodiscard]] bool is_slack(const Row& row, const StepData& step, const Plan& plan) const;
  bool drop_slack_rows(const StepData& step, const Plan& plan);

  const Grid& grid_;
  ContingencyAnalysis& analysis_;
  int stages_;
  std::optional<int> capacity_;
  std::vector<Row> rows_;
  int used_ = 0;
  int inherited_ = 0;  ///< from earlier instants. Only these may be dropped, so none can cycle.
  std::vector<std::pair<double, int>> overloaded_;  ///< each line's highest loading, and the line
};

}  // namespace railwatt
