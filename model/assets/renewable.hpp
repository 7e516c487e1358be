#pragma once

#include <array>

#include "model/item.hpp"

namespace railwatt {

struct Renewable : Asset {
  InputId available_mw;
  double curtailment_cost = 0;

  static constexpr std::string_view kind = "renewable";
  enum Quantity { power };
  static constexpr std::array<std::string_view, 1> quantities{"power_mw"};

  static constexpr auto keys() {
    using enum Range;
    return std::to_array<Key<Renewable>>({
        {"available_mw", &Renewable::available_mw, nonnegative, Need::required, Role::measured},
        {"curtailment_cost", &Renewable::curtailment_cost, nonnegative},
    });
  }
};

}  // namespace railwatt
