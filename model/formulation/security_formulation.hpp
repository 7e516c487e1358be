#pragma once

// The rows of the contingencies that have been found to overload a line. In each stage,
//
//   sign · (f_monitored + d · f_lost) - overload ≤ the monitored line's emergency limit,
//
// where the overload is soft at zero. All rows of one monitored line share it, so what gives way is
// that line's worst overload.
//
// The pattern holds just the rows in use, and must be laid out anew when they change. Rows with a
// capacity have a fixed pattern instead: that many rows, each with an entry for every line.

#include <vector>

#include "model/formulation/builder.hpp"
#include "model/network/contingency_rows.hpp"

namespace railwatt {

class SecurityFormulation {
 public:
  using Flows = engine::FunctionRef<Variables(int line)>;

  /// The rows must outlive it. Without any, it states nothing.
  explicit SecurityFormulation(const ContingencyRows* rows) : rows_(rows) {}

  /// `overload_cost` is for a solver that does not heed soft bounds.
  void formulate(Builder& builder, Flows flows, double overload_cost = 0);

 private:
  [[nodiscard]] const PostContingencyFlow& flow_of(int row) const { return rows_->all()[row].flow; }
  [[nodiscard]] bool applies(int row, int stage) const;
  void add_flows(Builder& builder, int row, const Constraints& rows, Flows flows) const;
  void add_overload(Builder& builder, int row, const Constraints& rows, Bounds range, double cost);

  const ContingencyRows* rows_;
  std::vector<Variables> overloads_;  ///< by row; a line uses that of its first row
};

}  // namespace railwatt
