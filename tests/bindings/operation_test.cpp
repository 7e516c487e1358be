// What a device relies on: no allocation, known memory, capped work, snapshots and threads.

#include <doctest/doctest.h>

#include <array>
#include <future>

#include "tests/bindings/device.hpp"
#include "tests/bindings/heap.hpp"
#include "tests/bindings/refusal.hpp"

namespace railwatt::test {
namespace {

constexpr std::array methods{RAILWATT_METHOD_AREAS, RAILWATT_METHOD_CENTRAL};

railwatt_settings settings_for(int method, int max_iterations = 20'000) {
  railwatt_settings settings = railwatt_default_settings();
  settings.method = method;
  settings.max_iterations = max_iterations;
  return settings;
}

std::vector<char> snapshot_of(const Device& device) {
  std::vector<char> snapshot(railwatt_controller_snapshot_size(device.get()));
  check(railwatt_controller_save(device.get(), snapshot.data(), snapshot.size()));
  return snapshot;
}

railwatt_error restore(const Device& device, const std::vector<char>& snapshot) {
  return railwatt_controller_restore(device.get(), snapshot.data(), snapshot.size());
}

double stored_mwh(const Device& device) {
  railwatt_state state{};
  double value = 0;
  check(railwatt_controller_find_state(device.get(), "b0.energy_mwh", &state));
  check(railwatt_controller_get_state(device.get(), state, &value));
  return value;
}

TEST_CASE("the watch sees the allocations of the library") {
  const HeapWatch watch;
  const GridHandle grid = new_grid();
  CHECK(watch.allocations() > 0);
  CHECK(watch.peak_bytes() > 0);
}

TEST_CASE("nothing is allocated after creation, on good days or bad") {
  for (const int method : methods) {
    const railwatt_settings settings = settings_for(method);
    Device device({.chords = 1}, &settings);
    std::vector<char> snapshot(railwatt_controller_snapshot_size(device.get()));
    railwatt_relaxation relaxation{};

    const HeapWatch watch;
    const railwatt_outcome first = device.step(0);
    for (int k = 1; k < 6; ++k) device.step(k);
    check(railwatt_controller_save(device.get(), snapshot.data(), snapshot.size()));
    device.step(6, 1, -500);  // a battery would gain by charging and discharging at once
    const railwatt_outcome overloaded = device.step(7, 4);
    check(railwatt_controller_get_relaxation(device.get(), 0, &relaxation));
    check(restore(device, snapshot));
    device.step(20);
    const double readings = device.power_mw() + stored_mwh(device);
    const long allocations = watch.allocations();

    CAPTURE(method);
    CHECK(allocations == 0);
    CHECK(first.status == RAILWATT_OPTIMAL);
    CHECK(first.factorisations > 1);
    CHECK(overloaded.status == RAILWATT_RELAXED);
    CHECK(readings > 0);
  }
}

TEST_CASE("a capped step stops in time, allocates nothing and still gives set-points") {
  for (const int method : methods) {
    const railwatt_settings settings = settings_for(method, 7);
    Device device({}, &settings);
    const HeapWatch watch;
    const railwatt_outcome outcome = device.step(0);
    const long allocations = watch.allocations();
    CHECK(allocations == 0);
    CHECK(outcome.status == RAILWATT_STOPPED);
    CHECK(outcome.iterations <= 7);
    CHECK(device.power_mw() >= 0);
    CHECK(device.power_mw() <= 90);
  }
}

TEST_CASE("a restored controller continues bit for bit") {
  Device original({});
  for (int k = 0; k < 3; ++k) original.step(k);
  Device copy({});
  check(restore(copy, snapshot_of(original)));
  for (int k = 3; k < 6; ++k) {
    const railwatt_outcome expected = original.step(k);
    const railwatt_outcome found = copy.step(k);
    CHECK(found.iterations == expected.iterations);
    CHECK(found.objective_eur == expected.objective_eur);
    CHECK(copy.power_mw() == original.power_mw());
  }
}

TEST_CASE(
    "a snapshot carries the states to other sizes, but not to other grids or through damage") {
  Device original({});
  original.step(0);
  std::vector<char> snapshot = snapshot_of(original);

  Device longer({.stages = 12});
  check(restore(longer, snapshot));
  CHECK(stored_mwh(longer) == stored_mwh(original));
  CHECK_THROWS_WITH(longer.step(0), doctest::Contains("not later than the last step"));
  CHECK(longer.step(1).status != RAILWATT_STOPPED);

  CHECK_REFUSED(restore(Device({.areas = 5}), snapshot), "other batteries or converters");
  CHECK_REFUSED(railwatt_controller_save(original.get(), snapshot.data(), 9), "bytes, not 9");
  const Device fresh({});
  CHECK_REFUSED(restore(fresh, {snapshot.begin(), snapshot.end() - 8}), "incomplete");
  CHECK_REFUSED(restore(fresh, {snapshot.begin(), snapshot.begin() + 8}), "no snapshot");
  snapshot[50] ^= 1;
  CHECK_REFUSED(restore(fresh, snapshot), "damaged");
  snapshot[8] = 9;
  CHECK_REFUSED(restore(fresh, snapshot), "format 9");
  CHECK(stored_mwh(fresh) == 10);
}

TEST_CASE("handles in separate threads give what they give alone, and keep their own messages") {
  const auto work = [](int areas) {
    Device device({.areas = areas});
    const std::string name = "a" + std::to_string(areas);
    railwatt_input input{};
    railwatt_controller_find_input(device.get(), name.c_str(), &input);
    for (int k = 0; k < 3; ++k) device.step(k);
    return std::to_string(device.step(3).objective_eur) + railwatt_error_message();
  };
  std::vector<std::future<std::string>> results;
  for (int areas = 2; areas < 6; ++areas)
    results.push_back(std::async(std::launch::async, work, areas));
  for (int areas = 2; areas < 6; ++areas) CHECK(results[areas - 2].get() == work(areas));
}

}  // namespace
}  // namespace railwatt::test
