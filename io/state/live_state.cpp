#include "io/state/live_state.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "io/results/messages.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"
#include "model/grid/billing.hpp"
#include "model/grid/validate.hpp"

namespace railwatt {
namespace {

std::optional<double> number_in(std::string_view text) {
  strip_prefix(text, "+");
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

}  // namespace

State initial_state_at(const Case& study, Time now) {
  State state = initial_state(study.grid);
  if (now == study.time.start) return state;
  for (const Converter& converter : study.grid.converters) {
    state(converter, Converter::delivered) = unknown;
    if (billing_periods_between(study.grid.costs, study.time.start, now) != 0)
      state(converter, Converter::peak_so_far) = 0;
  }
  return state;
}

LiveState first_live_state(const Case& study, Time now) {
  return {.state = initial_state_at(study, now), .kpis = Kpis(study.grid)};
}

LiveState before_last_step(const LiveState& live, const Case& study, Time now) {
  return live.undo->before ? *live.undo->before : first_live_state(study, now);
}

std::optional<std::string> skip_to(LiveState& live, const Case& study, Time now) {
  if (!live.last || now <= live.last->time + stage_length) return std::nullopt;
  const Time missed = live.last->time + stage_length;
  skip_instants(study.grid, {missed, now}, live.state);
  live.warm_start.clear();
  const auto count = static_cast<int>((now - missed) / stage_length);
  live.skipped_steps += count;
  return fmt::format(
      "skipped {} from {} on, which the totals lack; unless measured values say otherwise, "
      "batteries and reservoirs rested, converters kept their schedule and the first ramp is "
      "free{}",
      results::counted(count, "instant"), study.time.zone.readable(missed),
      now - live.last->time >= std::chrono::days(1)
          ? "; if the date is mistyped, give the right one with --redo"
          : "");
}

void set_measured(State& state, const Grid& grid, std::string_view assignment) {
  const auto fault = [&](std::string_view cause) {
    return InputError(fmt::format("measured value {}: {}", in_quotes(assignment), cause));
  };
  const std::size_t equals = assignment.rfind('=');
  if (equals == std::string_view::npos) throw fault("write it as <id>.<state>=<number>");
  const std::string_view key = trimmed(assignment.substr(0, equals));
  const auto found = std::ranges::find(grid.state_names, key);
  if (found == grid.state_names.end()) {
    throw fault("the case has no such state" + suggestion(key, grid.state_names));
  }
  const std::optional<double> value = number_in(trimmed(assignment.substr(equals + 1)));
  if (!value) throw fault("it is not a number such as 12.5");
  if (!admits(Range::any, *value)) throw fault("it " + objection(Range::any, *value));
  const auto index = static_cast<int>(found - grid.state_names.begin());
  if (const auto cause = implausibility(grid, index, *value)) throw fault("it " + *cause);
  state.values[index] = *value;
}

}  // namespace railwatt
