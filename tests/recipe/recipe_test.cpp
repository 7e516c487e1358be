// The model, built with one more kind in its list, knows all about that kind.

#include "engine/qp/solver.hpp"
#include "model/control/kpis.hpp"
#include "model/error.hpp"
#include "model/formulation/program.hpp"
#include "tests/model/workbench.hpp"

namespace railwatt::test {
namespace {

struct NotConst : Heater {
  static auto keys() { return std::array<Key<NotConst>, 0>{}; }
  void advance(const StepData& step, const Plan& plan, State& next);
};
struct NeverAdvances : Item {
  static constexpr std::array<std::string_view, 1> states{"forgotten"};
};
static_assert(ItemKind<Heater>);
static_assert(Declared<NotConst> && !ItemKind<NotConst>);
static_assert(!KeepsItsBooks<NeverAdvances>);

/// 10 MW of trains behind a converter of 16 MW, and a heater of 5 MW whose heat is worth 50.
struct Station : Workbench {
  Station() {
    area({10, 10, 15});
    converter(0, 16, {20, 80, 80});
    Heater& added = add<Heater>(grid, "points");
    added.rated_mw = 5;
    added.heat_value = 50;
    give(added, "needed_mw", {2});
  }
  [[nodiscard]] Heater& heater() { return grid.heaters[0]; }
};

TEST_CASE_FIXTURE(Station, "a new kind is dispatched, costed and exported") {
  const double cost_eur = (15 * 20 - 5 * 50 + 12 * 80 - 2 * 50) / 4.0;
  const Plan plan = solve(fan(2), each_method());
  check_course(plan, heater(), Heater::power, {5, 2});
  CHECK(plan.outcome.objective.total_eur() == about(cost_eur));
  CHECK(grid.quantity_names[result_columns(grid).back()] == "points.power_mw");

  const Program program = whole_program({grid, fan(2), initial_state(grid)});
  CHECK(std::ranges::count(program.names.variables, "points.power_mw[1,0]") == 1);
  CHECK(qp::Solver(program.problem, {.tolerance = 1e-8}).solve().objective == about(cost_eur));
}

TEST_CASE_FIXTURE(Station, "its constraint gives way before the load, under its own name") {
  const Plan plan = solve(fan(3), each_method());
  REQUIRE(plan.outcome.relaxed.size() == 1);
  CHECK(plan.outcome.relaxed[0].constraint->name == "frost");
  CHECK(plan.outcome.relaxed[0].id == "points");
  CHECK(plan.outcome.relaxed[0].size == about(-1));
}

TEST_CASE_FIXTURE(Station, "its state advances and its total is counted") {
  Controller controller(grid, 1, 1, each_method());
  State state = initial_state(grid);
  Kpis kpis(grid);
  for (int step = 0; step < 2; ++step) {
    const Fan now = fan(1, 1, step);
    const State before = state;
    kpis.add({grid, now, before}, controller.step(now, state));
  }
  CHECK(state(heater(), Heater::meter) == about(7 / 4.0));
  CHECK(kpis.sum("heat_mwh") == about(7 / 4.0));
}

TEST_CASE_FIXTURE(Station, "its keys are validated, and the paper's method refuses it by name") {
  CHECK_THROWS_WITH_AS(Controller(grid, 1, 1, {.method = Method::nested}),
                       doctest::Contains("heater \"points\""), InputError);
  heater().rated_mw = -1;
  CHECK_THROWS_WITH_AS(validate(grid), "heater \"points\": rated_mw is -1, but must be positive",
                       InputError);
}

}  // namespace
}  // namespace railwatt::test
