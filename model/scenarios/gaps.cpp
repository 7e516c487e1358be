#include "model/scenarios/gaps.hpp"

#include <algorithm>

#include "model/grid/market.hpp"

namespace railwatt::forecast {
namespace {

bool in_binding_period(const Market& market, const Fan& fan, int stage) {
  for (int k = 0;; ++k) {
    const Period period = settlement_period(market, fan.now, fan.stages(), k);
    if (!period.binds || stage < period.begin) return false;
    if (stage < period.end) return true;
  }
}

bool is_terminal(const Grid& grid, InputId id) {
  return std::ranges::any_of(grid.batteries, [&](const Battery& battery) {
    return battery.terminal_mwh.index == id.index;
  });
}

}  // namespace

bool is_needed(const Grid& grid, const Fan& fan, InputId id, int stage) {
  switch (grid[id].role) {
    case Role::schedule:
      return in_binding_period(grid.market, fan, stage);
    case Role::level:
      return stage == fan.stages() - 1 || !is_terminal(grid, id);
    case Role::shown:
      return false;
    default:
      return true;
  }
}

std::string describe_instant(const Timeline& timeline, Time now) {
  const auto step = (now - timeline.start) / stage_length;
  const std::string time = timeline.zone.readable(now);
  return step >= 0 && step < timeline.steps ? fmt::format("step {} ({})", step + 1, time)
                                            : fmt::format("the instant {}", time);
}

InputError gap_error(const Case& study, const Series& series, Time time, Time now) {
  return InputError(fmt::format("{}: column \"{}\" has no value for {}, which {} needs",
                                series.samples->file, series.samples->column,
                                study.time.zone.readable(time), describe_instant(study.time, now)));
}

}  // namespace railwatt::forecast
