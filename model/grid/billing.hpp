#pragma once

// The calendar periods in which a peak is charged once.

#include "model/grid/settings.hpp"

namespace railwatt {

/// By how many billing periods the one that holds `later` follows the one that holds `earlier`.
/// With Billing::horizon all time is one period.
[[nodiscard]] int billing_periods_between(const Costs& costs, Time earlier, Time later);

/// The most billing periods that so many stages can touch.
[[nodiscard]] int most_billing_periods(const Costs& costs, int stages);

}  // namespace railwatt
