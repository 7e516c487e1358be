#include "io/series/resample.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/series/steps.hpp"
#include "model/series.hpp"

namespace railwatt {
namespace {

using namespace std::chrono_literals;
using QuarterHour = std::chrono::duration<std::int64_t, std::ratio<stage_length.count()>>;

double share(std::chrono::seconds part, std::chrono::seconds whole) {
  return static_cast<double>(part.count()) / static_cast<double>(whole.count());
}

bool starts_sparse_hour(std::span<const Interval> rest) {
  if (rest.size() < 4 || std::isnan(rest[0].value) || rest[0].begin.time_since_epoch() % 1h != 0s)
    return false;
  for (int k = 1; k < 4; ++k) {
    if (!rest[k].is_blank || rest[k].begin != rest[0].begin + k * stage_length) return false;
  }
  return true;
}

/// The hours in a row that start at the first interval and are given in that way.
std::size_t sparse_hours(std::span<const Interval> rest) {
  std::size_t hours = 0;
  while (starts_sparse_hour(rest.subspan(4 * hours))) ++hours;
  return hours;
}

}  // namespace

void join_hours(std::vector<Interval>& intervals) {
  const auto is_off_the_hour = [](const Interval& interval) {
    return !std::isnan(interval.value) && interval.begin.time_since_epoch() % 1h != 0s;
  };
  const std::span<const Interval> all = intervals;
  const std::size_t first_finer = std::ranges::find_if(all, is_off_the_hour) - all.begin();
  const bool starts_hourly =
      first_finer == all.size() ||
      std::ranges::count_if(all.first(first_finer), [](auto i) { return !i.is_blank; }) > 2;
  if (std::ranges::none_of(all, &Interval::is_blank)) return;

  std::vector<Interval> joined;
  for (std::size_t k = 0; k < all.size();) {
    std::size_t hours = sparse_hours(all.subspan(k));
    if (hours < least_run && !(starts_hourly && k < first_finer)) hours = 0;
    if (hours == 0) joined.push_back(all[k++]);
    for (; hours > 0; --hours, k += 4)
      joined.push_back({all[k].begin, std::min(all[k + 3].end, all[k].begin + 1h), all[k].value});
  }
  intervals = std::move(joined);
}

QuarterHours quarter_hours(Time begin, Time end) {
  const Time first = std::chrono::floor<QuarterHour>(begin);
  return {first, std::chrono::ceil<QuarterHour>(end - first).count()};
}

std::vector<double> means_of(std::span<const Interval> intervals, QuarterHours grid) {
  std::vector<double> means(grid.count);
  std::vector<std::chrono::seconds> covered(grid.count);
  for (const Interval& interval : intervals) {
    for (Time from = interval.begin; from < interval.end;) {
      const auto k = (from - grid.first) / stage_length;
      const Time to = std::min(interval.end, grid.first + (k + 1) * stage_length);
      // A running mean keeps equal values exact, as a switch that is 1 throughout needs.
      covered[k] += to - from;
      means[k] += (interval.value - means[k]) * share(to - from, covered[k]);
      from = to;
    }
  }
  for (std::size_t k = 0; k < means.size(); ++k) {
    if (covered[k] < stage_length) means[k] = unknown;
  }
  return means;
}

std::vector<double> levels_of(std::span<const Interval> intervals, QuarterHours grid, bool bridge) {
  std::vector<double> levels(grid.count + 1, unknown);
  while (!intervals.empty() && intervals.back().is_blank)
    intervals = intervals.first(intervals.size() - 1);
  for (std::size_t n = 0; n < intervals.size(); ++n) {
    const Interval& interval = intervals[n];
    const Interval next = n + 1 < intervals.size()
                              ? intervals[n + 1]
                              : Interval{interval.end, interval.end, interval.value};
    const Time last = bridge || next.begin == interval.end ? next.begin : interval.begin;
    for (Time time = std::chrono::ceil<QuarterHour>(interval.begin); time <= last;
         time += stage_length) {
      const double way = share(time - interval.begin, next.begin - interval.begin);
      levels[(time - grid.first) / stage_length] =
          time == interval.begin ? interval.value
                                 : interval.value + way * (next.value - interval.value);
    }
  }
  return levels;
}

}  // namespace railwatt
