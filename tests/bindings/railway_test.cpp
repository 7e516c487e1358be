// Water, plants, reserves and money through the C interface, worked by hand.

#include <doctest/doctest.h>

#include <array>

#include "tests/bindings/device.hpp"
#include "tests/bindings/heap.hpp"
#include "tests/bindings/refusal.hpp"

namespace railwatt::test {
namespace {

doctest::Approx by_hand(double value) {
  return doctest::Approx(value).epsilon(1e-3).scale(50);
}

/// For the kinds that stand in no area.
void add_item(railwatt_grid* grid, const char* kind, const char* id, const std::vector<Key>& keys) {
  check(railwatt_grid_add_asset(grid, kind, id, nullptr));
  set(grid, id, keys);
}

/// Trains that draw 10 MW, and a converter that supplies them at 100 EUR/MWh.
GridHandle yard_grid() {
  GridHandle grid = new_grid();
  check(railwatt_grid_add_area(grid.get(), "yard"));
  set(grid.get(), "yard", {{"motoring_mw", 10}});
  add(grid.get(), "converter", "link", "yard", {{"max_mw", 60}, {"import_price", 100}});
  return grid;
}

/// A controller of one scenario, addressed by names.
class Yard {
 public:
  explicit Yard(const GridHandle& grid, int stages = 4)
      : controller_(new_controller(grid.get(), stages, 1)) {}

  railwatt_outcome step(int k) {
    railwatt_outcome outcome{};
    check(railwatt_controller_step(get(), midnight + k * quarter_hour, &outcome));
    return outcome;
  }
  void hold(const char* name, double value) {
    railwatt_input input{};
    check(railwatt_controller_find_input(get(), name, &input));
    check(railwatt_controller_set_input(get(), input, value));
  }
  void measure(const char* name, double value) {
    railwatt_state state{};
    check(railwatt_controller_find_state(get(), name, &state));
    check(railwatt_controller_set_state(get(), state, value));
  }
  [[nodiscard]] double setpoint(const char* name) const {
    railwatt_quantity quantity{};
    double value = 0;
    check(railwatt_controller_find_quantity(get(), name, &quantity));
    check(railwatt_controller_get_setpoint(get(), quantity, &value));
    return value;
  }
  [[nodiscard]] railwatt_controller* get() const { return controller_.get(); }

