#pragma once

#include <chrono>
#include <optional>
#include <string_view>

#include "io/time/calendar_date.hpp"

namespace railwatt {

/// A date and time of day as they are written.
struct TimeStamp {
  std::chrono::local_seconds local{};
  std::optional<std::chrono::seconds> offset;  ///< from UTC
  /// Of the hour that occurs twice: 1 if it is written 2A, 2 if 2B, else 0.
  int pass = 0;
  bool has_clock = false;
  bool ends_day = false;       ///< it is written 24:00
  bool order_matters = false;  ///< its date, like 01/02/2024, is written in several orders
};

/// A time stamp, or an interval such as "13.05.2024 14:00 - 14:15".
struct TimeSpan {
  TimeStamp start;
  std::optional<TimeStamp> end;
};

/// Reads ISO 8601, 13.05.2024 14:00, 5/13/24 2:00 PM, May 13, 2024 2:00 PM (CEST) and their like,
/// within the years of limits.hpp. Without `order`, the day comes first.
[[nodiscard]] std::optional<TimeSpan> parse_time_span(std::string_view text,
                                                      std::optional<DateOrder> order = {});

/// Spreadsheets count days from 30 December 1899.
inline constexpr double spreadsheet_days_to_1970 = 25'569;

/// Reads Unix seconds or milliseconds, or a spreadsheet's count of days, which is local.
[[nodiscard]] std::optional<TimeStamp> parse_serial_time(std::string_view text);

/// Reads a spreadsheet's time of day, from 0 to 1.
[[nodiscard]] std::optional<std::chrono::minutes> parse_day_fraction(std::string_view text);

/// Whether the text is a time of day without a date, or an interval of two, such as 14 - 15.
[[nodiscard]] bool is_time_of_day(std::string_view text);

/// The offset from UTC that "Z", "+02:00", "UTC+1" or "CEST" stands for.
[[nodiscard]] std::optional<std::chrono::seconds> parse_offset(std::string_view text);

}  // namespace railwatt
