// Prints the memory that a day of control takes, for 12 areas, 16 stages and 20 scenarios.

#include <cstdio>
#include <exception>
#include <fstream>

#include "tests/bindings/device.hpp"
#include "tests/bindings/heap.hpp"

namespace {

double peak_resident_mb() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") continue;
  double kibibytes = 0;
  status >> kibibytes;
  return kibibytes * 1024 / 1e6;
}

}  // namespace

int main() try {
  using namespace railwatt::test;
  constexpr Shape shape{.areas = 12, .stages = 16, .scenarios = 20, .chords = 3};
  const double idle_mb = peak_resident_mb();
  std::size_t bound = 0;
  check(railwatt_controller_memory(ring_grid(shape).get(), shape.stages, shape.scenarios, nullptr,
                                   &bound));
  const HeapWatch watch;
  Device device(shape);
  const long at_set_up = watch.allocations();
  for (int k = 0; k < 96; ++k) device.step(k);
  const long in_steps = watch.allocations() - at_set_up;

  std::printf("allocations in 96 steps: %ld\n", in_steps);
  std::printf("peak heap: %.2f MB, of %.2f MB announced\n", watch.peak_bytes() / 1e6, bound / 1e6);
  std::printf("peak resident: %.1f MB, of which %.1f MB before set-up\n", peak_resident_mb(),
              idle_mb);
  std::printf("snapshot: %.2f MB\n", railwatt_controller_snapshot_size(device.get()) / 1e6);
  return in_steps == 0 && watch.peak_bytes() <= bound ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
