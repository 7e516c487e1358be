#pragma once

#include <chrono>
#include <optional>
#include <string_view>

#include "io/text/scanner.hpp"

namespace railwatt {

/// The order of a date's numbers, where neither a month's name nor a leading year tells it.
enum class DateOrder { day_first, month_first, year_first };

/// The order in a format such as "%m/%d/%Y %H:%M" or "DD.MM.YYYY", if it has day, month and year.
[[nodiscard]] std::optional<DateOrder> date_order(std::string_view format);

struct WrittenDate {
  std::chrono::local_days day{};
  bool order_matters = false;  ///< like 01/02/2024, it is written in several orders
};

/// Takes a date within the years of limits.hpp. Without `order`, the day comes first.
[[nodiscard]] std::optional<WrittenDate> scan_date(Scanner& in, std::optional<DateOrder> order);

[[nodiscard]] bool is_within_years(std::chrono::local_seconds time);

}  // namespace railwatt
