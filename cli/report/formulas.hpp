#pragma once

// What the report's curves are made of. A formula refers to the series and the items it is given.

#include <algorithm>
#include <span>

#include "cli/report/time_series.hpp"

namespace railwatt::cli {

template <class Items, class Term>
[[nodiscard]] Formula sum_over(const Items& items, Term term) {
  return [all = std::span(items), term](Place at) {
    double sum = 0;
    for (const auto& item : all) sum += term(item, at);
    return sum;
  };
}

/// Of a quantity, over a vector or span of items.
template <class Items>
[[nodiscard]] Formula total(const TimeSeries& series, const Items& items,
                            typename Items::value_type::Quantity which) {
  return sum_over(items,
                  [&series, which](const auto& item, Place at) { return series(item, which, at); });
}

/// Of an input. It is unknown unless every item has it.
template <class Items, class Kind>
[[nodiscard]] Formula total(const TimeSeries& series, const Items& items, InputId Kind::* input) {
  return sum_over(items,
                  [&series, input](const Kind& item, Place at) { return series(item.*input, at); });
}

[[nodiscard]] inline Formula divided(const Formula& formula, std::size_t count) {
  return [formula, count](Place at) { return formula(at) / static_cast<double>(count); };
}

[[nodiscard]] inline Formula difference(const Formula& one, const Formula& other) {
  return [one, other](Place at) { return one(at) - other(at); };
}

/// Import for a `sign` of 1, export for -1. Neither is negative.
[[nodiscard]] inline Formula exchange(const TimeSeries& series, const Grid& grid, double sign) {
  return sum_over(grid.converters, [&series, sign](const Converter& converter, Place at) {
    return std::max(sign * series(converter, Converter::power, at), 0.0);
  });
}

/// The highest nodal price for a `sign` of 1, the lowest for -1.
[[nodiscard]] inline Formula extreme_price(const TimeSeries& series, const Grid& grid,
                                           double sign) {
  return [&series, &grid, sign](Place at) {
    double most = -engine::infinity;
    for (const Area& area : grid.areas) most = std::max(most, sign * series(area, Area::price, at));
    return sign * most;
  };
}

}  // namespace railwatt::cli
