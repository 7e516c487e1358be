#include "tests/bindings/device.hpp"

#include <cmath>
#include <stdexcept>

namespace railwatt::test {
namespace {

std::string id(const char* prefix, int number) {
  return prefix + std::to_string(number);
}

void add_line(railwatt_grid* grid, const std::string& name, int from, int to) {
  check(railwatt_grid_add_line(grid, name.c_str(), id("a", from).c_str(), id("a", to).c_str()));
  set(grid, name, {{"susceptance_mw_per_rad", 900}, {"limit_mw", 60}, {"resistance_ohm", 4}});
}

void add_assets(railwatt_grid* grid, int k) {
  const std::string area = id("a", k);
  if (k % 2 == 0) {
    add(grid, "converter", id("c", k), area,
        {{"max_mw", 90}, {"ramp_mw", 30}, {"schedule_mw", 35}, {"peak_target_mw", 50}});
  }
  if (k % 3 == 0) {
    add(grid, "battery", id("b", k), area,
        {{"max_mwh", 20},
         {"power_mw", 10},
         {"initial_mwh", 10},
         {"charge_efficiency", 0.9},
         {"throughput_cost", 1},
         {"setpoint_mwh", 10},
         {"tracking_weight", 0.05}});
  } else if (k % 3 == 1) {
    add(grid, "plant", id("p", k), area,
        {{"generation_max_mw", 40},
         {"pumping_max_mw", 20},
         {"generation_cost", 70},
         {"quadratic_cost", 0.1}});
  } else {
    add(grid, "renewable", id("r", k), area, {{"available_mw", 6}});
  }
}

}  // namespace

void check(railwatt_error error) {
  if (error != RAILWATT_OK) throw std::runtime_error(railwatt_error_message());
}

GridHandle new_grid() {
  railwatt_grid* grid = nullptr;
  check(railwatt_grid_create(&grid));
  return GridHandle(grid);
}

void set(railwatt_grid* grid, const std::string& id, const std::vector<Key>& keys) {
  for (const Key& key : keys)
    check(railwatt_grid_set(grid, (id + '.').append(key.name).c_str(), key.value));
}

void add(railwatt_grid* grid, const char* kind, const std::string& id, const std::string& area,
         const std::vector<Key>& keys) {
  check(railwatt_grid_add_asset(grid, kind, id.c_str(), area.c_str()));
  set(grid, id, keys);
}

ControllerHandle new_controller(const railwatt_grid* grid, int stages, int scenarios,
                                const railwatt_settings* settings) {
  railwatt_controller* controller = nullptr;
  check(railwatt_controller_create(grid, stages, scenarios, settings, &controller));
  return ControllerHandle(controller);
}

GridHandle ring_grid(const Shape& shape) {
  GridHandle handle = new_grid();
  railwatt_grid* grid = handle.get();
  const int n = shape.areas;
  set(grid, "network", {{"loss_price", 60}});
  set(grid, "costs", {{"peak_price", 20}});
  set(grid, "market", {{"gate_closure_minutes", 15}});
  for (int k = 0; k < n; ++k) {
    check(railwatt_grid_add_area(grid, id("a", k).c_str()));
    set(grid, id("a", k), {{"braking_mw", 3}, {"spill_cost", 5}});
    add_assets(grid, k);
  }
  for (int k = 0; k < n && n > 1; ++k) add_line(grid, id("l", k), k, (k + 1) % n);
  for (int k = 0; k < shape.chords; ++k) {
    const int from = (k * 7) % n;
    add_line(grid, id("x", k), from, (from + 1 + (k * k * 31 + k * 17 + 5) % (n - 1)) % n);
  }
  return handle;
}

Device::Device(const Shape& shape, const railwatt_settings* settings)
    : shape_(shape),
      controller_(new_controller(ring_grid(shape).get(), shape.stages, shape.scenarios, settings)),
      series_(shape.stages) {
  const auto find = [&](const std::string& name, std::vector<railwatt_input>& inputs) {
    check(railwatt_controller_find_input(get(), name.c_str(), &inputs.emplace_back()));
  };
  for (int k = 0; k < shape.areas; ++k) find(id("a", k) + ".motoring_mw", loads_);
  for (int k = 0; k < shape.areas; k += 2) find(id("c", k) + ".import_price", prices_);
  check(railwatt_controller_find_quantity(get(), "c0.power_mw", &power_));
}

railwatt_outcome Device::step(int k, double load_factor, double price_shift) {
  const auto give = [&](railwatt_input input, int scenario, const auto& value_at) {
    for (int t = 0; t < shape_.stages; ++t) series_[t] = value_at(t);
    check(railwatt_controller_set_series(get(), input, scenario, 0, series_.data(), shape_.stages));
  };
  for (const railwatt_input price : prices_) {
    give(price, RAILWATT_ALL_SCENARIOS,
         [&](int t) { return price_shift + 75 + 40 * std::sin(0.3 * (k + t)); });
  }
  for (int a = 0; a < shape_.areas; ++a) {
    for (int m = 0; m < shape_.scenarios; ++m) {
      give(loads_[a], m, [&](int t) {
        const double error_mw = t > 0 ? 2 * std::sin(1.7 * m + a + 0.4 * t) : 0;
        return load_factor * (25 + 5 * std::sin(0.5 * (k + t) + a) + error_mw);
      });
    }
  }
  railwatt_outcome outcome{};
  check(railwatt_controller_step(get(), midnight + k * quarter_hour, &outcome));
  return outcome;
}

double Device::power_mw() const {
  double value = 0;
  check(railwatt_controller_get_setpoint(get(), power_, &value));
  return value;
}

}  // namespace railwatt::test
