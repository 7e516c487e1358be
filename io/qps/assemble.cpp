#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "engine/bounds.hpp"
#include "io/qps/draft.hpp"
#include "io/text/words.hpp"

namespace railwatt::mps {
namespace {

using engine::infinity;

/// Solvers disagree on whether a repeated entry adds or replaces, so it is refused.
template <class RowKind>
void refuse_repeats(std::vector<Entry>& entries, const std::vector<RowKind>& rows,
                    const std::vector<Column>& columns, std::string_view advice = "") {
  std::ranges::sort(entries, {}, [](const Entry& e) { return std::tie(e.column, e.row, e.line); });
  const auto first = std::ranges::adjacent_find(
      entries, {}, [](const Entry& e) { return std::pair(e.column, e.row); });
  if (first == entries.end()) return;
  throw Fault{first[1].line, fmt::format("the entry of {} and {} was given in line {} already{}",
                                         in_quotes(columns[first->column].name),
                                         in_quotes(rows[first->row].name), first->line, advice)};
}

void refuse_crossed(double lower, double upper, std::string_view kind, std::string_view name,
                    int line) {
  if (qp::is_interval(lower, upper)) return;
  throw Fault{line, fmt::format("{} {} has the lower bound {} and the upper bound {}", kind,
                                in_quotes(name), lower, upper)};
}

std::pair<double, double> bounds_of(const Row& row) {
  const double side = row.right_side.value_or(0);
  const double range = row.range.value_or(0);
  switch (row.type) {
    case 'E':
      return {side + std::min(range, 0.0), side + std::max(range, 0.0)};
    case 'L':
      return {row.range ? side - std::abs(range) : -infinity, side};
    case 'G':
      return {side, row.range ? side + std::abs(range) : infinity};
    default:
      return {-infinity, infinity};
  }
}

void add_rows(const Draft& draft, QpsFile& file) {
  for (int i = 0; i < std::ssize(draft.rows); ++i) {
    if (i == draft.objective) continue;
    const Row& row = draft.rows[i];
    const auto [lower, upper] = bounds_of(row);
    refuse_crossed(lower, upper, "row", row.name, row.line);
    file.names.rows.emplace_back(row.name);
    file.problem.row_lower.push_back(lower);
    file.problem.row_upper.push_back(upper);
  }
}

void add_variables(Draft& draft, QpsFile& file) {
  for (const Column& column : draft.columns) {
    const double upper = column.upper.value_or(infinity);
    const double lower = column.lower.value_or(upper < 0 ? -infinity : 0);
    if (!column.lower && upper < 0) {
      draft.warnings.emplace_back(
          column.line, fmt::format("variable {} has a negative upper bound and no lower bound, "
                                   "which is taken as minus infinity",
                                   in_quotes(column.name)));
    }
    refuse_crossed(lower, upper, "variable", column.name, column.line);
    file.names.variables.emplace_back(column.name);
    file.problem.lower.push_back(lower);
    file.problem.upper.push_back(upper);
  }
}

void add_linear_terms(const Draft& draft, double sign, qp::Problem& problem) {
  const int objective = draft.objective;
  std::vector<linalg::Triplet> a;
  problem.q.resize(draft.columns.size());
  for (const Entry& entry : draft.linear) {
    const int row = objective >= 0 && entry.row > objective ? entry.row - 1 : entry.row;
    if (entry.row == objective) {
      problem.q[entry.column] = sign * entry.value;
    } else {
      a.push_back({row, entry.column, entry.value});
    }
  }
  problem.a = linalg::compress(static_cast<int>(problem.row_lower.size()), problem.variables(), a);
  if (objective >= 0) problem.constant = -sign * draft.rows[objective].right_side.value_or(0);
}

/// ½ x'Qx depends only on the symmetric part of Q.
void add_quadratic_terms(Draft& draft, double sign, qp::Problem& problem) {
  std::vector<linalg::Triplet> p;
  p.reserve(draft.triangle.size() + draft.matrix.size());
  int below = 0;
  int above = 0;
  for (const Entry& entry : draft.triangle)
    p.push_back({entry.row, entry.column, sign * entry.value});
  for (const Entry& entry : draft.matrix) {
    const auto [row, column] = std::minmax(entry.row, entry.column);
    p.push_back({row, column, sign * entry.value * (row == column ? 1 : 0.5)});
    below += entry.row > entry.column ? 1 : 0;
    above += entry.row < entry.column ? 1 : 0;
  }
  if (below != above) {
    draft.warnings.emplace_back(draft.matrix.front().line,
                                "QMATRIX is not symmetric, so it is averaged with its transpose; "
                                "one triangle belongs under QUADOBJ");
  }
  problem.p = linalg::compress(problem.variables(), problem.variables(), p);
}

}  // namespace

QpsFile assemble(Draft& draft) {
  refuse_repeats(draft.linear, draft.rows, draft.columns);
  refuse_repeats(draft.matrix, draft.columns, draft.columns);
  refuse_repeats(draft.triangle, draft.columns, draft.columns,
                 "; QUADOBJ holds one triangle, QMATRIX both");
  QpsFile file{.maximises = draft.maximises};
  const double sign = draft.maximises ? -1 : 1;
  add_rows(draft, file);
  add_variables(draft, file);
  add_linear_terms(draft, sign, file.problem);
  add_quadratic_terms(draft, sign, file.problem);
  return file;
}

}  // namespace railwatt::mps
