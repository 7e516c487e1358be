#pragma once

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>

#include "model/control/controller.hpp"
#include "model/grid/validate.hpp"
#include "model/limits.hpp"

namespace railwatt::test {

using Values = std::vector<double>;

inline constexpr Time noon =
    std::chrono::sys_days(std::chrono::year(2024) / 5 / 13) + std::chrono::hours(12);

/// Within the accuracy that `optimal` promises, with a margin for errors that add up.
inline doctest::Approx about(double value) {
  return doctest::Approx(value).scale(1000).epsilon(2e-5);
}

/// A grid that is put together in a few lines. Each list of values runs over the quarter-hours from
/// noon, and its last value holds from there on.
struct Workbench {
  Grid grid;

  template <class Kind>
  void give(Kind& item, std::string_view field, Values values) {
    values.resize(200, values.back());
    for (const Key<Kind>& key : Kind::keys()) {
      if (key.name != field) continue;
      input_of(grid, item, key).series = {
          std::make_shared<Samples>(Samples{.first = noon, .means = values, .levels = values})};
    }
  }

  Area& area(const Values& motoring_mw) {
    Area& made = add<Area>(grid, fmt::format("area{}", grid.areas.size()));
    give(made, "motoring_mw", motoring_mw);
    return made;
  }

  Line& line(int from, int to, double limit_mw, double susceptance = 1000) {
    Line& made = add<Line>(grid, fmt::format("line{}", grid.lines.size()));
    made.from = from;
    made.to = to;
    grid[made.limit_mw].series = Series::constant(limit_mw);
    made.susceptance_mw_per_rad = susceptance;
    return made;
  }

  Converter& converter(int area, double max_mw, const Values& import_price) {
    Converter& made =
        add<Converter>(grid, fmt::format("converter{}", grid.converters.size()), area);
    give(made, "max_mw", {max_mw});
    give(made, "import_price", import_price);
    return made;
  }

  Battery& battery(int area, double power_mw, double max_mwh, double initial_mwh) {
    Battery& made = add<Battery>(grid, fmt::format("battery{}", grid.batteries.size()), area);
    give(made, "power_mw", {power_mw});
    made.max_mwh = max_mwh;
    made.initial_mwh = initial_mwh;
    return made;
  }

  /// Equal scenarios, for a test to set apart.
  [[nodiscard]] Fan fan(int stages, int scenarios = 1, int step = 0) const {
    Fan made(grid, stages, scenarios);
    made.now = noon + step * stage_length;
    for (InputId id{0}; id.index < std::ssize(grid.inputs); ++id.index) {
      for (int t = -Fan::overhang; t < stages + Fan::overhang; ++t) {
        made.set(id, t, grid[id].series.mean(made.time(t)));
      }
    }
    return made;
  }

  [[nodiscard]] Plan solve(const Fan& fan, const SolverOptions& options) const {
    validate(grid);
    validate(grid, fan);
    return Controller(grid, fan.stages(), fan.scenarios(), options).solve(fan, initial_state(grid));
  }

  /// Runs the rest of a test once with a block for each area, and once with one for all.
  [[nodiscard]] static SolverOptions each_method() {
    SolverOptions options;
    options.settings.tolerance = 1e-6;
    SUBCASE("areas") {
      options.zones = limits::areas;
    }
    SUBCASE("central") {
      options.method = Method::central;
    }
    return options;
  }
};

template <class Kind>
void check_course(const Plan& plan, const Kind& item, typename Kind::Quantity quantity,
                  const Values& expected, int scenario = 0) {
  for (int t = 0; t < std::ssize(expected); ++t) {
    INFO(item.id, ".", Kind::quantities[quantity], " in stage ", t);
    CHECK(plan(item, quantity, t, scenario) == about(expected[t]));
  }
}

}  // namespace railwatt::test
