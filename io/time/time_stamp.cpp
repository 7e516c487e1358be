#include "io/time/time_stamp.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "io/text/number.hpp"

namespace railwatt {
namespace {

using namespace std::chrono_literals;
using std::chrono::hours;
using std::chrono::minutes;
using std::chrono::seconds;

constexpr auto zone_names = std::to_array<std::pair<std::string_view, hours>>({{"z", 0h},
                                                                               {"utc", 0h},
                                                                               {"gmt", 0h},
                                                                               {"wet", 0h},
                                                                               {"west", 1h},
                                                                               {"bst", 1h},
                                                                               {"cet", 1h},
                                                                               {"mez", 1h},
                                                                               {"cest", 2h},
                                                                               {"mesz", 2h},
                                                                               {"eet", 2h},
                                                                               {"eest", 3h}});

/// +02:00, -0500 or +1
std::optional<seconds> scan_signed_offset(Scanner& in) {
  const bool west = in.skip("-");
  if ((!west && !in.skip("+")) || !in.at_digit()) return std::nullopt;
  const hours hour(value_of_digits(in.digits(2)));
  in.skip(":");
  const minutes minute(value_of_digits(in.digits(2)));
  if (hour > 14h || minute >= 60min) return std::nullopt;
  return west ? -(hour + minute) : hour + minute;
}

/// Leaves `in` as it is where there is none.
std::optional<seconds> scan_offset(Scanner& in) {
  Scanner ahead = in;
  const bool bracketed = ahead.skip_one_of("([");
  const std::string name = ahead.word();
  const auto* const zone = std::ranges::find(zone_names, name, [](auto z) { return z.first; });
  std::optional<seconds> offset;
  if (zone != zone_names.end()) offset = zone->second;
  if (name.empty() || ((name == "utc" || name == "gmt") && Scanner(ahead).skip_one_of("+-")))
    offset = scan_signed_offset(ahead);
  if (!offset || (bracketed && !ahead.skip_one_of(")]"))) return std::nullopt;
  in = ahead;
  return offset;
}

struct Clock {
  seconds time{};
  int pass = 0;
  bool has_seconds = false;
};

/// The A or B of the hour that occurs twice.
void scan_pass(Scanner& in, Clock& clock) {
  Scanner ahead = in;
  ahead.skip_blanks();
  const std::string letter = ahead.word();
  if (letter != "a" && letter != "b") return;
  clock.pass = letter == "a" ? 1 : 2;
  in = ahead;
}

/// Applies an AM or PM that follows. False if the hour does not fit it.
bool scan_half_day(Scanner& in, hours& hour) {
  Scanner ahead = in;
  ahead.skip_blanks();
  const bool afternoon = ahead.skip_one_of("Pp");
  if (!afternoon && !ahead.skip_one_of("Aa")) return true;
  ahead.skip(".");
  if (!ahead.skip_one_of("Mm")) return true;
  ahead.skip(".");
  in = ahead;
  const bool fits = hour <= 12h;
  hour = hour % 12 + (afternoon ? 12h : 0h);
  return fits;
}

/// 14:00, 2:00:00.000 PM, 2A:00, 14.00, 14h00, 140000 or 14; up to 24:00.
std::optional<Clock> scan_clock(Scanner& in) {
  if (!in.at_digit() || Scanner(in).digits().size() == 3) return std::nullopt;
  Clock clock;
  hours hour(value_of_digits(in.digits(2)));
  if (Scanner(in).skip_one_of("ABab")) scan_pass(in, clock);
  std::array<int, 2> sixtieths{};
  for (std::size_t k = 0; k < 2 && (in.skip_one_of(":.h") || in.at_digit()); ++k) {
    const std::string_view digits = in.digits(2);
    sixtieths[k] = value_of_digits(digits);
    if (digits.size() != 2 || sixtieths[k] >= 60) return std::nullopt;
    clock.has_seconds = k == 1;
  }
  if (clock.has_seconds && in.skip_one_of(".,") && in.digits() >= "5") ++sixtieths[1];
  if (!scan_half_day(in, hour)) return std::nullopt;
  scan_pass(in, clock);
  in.skip(" Uhr");
  clock.time = hour + minutes(sixtieths[0]) + seconds(sixtieths[1]);
  return clock.time <= 24h ? std::optional(clock) : std::nullopt;
}

/// The time of day and its offset. `iso` tells that a T has led to it.
bool scan_time_of_day(Scanner& in, bool iso, TimeStamp& stamp) {
  const std::optional<Clock> clock = scan_clock(in);
  if (!clock) return false;
  stamp.local += clock->time;
  stamp.pass = clock->pass;
  stamp.has_clock = true;
  stamp.ends_day = clock->time == 24h;
  // The dash in 04:00-05:00 makes an interval; in T04:00-05:00 and 04:00:00-05:00, an offset.
  if (in.rest.starts_with('-') && !iso && !clock->has_seconds) return true;
  in.skip_blanks();
  Scanner ahead = in;
  stamp.offset = scan_offset(ahead);
  // No offset goes on like the interval's end in 04:00:00-05:00:00 or 04:00:00-05.06.2024 05:00:00.
  if (ahead.at_digit() || Scanner(ahead).skip_one_of(":.")) stamp.offset.reset();
  if (stamp.offset) in = ahead;
  if (stamp.offset && in.skip("[") && in.rest.ends_with(']')) in.rest = {};  // [Europe/Berlin]
  return true;
}

std::optional<TimeStamp> scan_stamp(Scanner& in, std::optional<DateOrder> order) {
  const std::optional<WrittenDate> date = scan_date(in, order);
  if (!date) return std::nullopt;
  TimeStamp stamp{.local = date->day, .order_matters = date->order_matters};
  Scanner ahead = in;
  const bool iso = ahead.skip_one_of("Tt");
  while (ahead.skip_one_of(",_-") || ahead.skip_blanks() || ahead.skip("at ")) {
  }
  const bool date_follows = in.rest.starts_with(" - ") && !is_time_of_day(ahead.rest);
  if (!ahead.at_digit() || date_follows) return stamp;
  in = ahead;
  return scan_time_of_day(in, iso, stamp) ? std::optional(stamp) : std::nullopt;
}

bool skip_interval_mark(Scanner& in) {
  in.skip_blanks();
  const bool found = in.skip_one_of("-/") || in.skip("–") || in.skip("to ") || in.skip("bis ");
  in.skip_blanks();
  return found;
}

/// A whole stamp, or the next time that the clock shows a time of day.
std::optional<TimeStamp> parse_end(const Scanner& in, const TimeStamp& start,
                                   std::optional<DateOrder> order) {
  Scanner whole = in;
  if (auto end = scan_stamp(whole, order); end && whole.done()) return end;
  Scanner clock = in;
  TimeStamp end{.local = std::chrono::floor<std::chrono::days>(start.local)};
  if (!scan_time_of_day(clock, false, end) || !clock.done()) return std::nullopt;
  if (end.local <= start.local) end.local += 24h;
  return end;
}

/// 00 - 01, 9-10 or 23 - 00
bool is_range_of_one_hour(Scanner in) {
  const std::string_view from = in.digits(2);
  if (from.empty() || !skip_interval_mark(in)) return false;
  const std::string_view to = in.digits(2);
  return !to.empty() && in.done() && value_of_digits(from) < 24 &&
         (value_of_digits(from) + 1) % 24 == value_of_digits(to) % 24;
}

}  // namespace

std::optional<TimeSpan> parse_time_span(std::string_view text, std::optional<DateOrder> order) {
  Scanner in{trimmed(text)};
  std::optional<TimeStamp> start = scan_stamp(in, order);
  if (!start) return std::nullopt;
  if (in.done()) return TimeSpan{*start};
  const auto end = skip_interval_mark(in) ? parse_end(in, *start, order) : std::nullopt;
  if (!end) return std::nullopt;
  // An offset after the interval is its start's too, unless the clocks may have changed within it.
  const seconds length = end->local - start->local;
  if (!start->offset && ((length > 0s && length <= 1h) || end->offset == 0s))
    start->offset = end->offset;
  return TimeSpan{*start, end};
}

std::optional<TimeStamp> parse_serial_time(std::string_view text) {
  const double count = parse_number(text, '.').value_or(parse_number(text, ',').value_or(0));
  if (count < spreadsheet_days_to_1970 || count > 1e13 || (count > 1e5 && count < 1e9))
    return std::nullopt;
  TimeStamp stamp{.has_clock = true};
  if (count >= 1e9) {
    stamp.local += seconds(std::llround(count < 1e11 ? count : count / 1000));
    stamp.offset = 0s;
  } else {
    stamp.local += minutes(std::llround((count - spreadsheet_days_to_1970) * 24 * 60));
  }
  return is_within_years(stamp.local) ? std::optional(stamp) : std::nullopt;
}

std::optional<minutes> parse_day_fraction(std::string_view text) {
  const double days = parse_number(text, '.').value_or(parse_number(text, ',').value_or(-1));
  if (days < 0 || days > 1 || !Scanner{text}.at_digit()) return std::nullopt;
  return minutes(std::llround(days * 24 * 60));
}

bool is_time_of_day(std::string_view text) {
  Scanner in{text};
  TimeStamp stamp;
  if (text.substr(0, 4).find(':') == std::string_view::npos) return is_range_of_one_hour(in);
  if (!scan_time_of_day(in, false, stamp)) return false;
  return in.done() || (skip_interval_mark(in) && scan_time_of_day(in, false, stamp) && in.done());
}

std::optional<seconds> parse_offset(std::string_view text) {
  Scanner in{text};
  const std::optional<seconds> offset = scan_offset(in);
  return in.done() ? offset : std::nullopt;
}

}  // namespace railwatt
