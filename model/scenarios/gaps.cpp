#include "model/scenarios/gaps.hpp"

#include <fmt/core.h>

namespace railwatt::forecast {

std::string describe_instant(const Timeline& timeline, Time now) {
  const auto step = (now - timeline.start) / stage_length;
  const std::string time = timeline.zone.readable(now);
  return step >= 0 && step < timeline.steps ? fmt::format("step {} ({})", step + 1, time)
                                            : fmt::format("the instant {}", time);
}

std::string describe_column(const Series& series) {
  return fmt::format("{}: column \"{}\"", series.samples->file, series.samples->column);
}

InputError gap_error(const Case& study, const Series& series, Time time, Time now) {
  return InputError(fmt::format("{} has no value for {}, which {} needs", describe_column(series),
                                study.time.zone.readable(time), describe_instant(study.time, now)));
}

}  // namespace railwatt::forecast
