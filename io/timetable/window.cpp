#include "io/timetable/window.hpp"

#include <fmt/core.h>

#include "io/text/words.hpp"
#include "io/time/time_zone.hpp"
#include "synthesis/shaping.hpp"

namespace railwatt::timetable {
namespace {

Time start_of_hour(const TimeZone& zone, Time time) {
  const std::chrono::local_seconds local = local_time(zone, time);
  return time - (local - std::chrono::floor<std::chrono::hours>(local));
}

int hours_covering(std::chrono::seconds span) {
  return static_cast<int>(std::chrono::ceil<std::chrono::hours>(span).count());
}

double hour_mean(const Series& series, Time hour) {
  double sum = 0;
  for (int k = 0; k < synthesis::quarters_per_hour; ++k)
    sum += series.mean(hour + k * stage_length);
  return sum / synthesis::quarters_per_hour;
}

}  // namespace

Window::Window(const Timeline& time, Time first_instant, Time last_instant, bool summarises_horizon)
    : zone(time.zone),
      first(first_instant),
      last(last_instant),
      summary_end(last + (summarises_horizon ? time.horizon : 1) * stage_length),
      begin(start_of_hour(zone, first)),
      step_hours(hours_covering(last + stage_length - begin)),
      hours(hours_covering(last + time.horizon * stage_length - begin)) {}

std::vector<double> hourly_means(const CaseTable& table, std::string_view key, const Series& series,
                                 Window& window, int before, int after) {
  // A constant has neither gaps nor bad values, so there are samples to name.
  const auto finding = [&](std::string_view what, int hour) {
    return fmt::format("{}: column {} of {} {} for the hour from {}", key,
                       in_quotes(series.samples->column), series.samples->file, what,
                       window.zone.readable(window.hour(hour)));
  };

  std::vector<double> means(before + window.hours + after);
  double* const mean = &means[before];
  for (int hour = 0; hour < window.hours; ++hour) {
    mean[hour] = hour_mean(series, window.hour(hour));
    if (mean[hour] >= 0) continue;
    if (mean[hour] < 0 || hour < window.step_hours) {
      table.fault(key, finding(mean[hour] < 0 ? "is negative" : "has no value", hour));
      return means;
    }
    table.warn(key, finding("has no value", hour) + ", so the traction power ends there");
    window.hours = hour;
  }

  const auto continued = [&](int hour, int neighbour) {
    const double own = hour_mean(series, window.hour(hour));
    mean[hour] = own >= 0 ? own : mean[neighbour];
  };
  for (int hour = -1; hour >= -before; --hour) continued(hour, hour + 1);
  for (int hour = window.hours; hour < window.hours + after; ++hour) continued(hour, hour - 1);
  return means;
}

}  // namespace railwatt::timetable
