#include <doctest/doctest.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <numeric>
#include <vector>

#include "engine/parallel/cpu_quota.hpp"
#include "engine/parallel/openmp.hpp"
#include "engine/parallel/thread_pool.hpp"
#include "tests/support/folders.hpp"

namespace railwatt::engine {
namespace {

/// 0 + 1 + ... + 99 = 4950, added in each of 20 loops.
int sum_in_threads(int threads) {
  ThreadPool pool(threads);
  std::vector<int> terms(100);
  pool.lead([&] {
    for (int loop = 0; loop < 20; ++loop) pool.for_each(100, [&](int k, int) { terms[k] += k; });
  });
  return std::accumulate(terms.begin(), terms.end(), 0);
}

TEST_CASE("each task is done once, however many threads share the cores") {
  for (const int threads : {1, 2, 9, 3}) CHECK(sum_in_threads(threads) == 20 * 4950);
}

TEST_CASE("parent and child both have working threads after a fork") {
  REQUIRE(sum_in_threads(3) == 20 * 4950);
  const pid_t child = fork();
  if (child == 0) {
    alarm(30);
    _exit(sum_in_threads(3) == 20 * 4950 ? 0 : 1);
  }
  CHECK(sum_in_threads(3) == 20 * 4950);
  int status = -1;
  waitpid(child, &status, 0);
  CHECK(status == 0);
}

TEST_CASE("a worker that shares its core rests, and longer each time") {
  using namespace std::chrono_literals;
  const Backoff::Clock::time_point now(1h);
  Backoff backoff;
  backoff.record(now, 20ms, 19ms);
  CHECK(backoff.rests_until() < now);
  backoff.record(now, 10ms, 1ms);  // too short to judge
  CHECK(backoff.rests_until() < now);
  backoff.record(now, 10ms, 9ms);
  CHECK(backoff.rests_until() == now + 40ms);
  backoff.record(now, 20ms, 10ms);
  CHECK(backoff.rests_until() == now + 80ms);
  for (int k = 0; k < 100; ++k) backoff.record(now, 20ms, 0ms);
  CHECK(backoff.rests_until() == now + 1280ms);
  backoff.record(now, 20ms, 20ms);
  backoff.record(now, 20ms, 10ms);
  CHECK(backoff.rests_until() == now + 40ms);
}

TEST_CASE("a caller that is bound to one core gets one thread, unless it asks for more") {
  cpu_set_t before;
  REQUIRE(sched_getaffinity(0, sizeof before, &before) == 0);
  const int asked_for = resolve_threads(3);
  cpu_set_t one{};
  CPU_SET(sched_getcpu(), &one);
  REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
  CHECK(resolve_threads(0) == 1);
  CHECK(resolve_threads(3) == asked_for);
  sched_setaffinity(0, sizeof before, &before);
}

TEST_CASE("the quota is the least of a cgroup and those above it") {
  const test::ScratchFolder root;
  const auto cores = [&] { return cores_in_quota(root.path()).value_or(-1); };
  CHECK(cores() == -1);

  SUBCASE("version 2") {
    root.write("proc/self/cgroup", "0::/system.slice/dispatch.service\n");
    root.write("sys/fs/cgroup/system.slice/dispatch.service/cpu.max", "max 100000\n");
    CHECK(cores() == -1);
    root.write("sys/fs/cgroup/system.slice/cpu.max", "350000 100000\n");
    CHECK(cores() == 3);
    root.write("sys/fs/cgroup/system.slice/dispatch.service/cpu.max", "20000 100000\n");
    CHECK(cores() == 1);
  }
  SUBCASE("version 1, in a container") {
    root.write("proc/self/cgroup", "5:cpuset:/other\n3:cpu,cpuacct:/docker/1f\n0::/\n");
    root.write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "50000\n");
    root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    CHECK(cores() == -1);
    root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "100000\n");
    CHECK(cores() == 2);
  }
}

}  // namespace
}  // namespace railwatt::engine
