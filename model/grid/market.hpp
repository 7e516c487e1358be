#pragma once

#include "model/grid/settings.hpp"

namespace railwatt {

/// Stages, counted from the instant.
struct StageRange {
  int begin = 0;
  int end = 0;

  [[nodiscard]] int size() const { return end - begin; }
  [[nodiscard]] bool holds(int stage) const { return begin <= stage && stage < end; }
};

/// A settlement period. It may have begun before the instant, and may outlast the horizon.
struct Period : StageRange {
  bool binds = false;    ///< for a converter's own schedule: closed, and covered or prorated
  bool is_open = false;  ///< for trades. Without gate closure, that is until it begins
};

/// The k-th period from the one that holds `now`.
[[nodiscard]] Period settlement_period(const Market& market, Time now, int stages, int k);

/// By how many periods the one that holds `later` follows the one that holds `earlier`.
[[nodiscard]] std::int64_t periods_between(const Market& market, Time earlier, Time later);

/// The period that is open now and closed at the next instant, as the k of settlement_period(); -1
/// if there is none.
[[nodiscard]] int closing_period(const Market& market, Time now);

/// The most periods from the present one on that are closed, at any instant.
[[nodiscard]] int most_closed_periods(const Market& market);

/// The most periods that begin at or before `stage`, at any instant.
[[nodiscard]] int most_periods_until(const Market& market, int stage);

/// The most periods that can bind at any instant.
[[nodiscard]] int most_binding_periods(const Market& market, int stages);

/// The stages from which the k-th period is taken, at one instant or another.
[[nodiscard]] StageRange possible_stages(const Market& market, int stages, int k);

/// The share of what remains of a period that the horizon covers.
[[nodiscard]] double covered_share(StageRange period, int stages);

}  // namespace railwatt
