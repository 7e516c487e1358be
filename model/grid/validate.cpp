#include "model/grid/validate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/error.hpp"
#include "model/formulation/scenario_node.hpp"
#include "model/grid/market.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

struct Admissible {
  double least;
  double most;
  std::string_view demand;
};

Admissible bounds_of(Range range) {
  constexpr double huge = limits::magnitude;
  switch (range) {
    case Range::nonnegative:
      return {0, huge, "must not be negative"};
    case Range::nonpositive:
      return {-huge, 0, "must not be positive"};
    case Range::positive:
      return {limits::least_positive, huge, "must be positive"};
    case Range::efficiency:
      return {limits::least_efficiency, 1, "must be a fraction above 0 and at most 1"};
    case Range::on_off:
      return {0, 1, "must be 0 or 1"};
    case Range::any:
      break;
  }
  return {-huge, huge, ""};
}

/// The values of a fan at one stage and in one scenario.
struct Node {
  const Fan& fan;
  const TimeZone& zone;
  int stage;
  int scenario;

  double operator()(InputId id) const { return fan(id, stage, scenario); }

  [[noreturn]] void refuse(const std::string& cause, bool name_scenario) const {
    const std::string within =
        name_scenario ? fmt::format(" in scenario \"{}\"", fan.names[scenario]) : "";
    throw InputError(fmt::format("{}, at {}{}", cause, zone.readable(fan.time(stage)), within));
  }
};

void check_probabilities(const Fan& fan) {
  for (int m = 0; m < fan.scenarios(); ++m) {
    if (fan.probabilities[m] > 0) continue;
    throw InputError(fmt::format("the probability of scenario \"{}\" is {}, but must be positive",
                                 fan.names[m], fan.probabilities[m]));
  }
  const double sum = std::accumulate(fan.probabilities.begin(), fan.probabilities.end(), 0.0);
  if (std::abs(sum - 1) > 1e-6)
    throw InputError(fmt::format("the probabilities sum to {:.9g}, but must sum to 1", sum));
}

StageRange binding_stages(const Market& market, Time now, int stages) {
  StageRange range;
  for (int k = 0;; ++k) {
    const Period period = settlement_period(market, now, stages, k);
    if (!period.binds) return range;
    range = {k == 0 ? period.begin : range.begin, period.end};
  }
}

void check_input(const Grid& grid, const Fan& fan, const TimeZone& zone, InputId id) {
  const Input& input = grid[id];
  const int width = fan.varies(id) ? fan.scenarios() : 1;
  const auto [begin, end] = stages_read(grid, id, fan.now, fan.stages());
  for (int t = begin; t < end; ++t) {
    for (int m = 0; m < width; ++m) {
      const Node node{fan, zone, t, m};
      if (!admits(input.range, node(id)))
        node.refuse(fmt::format("{} {}", input.name, objection(input.range, node(id))), width > 1);
      if (t == 0 && node(id) != fan(id, 0))
        node.refuse(fmt::format("{} differs from the first scenario in stage 0", input.name), true);
    }
  }
}

template <class Kind>
void check_contradictions(const Kind& item, const Fan& fan, const TimeZone& zone) {
  const bool varies = std::ranges::any_of(Kind::keys(), [&](const Key<Kind>& key) {
    const auto* member = std::get_if<InputId Kind::*>(&key.member);
    return member && !overhangs(key.role) && fan.varies(item.**member);
  });
  for (int t = 0; t < fan.stages(); ++t) {
    for (int m = 0; m < (varies ? fan.scenarios() : 1); ++m) {
      const Node node{fan, zone, t, m};
      if (const auto cause = item.contradiction(node))
        node.refuse(fmt::format("{} \"{}\": {}", Kind::kind, item.id, *cause), varies);
    }
  }
}

/// All scenarios share one topology in each stage.
void check_outages(const Line& line, const Grid& grid, const Fan& fan, const TimeZone& zone) {
  if (!fan.varies(line.in_service) && !fan.varies(line.limit_mw)) return;
  for (int t = 0; t < fan.stages(); ++t) {
    for (int m = 1; m < fan.scenarios(); ++m) {
      if (line.conducts({grid, fan, t, m}) == line.conducts({grid, fan, t, 0})) continue;
      Node{fan, zone, t, m}.refuse(
          fmt::format("line \"{}\": an outage must be the same in all scenarios, but in_service or "
                      "limit_mw is 0 in only some",
                      line.id),
          true);
    }
  }
}

}  // namespace

bool admits(Range range, double value) {
  if (range == Range::on_off) return value == 0 || value == 1;
  const Admissible bounds = bounds_of(range);
  return value >= bounds.least && value <= bounds.most;
}

std::string objection(Range range, double value) {
  if (std::isnan(value)) return "is missing or NaN, but must be a number";
  if (std::abs(value) > limits::magnitude)
    return fmt::format("is {:.9g}, which is beyond the limit of ±{:g}", value, limits::magnitude);
  const Admissible bounds = bounds_of(range);
  if (value > 0 && value < bounds.least)
    return fmt::format("is {:.9g}, but must be at least {:g}", value, bounds.least);
  return fmt::format("is {:.9g}, but {}", value, bounds.demand);
}

StageRange stages_read(const Grid& grid, InputId id, Time now, int stages) {
  const Role role = grid[id].role;
  if (role == Role::shown) return {};
  if (role == Role::schedule) return binding_stages(grid.market, now, stages);
  if (role == Role::terminal) return {stages - 1, stages};
  return {0, stages};
}

std::optional<std::string> size_fault(const Grid& grid, std::int64_t stages,
                                      std::int64_t scenarios) {
  if (stages < 1 || stages > limits::stages)
    return fmt::format("the horizon has {} stages, but must have 1 to {}", stages, limits::stages);
  if (scenarios < 1 || scenarios > limits::scenarios)
    return fmt::format("there are {} scenarios, but must be 1 to {}", scenarios, limits::scenarios);
  const std::int64_t items = count_items(grid);
  if (items * stages * scenarios <= limits::problem_size) return std::nullopt;
  return fmt::format(
      "{} areas, lines and assets times {} stages times {} scenarios is beyond the limit of {}",
      items, stages, scenarios, limits::problem_size);
}

void validate(const Grid& grid, const Fan& fan, const TimeZone& zone) {
  if (const auto fault = size_fault(grid, fan.stages(), fan.scenarios())) throw InputError(*fault);
  if (fan.now.time_since_epoch() % stage_length != std::chrono::seconds(0))
    throw InputError(fmt::format("the instant {} is not on a quarter-hour", zone.iso(fan.now)));
  check_probabilities(fan);
  for (InputId id{0}; id.index < std::ssize(grid.inputs); ++id.index)
    check_input(grid, fan, zone, id);
  for_each_item(grid, [&](const auto& item) { check_contradictions(item, fan, zone); });
  for (const Line& line : grid.lines) check_outages(line, grid, fan, zone);
}

}  // namespace railwatt
