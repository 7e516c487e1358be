#include "io/series/time_axis.hpp"

#include <algorithm>
#include <set>

#include "io/series/steps.hpp"
#include "io/time/time_zone.hpp"

namespace railwatt {
namespace {

using namespace std::chrono_literals;
using std::chrono::seconds;

void put_oldest_first(std::vector<StampedRow>& rows) {
  int rises = 0;
  for (std::size_t k = 1; k < rows.size(); ++k) {
    const seconds change = rows[k].span.start.local - rows[k - 1].span.start.local;
    if (change != 0s) rises += change > 0s ? 1 : -1;
  }
  if (rises < 0) std::ranges::reverse(rows);
}

/// Loggers stamp a value a moment early or late. That matters only where steps are short.
void round_to_minutes(std::vector<StampedRow>& rows) {
  const auto are_close = [](const StampedRow& a, const StampedRow& b) {
    const seconds distance = std::chrono::abs(a.span.start.local - b.span.start.local);
    return distance > 0s && distance < 4min;
  };
  if (std::ranges::adjacent_find(rows, are_close) != rows.end()) return;
  for (StampedRow& row : rows)
    row.span.start.local = std::chrono::round<std::chrono::minutes>(row.span.start.local);
}

void move_closing_midnights(std::vector<StampedRow>& rows) {
  const auto time = [&](std::size_t k) { return rows[k].span.start.local; };
  for (std::size_t k = 2; k < rows.size(); ++k) {
    const seconds step = time(k - 1) - time(k - 2);
    const auto midnight = time(k - 1) + step;
    if (step < 1min || step >= 12h || midnight.time_since_epoch() % 24h != 0s || rows[k].span.end)
      continue;
    // The rows of another series may start the same day again.
    const bool starts_again = k + 1 < rows.size() && time(k + 1) == time(k) + step;
    const bool is_last_minute = step > 1min && time(k) == midnight - 1min;
    if (!is_last_minute && (time(k) != midnight - 24h || starts_again)) continue;
    rows[k].span.start.local = midnight;
    rows[k].span.start.ends_day = true;
  }
}

/// A stamp in the hour that occurs twice belongs to the second pass if it has been seen before, or
/// if the stamps have gone back.
class RepeatedHour {
 public:
  Time choose(const Occurrences& times) {
    if (times.first == times.last) return times.first;
    if (std::chrono::abs(times.first - previous_) > 24h)
      has_gone_back_ = false;
    else if (times.first < previous_)
      has_gone_back_ = true;
    previous_ = times.first;
    const bool is_new = seen_.insert(times.first).second;
    return is_new && !has_gone_back_ ? times.first : times.last;
  }

 private:
  std::set<Time> seen_;
  Time previous_{};
  bool has_gone_back_ = false;
};

/// `begin` itself if the row has no end that makes sense.
Time written_end(const TimeSpan& span, Time begin, const TimeZone& zone) {
  if (!span.end || !span.start.has_clock) return begin;
  seconds length = span.end->local - span.start.local;
  if (length > 1h) length = occurrences(zone, *span.end).first - begin;
  // 00:14 and 00:14:59 name the last minute or second within the interval.
  if (length > 1min && length % 1min == 59s) length += 1s;
  if (length > 5min && length % 5min == 4min) length += 1min;
  return begin + std::max(length, 0s);
}

}  // namespace

void tidy_stamps(std::vector<StampedRow>& rows) {
  put_oldest_first(rows);
  round_to_minutes(rows);
  move_closing_midnights(rows);
}

TimeAxis make_time_axis(const std::vector<StampedRow>& rows, Stamps stamps, const TimeZone& zone) {
  TimeAxis axis;
  RepeatedHour repeated_hour;
  std::vector<RowSpan> skipped;
  for (const auto& [row, span, content] : rows) {
    const Occurrences times = occurrences(zone, span.start);
    const Time begin = repeated_hour.choose(times);
    const TimeZone& end_zone =
        span.end && span.start.offset ? fixed_time_zone(*span.start.offset) : zone;
    (times.skipped ? skipped : axis.spans)
        .push_back({row, begin, written_end(span, begin, end_zone)});
  }
  std::ranges::stable_sort(axis.spans, {}, &RowSpan::begin);

  // Some files call the hour after the jump 02:00 rather than 03:00.
  std::erase_if(skipped, [&](const RowSpan& span) {
    const bool is_taken = std::ranges::binary_search(axis.spans, span.begin, {}, &RowSpan::begin);
    if (is_taken) axis.skipped.push_back(span);
    return is_taken;
  });
  axis.spans.insert(axis.spans.end(), skipped.begin(), skipped.end());
  if (!skipped.empty()) std::ranges::stable_sort(axis.spans, {}, &RowSpan::begin);

  const auto has_clock = [](const StampedRow& row) { return row.span.start.has_clock; };
  set_lengths(axis, stamps, zone, std::ranges::any_of(rows, has_clock) ? stage_length : 24h);
  return axis;
}

}  // namespace railwatt
