// Measures on one thread how fast the least loop of an iteration streams through a working set, or
// how fast the solver's whole iteration does. Both count 12 bytes for each pair of w and w₀.
//
//   bandwidth stream BYTES
//   bandwidth areas|central CASE

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <exception>
#include <string>

#include "io/case/read_case.hpp"
#include "model/formulation/network_formulation.hpp"
#include "model/scenarios/forecaster.hpp"

namespace railwatt {
namespace {

struct alignas(64) Floats {
  static constexpr int width = 16;
  float values[width];
};

struct Sweep {
  std::size_t pairs = 0;
  double seconds = 0;
};

/// The least time of one pass, over some rounds of `passes(count)`.
template <class Passes>
double fastest_s(int count, const Passes& passes) {
  double best = engine::infinity;
  for (int round = 0; round < 5; ++round) {
    const engine::SolveStats clock;
    passes(count);
    best = std::min(best, clock.seconds() / count);
  }
  return best;
}

#ifdef __x86_64__
[[gnu::target_clones("avx512f", "avx2", "default")]]
#else
[[gnu::noinline]]
#endif
void blend(Floats* __restrict w, const Floats* __restrict w0, int lines, float alpha) {
  for (int j = 0; j < lines; ++j) {
#pragma GCC unroll 16
    for (int k = 0; k < Floats::width; ++k) {
      w[j].values[k] = w0[j].values[k] + alpha * (w[j].values[k] - w0[j].values[k]);
    }
  }
}

Sweep stream(double bytes) {
  const int lines = std::max(static_cast<int>(bytes / 2 / sizeof(Floats)), 1);
  std::vector<Floats> w(lines);
  const std::vector<Floats> w0(lines);
  const auto passes = [&](int count) {
    for (int k = 0; k < count; ++k) blend(w.data(), w0.data(), lines, 0.5F);
  };
  return {w.size() * Floats::width, fastest_s(std::max(2'000'000 / lines, 1), passes)};
}

/// Without restarts nothing is factorised again, and a run's other fixed costs cancel in the
/// difference between a long run and a short one.
Sweep iterate(const Case& study, const Partition& partition) {
  Forecaster forecaster(study);
  const Fan& fan = forecaster.issue(study.time.start);
  const State state = initial_state(study.grid);
  NetworkFormulation network(study.grid, partition, fan.stages());
  const auto statements = [&](BlockBuilder& builder) {
    builder.formulate_items();
    network.formulate(builder);
  };
  BlockBuilder builder(study.grid, partition, fan.stages(), fan.scenarios(), statements);
  builder.fill({study.grid, fan, state}, statements);
  engine::Problem& problem = builder.formulation().problem;
  engine::harden(problem, builder.formulation().elastics);

  engine::AdmmSolver admm(problem, 1);
  const auto run_s = [&](int iterations) {
    return fastest_s(1, [&](int) {
      engine::SolveStats stats;
      admm.allow_single_precision(engine::infinity);
      admm.run({.max_iterations = iterations, .restarts = false}, stats,
               [](const engine::IterationInfo&) { return false; });
    });
  };
  std::size_t pairs = 0;
  for (const engine::Block& block : problem.blocks) pairs += block.lower.all().size();
  const int interval = engine::Tuning{}.test_interval;
  const int more = 8 * interval;  // too few for a stall to end single precision
  return {pairs, (run_s(interval + more) - run_s(interval)) / more};
}

Sweep measure(const std::string& what, const std::string& argument) {
  if (what == "stream") return stream(std::stod(argument));
  const Case study = read_case(argument, {.purpose = Purpose::solve}).study;
  return iterate(study,
                 what == "areas" ? Partition::by_zone(study.grid) : Partition::whole(study.grid));
}

}  // namespace
}  // namespace railwatt

int main(int argc, char** argv) try {
  const std::string what = argc == 3 ? argv[1] : "";
  if (what != "stream" && what != "areas" && what != "central") {
    std::fputs("usage: bandwidth stream BYTES | areas CASE | central CASE\n", stderr);
    return 2;
  }
  const auto [pairs, seconds] = railwatt::measure(what, argv[2]);
  fmt::print("{{\"bytes\": {}, \"seconds\": {}, \"bytes_per_s\": {}}}\n", 8 * pairs, seconds,
             12 * pairs / seconds);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "bandwidth: %s\n", error.what());
  return 1;
}
