#include "io/series/stamp_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/text/words.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

using Reading = std::vector<TimeSpan>;

/// Up to the first text that is no stamp.
Reading read_in(DateOrder order, std::span<const StampText> texts) {
  Reading spans;
  spans.reserve(texts.size());
  // A lone number among dates is a slip, not a count of days.
  const bool are_serial = !texts.empty() && !parse_time_span(texts.front().text, order);
  for (const StampText& text : texts) {
    std::optional<TimeSpan> span = parse_time_span(text.text, order);
    if (const auto serial = are_serial ? parse_serial_time(text.text) : std::nullopt)
      span = TimeSpan{*serial};
    if (!span) break;
    spans.push_back(*span);
  }
  return spans;
}

/// Whether no whole day lies between one stamp and the next.
bool joins_up(const Reading& spans) {
  std::vector<std::chrono::local_seconds> times;
  for (const TimeSpan& span : spans) {
    times.push_back(span.start.local);
    if (span.end) times.push_back(span.end->local);
  }
  std::ranges::sort(times);
  const auto lie_apart = [](auto a, auto b) { return b - a >= std::chrono::days(1); };
  return std::ranges::adjacent_find(times, lie_apart) == times.end();
}

/// The first stamp that two readings put on different days, or their size.
std::size_t first_difference(const Reading& a, const Reading& b) {
  const auto local = [](const TimeSpan& span) { return span.start.local; };
  return std::ranges::mismatch(a, b, {}, local, local).in1 - a.begin();
}

std::vector<Reading> possible_readings(std::span<const StampText> texts,
                                       std::optional<DateOrder> order) {
  std::vector<Reading> readings;
  readings.push_back(read_in(order.value_or(DateOrder::day_first), texts));
  const auto is_open = [](const TimeSpan& span) { return span.start.order_matters; };
  const bool is_complete = readings[0].size() == texts.size();
  if (order || (is_complete && std::ranges::none_of(readings[0], is_open))) return readings;
  readings.push_back(read_in(DateOrder::month_first, texts));
  if (texts.front().text.find('-') == 2) readings.push_back(read_in(DateOrder::year_first, texts));
  return readings;
}

}  // namespace

std::vector<TimeSpan> read_stamps(const CsvTable& table, std::span<const StampText> texts,
                                  std::optional<DateOrder> order) {
  std::vector<Reading> readings = possible_readings(texts, order);
  const std::size_t furthest = std::ranges::max_element(readings, {}, &Reading::size)->size();
  if (furthest < texts.size()) {
    throw InputError(table.located(
        texts[furthest].row,
        fmt::format("{} is not a date and time{} in the years {} to {}",
                    in_quotes(texts[furthest].text), order ? " as in date_format," : "",
                    limits::first_year, limits::last_year)));
  }
  std::erase_if(readings, [&](const Reading& reading) { return reading.size() < furthest; });
  if (readings.size() > 1 && std::ranges::any_of(readings, joins_up))
    std::erase_if(readings, [](const Reading& reading) { return !joins_up(reading); });
  for (const Reading& other : readings) {
    const std::size_t k = first_difference(readings.front(), other);
    if (k == texts.size()) continue;
    throw InputError(table.located(
        texts[k].row, fmt::format("the order of day and month in {} is ambiguous; set date_format "
                                  R"(to "%d/%m/%Y" or "%m/%d/%Y")",
                                  in_quotes(texts[k].text))));
  }
  return std::move(readings.front());
}

}  // namespace railwatt
