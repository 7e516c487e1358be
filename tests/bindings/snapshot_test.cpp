// Snapshots as other versions write them, made by editing the eight-byte fields of today's.

#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "tests/bindings/device.hpp"
#include "tests/bindings/heap.hpp"
#include "tests/bindings/refusal.hpp"

namespace railwatt::test {
namespace {

using Fields = std::vector<std::uint64_t>;

constexpr int format_field = 1;
constexpr int count_field = 4;  ///< pairs of a name's hash and a value follow it

std::uint64_t fnv_1a(std::span<const std::byte> bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const std::byte byte : bytes)
    hash = (hash ^ std::to_integer<unsigned>(byte)) * 0x100000001b3;
  return hash;
}

/// Without the checksum.
Fields saved_fields(const Device& device) {
  Fields fields(railwatt_controller_snapshot_size(device.get()) / 8);
  check(railwatt_controller_save(device.get(), fields.data(), 8 * fields.size()));
  fields.pop_back();
  return fields;
}

Fields sealed(Fields fields) {
  fields.push_back(fnv_1a(std::as_bytes(std::span(fields))));
  return fields;
}

railwatt_error restore_fields(const Device& device, const Fields& fields) {
  return railwatt_controller_restore(device.get(), fields.data(), 8 * fields.size());
}

double state_named(const Device& device, const char* name) {
  railwatt_state state{};
  double value = 0;
  check(railwatt_controller_find_state(device.get(), name, &state));
  check(railwatt_controller_get_state(device.get(), state, &value));
  return value;
}

Fields::iterator find_name(Fields& fields, const std::string& name) {
  return std::ranges::find(fields, fnv_1a(std::as_bytes(std::span(name.c_str(), name.size() + 1))));
}

TEST_CASE("a snapshot of another version restores the states that both have") {
  Device original({});
  original.step(0);
  Fields fields = saved_fields(original);
  REQUIRE(find_name(fields, "b0.energy_mwh") != fields.end());
  find_name(fields, "b0.energy_mwh")[1] = std::bit_cast<std::uint64_t>(7.5);
  double expected_mwh = 7.5;

  SUBCASE("with a longer warm start") {
    fields.resize(fields.size() + 3);
  }
  SUBCASE("with no warm start") {
    fields.resize(count_field + 1 + 2 * fields[count_field]);
  }
  SUBCASE("with a warm start of the same size and another layout") {
    std::reverse(fields.begin() + count_field + 1 + 2 * fields[count_field], fields.end());
  }
  SUBCASE("with a state that this version lacks") {
    fields.insert(fields.begin() + count_field + 1, {12345, std::bit_cast<std::uint64_t>(99.0)});
    ++fields[count_field];
  }
  SUBCASE("without a state that this version has") {
    const auto name = find_name(fields, "b0.energy_mwh");
    fields.erase(name, name + 2);
    --fields[count_field];
    expected_mwh = 10;  // as the grid starts
  }

  Device copy({});
  const Fields snapshot = sealed(fields);
  const HeapWatch watch;
  const railwatt_error error = restore_fields(copy, snapshot);
  const long allocations = watch.allocations();
  CHECK(error == RAILWATT_OK);
  CHECK(allocations == 0);
  CHECK(state_named(copy, "b0.energy_mwh") == expected_mwh);
  CHECK(state_named(copy, "c0.previous_mw") == state_named(original, "c0.previous_mw"));
  CHECK(copy.step(1).status != RAILWATT_STOPPED);
}

TEST_CASE("a snapshot that lacks the states it announces changes nothing") {
  Device original({});
  original.step(0);
  Fields fields = saved_fields(original);
  SUBCASE("in format 2") {
    fields[count_field] = std::uint64_t{1} << 60U;
  }
  SUBCASE("in format 1") {
    fields[format_field] = 1;
    fields.resize(count_field + 1);
  }
  Device copy({});
  CHECK_REFUSED(restore_fields(copy, sealed(fields)), "incomplete");
  CHECK(state_named(copy, "b0.energy_mwh") == 10);
  CHECK(copy.step(0).status == RAILWATT_OPTIMAL);
}

}  // namespace
}  // namespace railwatt::test
