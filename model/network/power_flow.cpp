#include "model/network/power_flow.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "model/error.hpp"

namespace railwatt {
namespace {

/// The reference area's row and column are those of the identity.
linalg::SparseMatrix grounded_laplacian(const Grid& grid) {
  const int reference = grid.network.reference;
  std::vector<linalg::Triplet> entries{{reference, reference, 1}};
  for (const Line& line : grid.lines) {
    const auto [low, high] = std::minmax(line.from, line.to);
    const double b = line.susceptance_mw_per_rad;
    if (low != reference) entries.push_back({low, low, b});
    if (high != reference) entries.push_back({high, high, b});
    if (low != reference && high != reference) entries.push_back({low, high, -b});
  }
  const auto size = static_cast<int>(grid.areas.size());
  return linalg::compress(size, size, entries);
}

void add_multiple(std::span<double> to, double factor, std::span<const double> from) {
  for (std::size_t k = 0; k < to.size(); ++k) to[k] += factor * from[k];
}

}  // namespace

PowerFlow::PowerFlow(const Grid& grid) : grid_(grid) {
  const linalg::SparseMatrix matrix = grounded_laplacian(grid);
  laplacian_ = linalg::Ldl(matrix);
  if (!laplacian_.factorise(matrix.values)) {
    throw InputError("the lines' susceptances are too far apart to compute a power flow");
  }
}

void PowerFlow::solve(std::span<double> areas) const {
  areas[grid_.network.reference] = 0;
  laplacian_.solve(areas);
}

/// The power flow of the injections that the flows imply spreads a cycle's mismatch evenly over its
/// lines. It is solve() on all stages and scenarios at once.
double PowerFlow::fit_angles(Plan& plan) const {
  const auto angles = [&](int area) {
    return plan.all(grid_.areas[area].first_quantity + Area::angle);
  };
  const auto flows = [&](const Line& line) { return plan.all(line.first_quantity + Line::flow); };

  for (const Area& area : grid_.areas) std::ranges::fill(angles(area.area), 0.0);
  for (const Line& line : grid_.lines) {
    add_multiple(angles(line.from), 1, flows(line));
    add_multiple(angles(line.to), -1, flows(line));
  }
  std::ranges::fill(angles(grid_.network.reference), 0.0);
  for (const linalg::Ldl::Link& link : laplacian_.links()) {
    add_multiple(angles(link.row), -link.value, angles(link.column));
  }
  for (const Area& area : grid_.areas) {
    for (double& value : angles(area.area)) value *= laplacian_.inverse_pivots()[area.area];
  }
  for (const linalg::Ldl::Link& link : laplacian_.links() | std::views::reverse) {
    add_multiple(angles(link.column), -link.value, angles(link.row));
  }

  double misfit_mw = 0;
  for (const Line& line : grid_.lines) {
    const std::span<const double> flow = flows(line);
    const std::span<const double> from = angles(line.from);
    const std::span<const double> to = angles(line.to);
    for (std::size_t k = 0; k < flow.size(); ++k) {
      misfit_mw =
          std::max(misfit_mw, std::abs(flow[k] - line.susceptance_mw_per_rad * (from[k] - to[k])));
    }
  }
  return misfit_mw;
}

}  // namespace railwatt
