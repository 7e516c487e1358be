#include "io/time/calendar_date.hpp"

#include <array>
#include <span>
#include <string>

#include "model/limits.hpp"

namespace railwatt {
namespace {

namespace chrono = std::chrono;

// English, German, French and Italian. Any start of a name stands for it.
constexpr std::array<std::string_view, 12> months{" january januar jänner janvier gennaio",
                                                  " february februar février febbraio",
                                                  " march märz maerz mrz mars marzo",
                                                  " april avril aprile",
                                                  " may mai maggio",
                                                  " june juni juin giugno",
                                                  " july juli juillet luglio",
                                                  " august août agosto",
                                                  " september septembre settembre",
                                                  " october oktober octobre ottobre",
                                                  " november novembre",
                                                  " december dezember décembre dicembre"};
constexpr std::string_view weekdays =
    " monday tuesday wednesday thursday friday saturday sunday"
    " montag dienstag mittwoch donnerstag freitag samstag sonntag";

/// From 1; 0 for any other word.
int month_named(const std::string& word) {
  for (int k = 0; k < std::ssize(months) && word.size() >= 3; ++k) {
    if (months[k].find(' ' + word) != std::string_view::npos) return k + 1;
  }
  return 0;
}

void skip_weekday(Scanner& in) {
  Scanner ahead = in;
  const std::string word = ahead.word();
  if (word.size() < 2 || weekdays.find(' ' + word) == std::string_view::npos) return;
  while (ahead.skip_one_of("., ")) {
  }
  in = ahead;
}

/// A number, or a month's name.
struct Part {
  int value = 0;
  std::size_t digits = 0;
};

std::optional<Part> scan_part(Scanner& in) {
  if (!in.at_digit()) {
    const int month = month_named(in.word());
    return month > 0 ? std::optional(Part{month}) : std::nullopt;
  }
  const std::string_view digits = in.digits(4);
  if (digits.size() == 3 || in.at_digit()) return std::nullopt;
  for (const std::string_view ordinal : {"st", "nd", "rd", "th"}) in.skip(ordinal);
  return Part{value_of_digits(digits), digits.size()};
}

std::optional<WrittenDate> make_date(Part year, Part month, Part day, bool order_matters = false) {
  if (year.digits < 2 || month.digits > 2 || day.digits == 0 || day.digits > 2) return std::nullopt;
  if (year.digits == 2) year.value += year.value < limits::first_year % 100 ? 2000 : 1900;
  const auto date = chrono::year(year.value) / month.value / day.value;
  if (!date.ok() || !is_within_years(chrono::local_days(date))) return std::nullopt;
  return WrittenDate{chrono::local_days(date), order_matters};
}

/// 20240513, or in another order where that is no date.
std::optional<WrittenDate> compact_date(std::string_view digits, std::optional<DateOrder> order) {
  const auto part = [&](std::size_t from, std::size_t count) {
    return Part{value_of_digits(digits.substr(from, count)), count};
  };
  if (const auto date = make_date(part(0, 4), part(4, 2), part(6, 2))) return date;
  if (order == DateOrder::day_first) return make_date(part(4, 4), part(2, 2), part(0, 2));
  if (order == DateOrder::month_first) return make_date(part(4, 4), part(0, 2), part(2, 2));
  return std::nullopt;
}

}  // namespace

std::optional<DateOrder> date_order(std::string_view format) {
  const std::string letters = folded(format);
  if (letters.starts_with("%f")) return DateOrder::year_first;
  const std::size_t day = letters.find_first_of("de");
  const std::size_t month = letters.find_first_of("mb");
  const std::size_t year = letters.find('y');
  if (std::max({day, month, year}) == std::string::npos) return std::nullopt;
  if (year < day) return DateOrder::year_first;
  return day < month ? DateOrder::day_first : DateOrder::month_first;
}

std::optional<WrittenDate> scan_date(Scanner& in, std::optional<DateOrder> order) {
  skip_weekday(in);
  if (Scanner(in).digits().size() >= 8) return compact_date(in.digits(8), order);

  std::array<Part, 3> parts;
  char mark = ' ';
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (k == 1 && !in.done()) mark = in.rest.front();
    while (k > 0 && (in.skip_one_of("-./,") || in.skip_blanks())) {
    }
    const std::optional<Part> part = scan_part(in);
    if (!part) return std::nullopt;
    parts[k] = *part;
  }
  const auto [a, b, c] = parts;
  if (a.digits == 0) return make_date(c, a, b);
  if (b.digits > 0 && mark != '-' && mark != '.' && mark != '/') return std::nullopt;
  if (a.digits == 4 || order == DateOrder::year_first) return make_date(a, b, c);
  const bool order_matters = b.digits > 0 && mark != '.';
  return order == DateOrder::month_first && b.digits > 0 ? make_date(c, a, b, order_matters)
                                                         : make_date(c, b, a, order_matters);
}

bool is_within_years(chrono::local_seconds time) {
  return time >= chrono::local_days(chrono::year(limits::first_year) / 1 / 1) &&
         time < chrono::local_days(chrono::year(limits::last_year + 1) / 1 / 1);
}

}  // namespace railwatt
