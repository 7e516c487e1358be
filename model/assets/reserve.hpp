#pragma once

#include "model/grid/item.hpp"

namespace railwatt {

/// Power that its providers must keep in hand together, in every stage and scenario.
struct Reserve : Item {
  InputId up_mw;
  InputId down_mw;
  IdList providers;
  double duration_minutes = 15;

  // Found by complete().
  int area = 0;               ///< whose zone adds the headroom up
  std::vector<int> included;  ///< the first_quantity of each provider, ascending

  static constexpr std::string_view kind = "reserve";
  static constexpr std::string_view plural = "reserves";
  enum Quantity { up, down };  ///< the headroom that there is
  static constexpr std::array<std::string_view, 2> quantities{"up_mw", "down_mw"};

  static constexpr Constraint upward{"reserve", "MW", Priority::reserve, Timing::throughout,
                                     R"(reserve "{id}" is {size} short of upward headroom)"};
  static constexpr Constraint downward{"reserve", "MW", Priority::reserve, Timing::throughout,
                                       R"(reserve "{id}" is {size} short of downward headroom)"};

  static constexpr auto keys() {
    using enum Range;
    return std::to_array<Key<Reserve>>({
        {"up_mw", &Reserve::up_mw, nonnegative},
        {"down_mw", &Reserve::down_mw, nonnegative},
        {"providers", &Reserve::providers},
        {"duration_minutes", &Reserve::duration_minutes, positive},
    });
  }

  void complete(Grid& grid);
  void validate(const Grid& grid, const Faults& faults) const;
  void couple(Builder& builder) const;

 private:
  void formulate_direction(Builder& builder, Quantity direction) const;
};

struct Reserves {
  std::vector<Reserve> reserves;
};

}  // namespace railwatt
