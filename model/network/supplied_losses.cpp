#include "model/network/supplied_losses.hpp"

#include <algorithm>
#include <cmath>

namespace railwatt {

SuppliedLosses::SuppliedLosses(const Grid& grid, int stages, int scenarios)
    : grid_(grid),
      stages_(stages),
      scenarios_(scenarios),
      held_mw_(place(0, stages, 0)),
      own_mw_(held_mw_.size()),
      last_step_mw_(held_mw_.size()) {}

void SuppliedLosses::clear() {
  std::ranges::fill(held_mw_, 0.0);
  std::ranges::fill(last_step_mw_, 0.0);
}

void SuppliedLosses::shift() {
  std::shift_left(held_mw_.begin(), held_mw_.end(), static_cast<std::ptrdiff_t>(place(0, 1, 0)));
  std::ranges::fill(last_step_mw_, 0.0);
}

void SuppliedLosses::save(std::span<double> values) const {
  std::ranges::copy(held_mw_, values.begin());
}

std::span<const double> SuppliedLosses::restore(std::span<const double> values) {
  if (values.size() < held_mw_.size()) return {};
  const auto sane = [](double mw) { return std::abs(mw) < 1e6 ? mw : 0; };
  std::ranges::transform(values.first(held_mw_.size()), held_mw_.begin(), sane);
  return values.subspan(held_mw_.size());
}

/// The first stage is one for all scenarios, even where their flows differ in the last digits.
double SuppliedLosses::compare(const Fan& fan, const Plan& plan) {
  std::ranges::fill(own_mw_, 0.0);
  double largest_mw = 0;
  for (int t = 0; t < stages_; ++t) {
    for (int m = 0; m < scenarios_; ++m) {
      const ScenarioNode at(grid_, fan, t, t == 0 ? 0 : m);
      for (const Line& line : grid_.lines) {
        const double mw = line.loss_mw(grid_.network, plan(line, Line::flow, at));
        for (const int end : {line.from, line.to}) own_mw_[place(end, t, m)] += mw / 2;
      }
      for (const Converter& converter : grid_.converters) {
        own_mw_[place(converter.area, t, m)] +=
            converter.loss_mw(at, plan(converter, Converter::power, at));
      }
      double sum_mw = 0;
      for (const Area& area : grid_.areas) {
        const double mw = own_mw_[place(area.area, t, m)] - held_mw_[place(area.area, t, m)];
        largest_mw = std::max(largest_mw, std::abs(mw));
        sum_mw += mw;
      }
      largest_mw = std::max(largest_mw, std::abs(sum_mw));
    }
  }
  return largest_mw;
}

void SuppliedLosses::follow() {
  for (std::size_t k = 0; k < held_mw_.size(); ++k) {
    double step_mw = own_mw_[k] - held_mw_[k];
    const bool swings =
        step_mw * last_step_mw_[k] < 0 && std::abs(step_mw) > std::abs(last_step_mw_[k]) / 2;
    if (!std::isfinite(step_mw)) step_mw = 0;
    if (swings) step_mw /= 2;
    held_mw_[k] += last_step_mw_[k] = step_mw;
  }
}

}  // namespace railwatt
