#include "model/time.hpp"

#include <fmt/core.h>

#include <cstdlib>

namespace railwatt {
namespace {

std::string to_the_minute(Time local, char separator) {
  const auto midnight = std::chrono::floor<std::chrono::days>(local);
  const std::chrono::year_month_day date(midnight);
  const std::chrono::hh_mm_ss clock(local - midnight);
  return fmt::format("{:04}-{:02}-{:02}{}{:02}:{:02}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     separator, clock.hours().count(), clock.minutes().count());
}

}  // namespace

std::string TimeZone::iso(Time time) const {
  const std::chrono::seconds shift = offset(time);
  const Time local = time + shift;
  const auto second = local - std::chrono::floor<std::chrono::minutes>(local);
  const auto minutes = std::abs(shift.count()) / 60;
  return fmt::format("{}:{:02}{}{:02}:{:02}", to_the_minute(local, 'T'), second.count(),
                     shift.count() < 0 ? '-' : '+', minutes / 60, minutes % 60);
}

std::string TimeZone::readable(Time time) const {
  return to_the_minute(time + offset(time), ' ');
}

}  // namespace railwatt
