#include "engine/parallel/openmp.hpp"

#ifdef _OPENMP

#include <omp.h>
#include <pthread.h>

#include <algorithm>
#include <exception>
#include <latch>
#include <thread>
#include <vector>

#include "engine/parallel/cpu_quota.hpp"

namespace railwatt::engine {
namespace {

/// OpenMP keeps the threads of each caller's last team for its next one.
thread_local int last_team_size = 1;

/// The child of a fork would wait for ever for those threads, which it does not inherit. So they
/// are ended first, and parent and child each start new ones.
void end_team() {
  omp_pause_resource_all(omp_pause_soft);
  last_team_size = 1;
}

[[maybe_unused]] const int fork_handler = pthread_atfork(end_team, nullptr, nullptr);

/// How many more threads, up to `wanted`, can exist at once. libgomp ends the process if it cannot
/// start one, so they are tried out first.
int startable_threads(int wanted) {
  std::latch counted(1);
  std::vector<std::jthread> trial;
  trial.reserve(wanted + 1);
  const auto start_one = [&] {
    try {
      trial.emplace_back([&] { counted.wait(); });
      return true;
    } catch (const std::exception&) {
      return false;
    }
  };
  // One to spare: a thread counts against the limits for a moment after it has been joined.
  int started = 0;
  while (started <= wanted && start_one()) ++started;
  counted.count_down();
  return std::max(started - 1, 0);
}

}  // namespace

int resolve_threads(int requested) {
  if (requested > 0) return requested;
  static const std::optional<int> quota = cores_in_quota();
  const int cores = std::min(omp_get_max_threads(), omp_get_num_procs());
  return std::min(cores, quota.value_or(cores));
}

void run_in_team(int threads, FunctionRef<void(int thread)> body) {
  // Within a team of the host's, the threads of a nested one are not kept.
  const bool is_nested = omp_get_level() > 0;
  const int kept = is_nested ? 1 : last_team_size;
  if (omp_get_active_level() >= omp_get_max_active_levels()) threads = 1;
  if (threads > kept) threads = kept + startable_threads(threads - kept);
  if (threads == 1) return body(0);
  if (!is_nested) last_team_size = threads;
#pragma omp parallel num_threads(threads)
  body(omp_get_thread_num());
}

}  // namespace railwatt::engine

#else

namespace railwatt::engine {

int resolve_threads(int /*requested*/) {
  return 1;
}

void run_in_team(int /*threads*/, FunctionRef<void(int thread)> body) {
  body(0);
}

}  // namespace railwatt::engine

#endif
