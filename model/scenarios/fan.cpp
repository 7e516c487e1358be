#include "model/scenarios/fan.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace railwatt {

Fan::Fan(const Grid& grid, int stages, int scenarios)
    : probabilities(scenarios, 1.0 / scenarios), stages_(stages) {
  for (int m = 0; m < scenarios; ++m) names.push_back(fmt::format("s{}", m));
  const std::size_t span = stages + 2 * overhang;
  std::size_t size = 0;
  for (const Input& input : grid.inputs) {
    slots_.push_back({.first = size, .width = input.uncertain ? probabilities.size() : 1});
    size += span * slots_.back().width;
  }
  values_.reserve(size);
  for (std::size_t k = 0; k < slots_.size(); ++k) {
    const Series& series = grid.inputs[k].series;
    values_.insert(values_.end(), span * slots_[k].width, series.samples ? unknown : series.offset);
  }
}

double Fan::largest(InputId id) const {
  const double* const values = values_.data();
  return *std::max_element(values + place(id, 0, 0), values + place(id, stages_, 0));
}

void Fan::set(InputId id, int stage, double value) {
  std::fill_n(&values_[place(id, stage, 0)], slots_[id.index].width, value);
}

}  // namespace railwatt
