#include "io/series/steps.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include "io/time/time_zone.hpp"

namespace railwatt {
namespace {

using namespace std::chrono_literals;
using std::chrono::seconds;

std::optional<seconds> run_at(std::span<const seconds> distances, std::size_t k) {
  if (k + least_run > distances.size()) return std::nullopt;
  const auto run = distances.subspan(k, least_run);
  return std::ranges::count(run, run.front()) == least_run ? std::optional(run.front())
                                                           : std::nullopt;
}

std::optional<seconds> first_run(std::span<const seconds> distances) {
  for (std::size_t k = 0; k < distances.size(); ++k) {
    if (const auto step = run_at(distances, k)) return step;
  }
  return std::nullopt;
}

/// For a file that is too short or too uneven to have a run.
seconds usual_distance(std::vector<seconds> distances) {
  std::ranges::sort(distances);
  const seconds median = distances[(distances.size() - 1) / 2];
  return median % distances.front() == 0s ? distances.front() : median;
}

/// One step later, or earlier if `direction` is -1.
Time stepped(Time time, seconds step, int direction, const TimeZone& zone) {
  if (step < 23h) return time + direction * step;
  const auto local = local_time(zone, time);
  const auto day = std::chrono::floor<std::chrono::days>(local);
  const std::chrono::year_month_day date(day);
  const auto days = std::chrono::round<std::chrono::days>(step);
  const bool is_month =
      days.count() >= 28 && days.count() <= 31 && date.day() == std::chrono::day(1);
  const auto next_day = is_month ? std::chrono::local_days(date + std::chrono::months(direction))
                                 : day + direction * days;
  return occurrences(zone, next_day + (local - day)).first;
}

template <class AfterStep>
void set_ends(TimeAxis& axis, const AfterStep& after_step, seconds lone_step) {
  std::vector<seconds> distances;  // from each stamp to the next other one
  for (std::size_t k = 1; k < axis.spans.size(); ++k) {
    if (const seconds d = axis.spans[k].begin - axis.spans[k - 1].begin; d > 0s)
      distances.push_back(d);
  }
  const std::optional<seconds> run = first_run(distances);
  axis.is_regular = run.has_value();
  seconds step = distances.empty() ? lone_step : run ? *run : usual_distance(distances);

  std::size_t stamp = 0;
  for (auto span = axis.spans.begin(); span != axis.spans.end(); ++stamp) {
    const Time begin = span->begin;
    step = run_at(distances, stamp).value_or(step);
    const bool is_written = span->end > begin;
    Time end = is_written ? span->end : after_step(begin, step);
    if (stamp < distances.size()) {
      // Less than half a step cannot be a missing row.
      const Time next = begin + distances[stamp];
      if (next < end || (!is_written && 2 * (next - end) < step)) end = next;
    } else if (!is_written && stamp > 1 && distances[stamp - 1] == distances[stamp - 2]) {
      end = std::min(end, after_step(begin, distances[stamp - 1]));
    }
    for (; span != axis.spans.end() && span->begin == begin; ++span) span->end = end;
  }
}

Time mirrored(Time time) {
  return Time(-time.time_since_epoch());
}

void mirror(std::vector<RowSpan>& spans) {
  std::ranges::reverse(spans);
  for (RowSpan& span : spans) span = {span.row, mirrored(span.end), mirrored(span.begin)};
}

}  // namespace

void set_lengths(TimeAxis& axis, Stamps stamps, const TimeZone& zone, seconds lone_step) {
  const auto later = [&](Time time, seconds step) { return stepped(time, step, 1, zone); };
  const auto earlier = [&](Time time, seconds step) {
    return mirrored(stepped(mirrored(time), step, -1, zone));
  };
  if (stamps == Stamps::start) {
    set_ends(axis, later, lone_step);
    return;
  }
  // Where time runs backwards, ends are starts.
  mirror(axis.spans);
  set_ends(axis, earlier, lone_step);
  mirror(axis.spans);
}

}  // namespace railwatt
