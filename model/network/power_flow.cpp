#include "model/network/power_flow.hpp"

#include <algorithm>
#include <cmath>

#include "model/error.hpp"

namespace railwatt {
namespace {

void add_multiple(std::span<double> to, double factor, std::span<const double> from) {
  for (std::size_t k = 0; k < to.size(); ++k) to[k] += factor * from[k];
}

}  // namespace

/// Calls add(row, column, value) for each term of the upper triangle, the same terms in every
/// topology. The row and column of a reference area are those of the identity.
template <class Add>
void PowerFlow::for_each_term(const Add& add) const {
  const auto is_free = [&](int area) { return topology_.reference_of(area) != area; };
  for (int area = 0; area < std::ssize(grid_.areas); ++area) add(area, area, is_free(area) ? 0 : 1);
  for (std::size_t k = 0; k < susceptances_.size(); ++k) {
    const auto [low, high] = std::minmax(grid_.lines[k].from, grid_.lines[k].to);
    const double b = susceptances_[k];
    add(low, low, is_free(low) ? b : 0);
    add(high, high, is_free(high) ? b : 0);
    add(low, high, is_free(low) && is_free(high) ? -b : 0);
  }
}

PowerFlow::PowerFlow(const Grid& grid)
    : grid_(grid), topology_(grid), susceptances_(grid.lines.size()) {
  std::vector<linalg::Triplet> terms;
  for_each_term([&](int row, int column, double) { terms.push_back({row, column}); });
  const auto size = static_cast<int>(grid.areas.size());
  const linalg::SparseMatrix pattern = linalg::compress(size, size, terms, &places_);
  laplacian_ = linalg::Ldl(pattern);
  values_ = pattern.values;
  factorise();
}

void PowerFlow::factorise() {
  for (int k = 0; k < std::ssize(susceptances_); ++k) {
    susceptances_[k] = topology_.in_service(k) ? grid_.lines[k].susceptance(grid_.network) : 0;
  }
  std::ranges::fill(values_, 0.0);
  const int* place = places_.data();
  for_each_term([&](int, int, double value) { values_[*place++] += value; });
  if (!laplacian_.factorise(values_)) {
    throw InputError("the lines' susceptances are too far apart to compute a power flow");
  }
}

int PowerFlow::select(const Fan& fan, int stage) {
  if (topology_.select(fan, stage)) factorise();
  int end = stage + 1;
  while (end < fan.stages() && topology_.holds_in(fan, end)) ++end;
  return end;
}

void PowerFlow::solve(std::span<double> areas) const {
  for (const Area& area : grid_.areas) areas[topology_.reference_of(area.area)] = 0;
  laplacian_.solve(areas);
}

double PowerFlow::fit_angles(const Fan& fan, Plan& plan) {
  double misfit_mw = 0;
  for (int begin = 0, end = 0; begin < plan.stages; begin = end) {
    end = select(fan, begin);
    misfit_mw = std::max(misfit_mw, fit_stages(begin, end, plan));
  }
  return misfit_mw;
}

/// The power flow of the injections that the flows imply spreads a cycle's mismatch evenly over its
/// lines. It is solve() on these stages and all scenarios at once.
double PowerFlow::fit_stages(int begin, int end, Plan& plan) const {
  const auto angles = [&](int area) {
    return plan.slice(grid_.areas[area].first_quantity + Area::angle, begin, end);
  };
  const auto flows = [&](const Line& line) {
    return plan.slice(line.first_quantity + Line::flow, begin, end);
  };

  for (const Area& area : grid_.areas) std::ranges::fill(angles(area.area), 0.0);
  for (int k = 0; k < std::ssize(grid_.lines); ++k) {
    const Line& line = grid_.lines[k];
    if (!topology_.in_service(k)) std::ranges::fill(flows(line), 0.0);
    add_multiple(angles(line.from), 1, flows(line));
    add_multiple(angles(line.to), -1, flows(line));
  }
  for (const Area& area : grid_.areas) {
    if (topology_.reference_of(area.area) == area.area) std::ranges::fill(angles(area.area), 0.0);
  }
  for (int j = 0; j < laplacian_.size(); ++j) {
    const auto [area, pivot, rows, values] = laplacian_.column(j);
    for (std::size_t k = 0; k < rows.size(); ++k)
      add_multiple(angles(rows[k]), -values[k], angles(area));
    const double inverse = 1 / pivot;
    for (double& value : angles(area)) value *= inverse;
  }
  for (int j = laplacian_.size() - 1; j >= 0; --j) {
    const auto [area, pivot, rows, values] = laplacian_.column(j);
    for (std::size_t k = 0; k < rows.size(); ++k)
      add_multiple(angles(area), -values[k], angles(rows[k]));
  }

  double misfit_mw = 0;
  for (std::size_t k = 0; k < susceptances_.size(); ++k) {
    const std::span<const double> flow = flows(grid_.lines[k]);
    const std::span<const double> from = angles(grid_.lines[k].from);
    const std::span<const double> to = angles(grid_.lines[k].to);
    for (std::size_t n = 0; n < flow.size(); ++n) {
      misfit_mw = std::max(misfit_mw, std::abs(flow[n] - susceptances_[k] * (from[n] - to[n])));
    }
  }
  return misfit_mw;
}

}  // namespace railwatt
