#include "model/scenarios/present.hpp"

#include <fmt/core.h>

#include <cmath>

#include "model/scenarios/baseline.hpp"

namespace railwatt::forecast {
namespace {

/// The best value for `now` from the measurements up to `last_known`, or unknown.
double estimate(const Input& input, const TimeZone& zone, Time now, Time last_known) {
  const double measurement = measured(input, last_known);
  if (last_known == now && !std::isnan(measurement)) return measurement;
  const double forecast = expected(input, zone, now);
  if (std::isnan(forecast)) return last_measured(input, last_known);
  return corrected(forecast, measurement - expected(input, zone, last_known));
}

std::string_view stand_in(const Input& input, const TimeZone& zone, Time now) {
  if (std::isnan(expected(input, zone, now))) return "its last measurement";
  return input.forecast ? "its forecast" : "the same time yesterday";
}

}  // namespace

bool is_measurement_due(const Timeline& timeline, const Input& input, Time now) {
  if (timeline.measurement_delay == 0 || !input.series.samples) return true;
  const bool has_begun = input.series.samples->first <= timeline.last_known(now);
  return has_begun || (now != timeline.start && !is_own_forecast(input));
}

Present present(const Case& study, const Input& input, Time now, BadData bad_data) {
  const TimeZone& zone = study.time.zone;
  const Time last_known = study.time.last_known(now);
  const double reading = input.series.mean(last_known);
  const double value = estimate(input, zone, now, last_known);
  const bool substituted =
      std::isnan(measured(input, last_known)) && is_measurement_due(study.time, input, now);
  if (std::isnan(value) || (substituted && bad_data == BadData::refuse))
    throw gap_error(study, input.series, last_known, now);
  if (!substituted && !(reading < 0)) return {value};

  const std::string finding =
      fmt::format("{} {} for {}", describe_column(input.series),
                  std::isnan(reading) ? "has no value" : fmt::format("gives {:.6g} MW", reading),
                  zone.readable(last_known));
  if (!substituted) return {value, finding + ", which is taken as noise around 0"};
  return {value,
          fmt::format("{}, so {} is taken as {:.6g} MW, from {}", finding, input.name, value,
                      stand_in(input, zone, now)),
          true};
}

}  // namespace railwatt::forecast