 private:
  ControllerHandle controller_;
};

TEST_CASE("a plant uses its reservoir while the price beats the water value") {
  const GridHandle grid = yard_grid();
  add_item(grid.get(), "reservoir", "lake",
           {{"max_mwh", 100}, {"initial_mwh", 50}, {"inflow_mw", 2}, {"water_value", 60}});
  add(grid.get(), "plant", "dam", "yard", {{"generation_max_mw", 10}});
  check(railwatt_grid_set_text(grid.get(), "dam.reservoir", "lake"));
  Yard yard(grid);
  CHECK(yard.step(0).objective_eur == by_hand(8 * 60));
  CHECK(yard.setpoint("lake.energy_mwh") == by_hand(48));

  yard.measure("lake.energy_mwh", 20);
  yard.hold("lake.water_value", 140);
  yard.step(1);
  CHECK(yard.setpoint("dam.generation_mw") == by_hand(0));
  CHECK(yard.setpoint("lake.energy_mwh") == by_hand(20.5));
}

TEST_CASE("a plant ramps up to what its reserve leaves, and the reserve gives way in an outage") {
  const GridHandle grid = yard_grid();
  add(grid.get(), "plant", "gas", "yard",
      {{"generation_max_mw", 10}, {"generation_cost", 20}, {"ramp_mw", 4}, {"previous_mw", 0}});
  add_item(grid.get(), "reserve", "spare", {{"up_mw", 3}});
  check(railwatt_grid_set_text(grid.get(), "spare.providers", "gas"));
  Yard yard(grid, 1);
  yard.step(0);
  CHECK(yard.setpoint("gas.generation_mw") == by_hand(4));
  yard.step(1);
  CHECK(yard.setpoint("gas.generation_mw") == by_hand(7));
  CHECK(yard.setpoint("spare.up_mw") == by_hand(3));

  yard.measure("gas.previous_mw", 0);
  yard.hold("gas.committed", 0);
  REQUIRE(yard.step(2).relaxations == 1);
  railwatt_relaxation relaxation{};
  check(railwatt_controller_get_relaxation(yard.get(), 0, &relaxation));
  CHECK(std::string(relaxation.constraint) == "reserve");
  CHECK(relaxation.size == by_hand(-3));
}

TEST_CASE("a snapshot keeps the trade of a balance group") {
  const GridHandle grid = yard_grid();
  set(grid.get(), "market", {{"gate_closure_minutes", 0}, {"settlement_minutes", 15}});
  add_item(grid.get(), "balance_group", "railway",
           {{"schedule_mw", 6}, {"short_premium", 150}, {"long_premium", 30}, {"trading_cost", 5}});
  Yard before(grid, 2);
  CHECK(before.step(0).objective_eur == by_hand(5 * 100 + 1 * 150 + 1 * 5));
  CHECK(before.setpoint("railway.imbalance_mw") == by_hand(4));
  std::vector<char> snapshot(railwatt_controller_snapshot_size(before.get()));
  check(railwatt_controller_save(before.get(), snapshot.data(), snapshot.size()));

  Yard after(grid, 2);
  check(railwatt_controller_restore(after.get(), snapshot.data(), snapshot.size()));
  after.hold("yard.motoring_mw", 7);
  after.step(1);
  CHECK(after.setpoint("railway.position_mw") == by_hand(10));
  CHECK(after.setpoint("railway.imbalance_mw") == by_hand(-3));
}

TEST_CASE("a peak is free until its billing period ends") {
  const GridHandle grid = yard_grid();
  add(grid.get(), "plant", "gas", "yard", {{"generation_max_mw", 10}, {"generation_cost", 130}});
  set(grid.get(), "link", {{"peak_price", 100}});
  check(railwatt_grid_set_text(grid.get(), "costs.billing", "day"));
  Yard yard(grid, 1);
  yard.hold("yard.motoring_mw", 18);
  yard.step(94);
  yard.hold("yard.motoring_mw", 10);
  yard.step(95);
  CHECK(yard.setpoint("link.power_mw") == by_hand(8));
  yard.step(96);
  CHECK(yard.setpoint("link.power_mw") == by_hand(0));
}

TEST_CASE("a loop of reservoirs is refused") {
  const GridHandle grid = yard_grid();
  for (const char* id : {"upper", "lower"})
    add_item(grid.get(), "reservoir", id, {{"max_mwh", 9}, {"initial_mwh", 1}});
  check(railwatt_grid_set_text(grid.get(), "upper.downstream", "lower"));
  check(railwatt_grid_set_text(grid.get(), "lower.downstream", "upper"));
  railwatt_controller* controller = nullptr;
  CHECK_REFUSED(railwatt_controller_create(grid.get(), 2, 1, nullptr, &controller), "loop");
}

/// The ring with a cascade, a plant's limits, a reserve, a group that trades and a daily peak.
GridHandle railway_grid(const Shape& shape) {
  GridHandle handle = ring_grid(shape);
  railwatt_grid* grid = handle.get();
  for (const char* id : {"upper", "lower"}) {
    add_item(grid, "reservoir", id,
             {{"max_mwh", 60}, {"initial_mwh", 50}, {"inflow_mw", 9}, {"water_value", 20}});
  }
  check(railwatt_grid_set_text(grid, "upper.downstream", "lower"));
  check(railwatt_grid_set_text(grid, "p1.reservoir", "upper"));
  set(grid, "p1", {{"ramp_mw", 15}, {"generation_min_mw", 2}});
  for (const char* id : {"c0", "c2"}) set(grid, id, {{"import_price", 75}});
  set(grid, "b0", {{"energy_value", 70}});
  add_item(grid, "reserve", "spare", {{"up_mw", 30}, {"down_mw", 10}});
  add_item(grid, "balance_group", "railway",
           {{"schedule_mw", 70}, {"short_premium", 90}, {"long_premium", 30}, {"trading_cost", 4}});
  check(railwatt_grid_set_text(grid, "costs.billing", "day"));
  return handle;
}

TEST_CASE("with water, reserves and money, memory is as announced and no step allocates") {
  const Shape shape;
  const GridHandle grid = railway_grid(shape);
  for (const int method : {RAILWATT_METHOD_AREAS, RAILWATT_METHOD_CENTRAL}) {
    CAPTURE(method);
    railwatt_settings settings = railwatt_default_settings();
    settings.method = method;
    std::size_t bound = 0;
    check(railwatt_controller_memory(grid.get(), shape.stages, shape.scenarios, &settings, &bound));
    ControllerHandle controller;
    {
      const HeapWatch watch;
      controller = new_controller(grid.get(), shape.stages, shape.scenarios, &settings);
      CHECK(watch.peak_bytes() <= bound);
    }
    railwatt_input load{};
    check(railwatt_controller_find_input(controller.get(), "a0.motoring_mw", &load));
    std::vector<char> snapshot(railwatt_controller_snapshot_size(controller.get()));
    std::array<railwatt_outcome, 6> outcomes{};

    const HeapWatch watch;
    for (int k = 0; k < 6; ++k) {  // past a gate closure and midnight, into an overload
      check(railwatt_controller_set_input(controller.get(), load, k < 5 ? 60 : 400));
      const std::int64_t time = midnight + (k - 3) * quarter_hour;
      check(railwatt_controller_step(controller.get(), time, &outcomes[k]));
    }
    check(railwatt_controller_save(controller.get(), snapshot.data(), snapshot.size()));
    check(railwatt_controller_restore(controller.get(), snapshot.data(), snapshot.size()));
    const long allocations = watch.allocations();
    CHECK(allocations == 0);
    CHECK(outcomes.front().status == RAILWATT_OPTIMAL);
    CHECK(outcomes.back().status == RAILWATT_RELAXED);
  }
}

}  // namespace
}  // namespace railwatt::test
