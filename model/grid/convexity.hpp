#pragma once

// The relations between an item's series that keep its cost convex. `value` gives an input's value
// at one time. Each function says how the relation is broken, if it is; an unknown value breaks
// none.

#include <fmt/core.h>

#include <optional>
#include <string>

#include "model/assets/converter.hpp"
#include "model/assets/plant.hpp"

namespace railwatt {

template <class Value>
std::optional<std::string> nonconvexity(const Item& /*item*/, const Value& /*value*/) {
  return std::nullopt;
}

/// Buying and selling at once must not pay. Equal prices may differ by the rounding of an offset.
template <class Value>
std::optional<std::string> nonconvexity(const Converter& converter, const Value& value) {
  const double bought = value(converter.import_price);
  const double sold = value(converter.export_price);
  if (sold - bought > 1e-9 && value(converter.min_mw) < 0 && value(converter.committed) > 0) {
    return fmt::format("export_price ({:.9g}) is above import_price ({:.9g}) while it can export",
                       sold, bought);
  }
  return std::nullopt;
}

/// Nor must generating and pumping at once.
template <class Value>
std::optional<std::string> nonconvexity(const Plant& plant, const Value& value) {
  const double generating = value(plant.generation_cost);
  const double pumping = value(plant.pumping_cost);
  if (generating + pumping < -1e-9 && value(plant.generation_max_mw) > 0 &&
      value(plant.pumping_max_mw) > 0) {
    return fmt::format(
        "generation_cost ({:.9g}) plus pumping_cost ({:.9g}) is negative while it can do both",
        generating, pumping);
  }
  return std::nullopt;
}

}  // namespace railwatt
