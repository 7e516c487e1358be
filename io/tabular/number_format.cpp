#include "io/tabular/number_format.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/tabular/sheet.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "io/time/time_stamp.hpp"
#include "model/time.hpp"

namespace railwatt {

NumberFormat builtin_format(int id) {
  if ((id >= 14 && id <= 17) || (id >= 27 && id <= 31) || (id >= 50 && id <= 58))
    return NumberFormat::date;
  if ((id >= 18 && id <= 21) || id == 45 || id == 47) return NumberFormat::time_of_day;
  if (id == 22) return NumberFormat::date_and_time;
  return id == 46 ? NumberFormat::elapsed_time : NumberFormat::plain;
}

NumberFormat coded_format(std::string_view code) {
  const std::string text = folded(code);
  if (text.find("[h") != std::string::npos) return NumberFormat::elapsed_time;
  std::string signs;  // without literal text, colours and locales
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (text[k] == '"' || text[k] == '[')
      k = std::min(text.find(text[k] == '"' ? '"' : ']', k + 1), text.size());
    else if (text[k] == '\\' || text[k] == '_' || text[k] == '*')
      ++k;
    else
      signs += text[k];
  }
  const auto has = [&](const char* any) { return signs.find_first_of(any) != std::string::npos; };
  if (has("#?") || signs.starts_with('0') || signs.starts_with("standard"))
    return NumberFormat::plain;
  if (has("dy")) return has("h") ? NumberFormat::date_and_time : NumberFormat::date;
  return has("h") ? NumberFormat::time_of_day : NumberFormat::plain;
}

std::string formatted_number(std::string_view stored, NumberFormat format, bool counts_from_1904) {
  constexpr double days_to_1904 = 1'462;
  constexpr double most_days = 100'000;
  constexpr std::int64_t day_seconds = 86'400;
  const double days = format == NumberFormat::plain ? -1 : parse_number(stored, '.').value_or(-1);
  if (days < 0 || days > most_days) return with_evident_point(stored);

  const double since_1970 = days + (counts_from_1904 ? days_to_1904 : 0) - spreadsheet_days_to_1970;
  if (since_1970 >= 0) {
    const std::int64_t seconds = std::llround(since_1970 * day_seconds);
    const std::string stamp = TimeZone().iso(Time(std::chrono::seconds(seconds)));
    if (format == NumberFormat::date && seconds % day_seconds == 0) return stamp.substr(0, 10);
    return stamp.substr(0, 10) + ' ' + stamp.substr(11, 8);
  }
  // A value in a column that has the format of a date by mistake is still a value.
  const bool shows_date = format == NumberFormat::date || format == NumberFormat::date_and_time;
  if (shows_date && days > 1) return with_evident_point(stored);
  std::int64_t seconds = std::llround(days * day_seconds);
  if (format != NumberFormat::elapsed_time) seconds %= day_seconds;
  return fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

}  // namespace railwatt
