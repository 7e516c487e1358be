#include "model/grid/billing.hpp"

namespace railwatt {
namespace {

int billing_period(const Costs& costs, Time time) {
  if (costs.billing == Billing::horizon) return 0;
  const auto day = std::chrono::floor<std::chrono::days>(time + costs.calendar.offset(time));
  if (costs.billing == Billing::day) return static_cast<int>(day.time_since_epoch().count());
  const std::chrono::year_month_day date(day);
  const int year = static_cast<int>(date.year());
  if (costs.billing == Billing::year) return year;
  return 12 * year + static_cast<int>(static_cast<unsigned>(date.month()));
}

}  // namespace

int billing_periods_between(const Costs& costs, Time earlier, Time later) {
  return billing_period(costs, later) - billing_period(costs, earlier);
}

int most_billing_periods(const Costs& costs, int stages) {
  if (costs.billing == Billing::horizon) return 1;
  const int days = costs.billing == Billing::day ? 1 : costs.billing == Billing::month ? 28 : 365;
  const int shortest = 96 * days - 8;  // a clock may be put forward by up to two hours
  return 1 + (stages - 1 + shortest - 1) / shortest;
}

}  // namespace railwatt
