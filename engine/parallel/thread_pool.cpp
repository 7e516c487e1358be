#include "engine/parallel/thread_pool.hpp"

#include <ctime>
#include <exception>
#include <optional>
#include <thread>

namespace railwatt::engine {
namespace {

constexpr std::uint64_t one_end = std::uint64_t{1} << 32;
constexpr int polls_between_clock_readings = 64;

/// Starting and ending a team waits for all its threads. On a busy machine that takes several
/// milliseconds, which only a lead this long can spare.
constexpr std::chrono::milliseconds long_lead(100);

std::chrono::nanoseconds thread_cpu_time() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

std::optional<int> claim(std::atomic<std::uint64_t>& range, bool from_front) {
  std::uint64_t seen = range.load(std::memory_order_relaxed);
  while (seen % one_end < seen / one_end) {
    if (range.compare_exchange_weak(seen, from_front ? seen + 1 : seen - one_end,
                                    std::memory_order_acquire, std::memory_order_relaxed)) {
      return static_cast<int>(from_front ? seen % one_end : seen / one_end - 1);
    }
  }
  return std::nullopt;
}

/// Spins through the short waits between loops, and offers the core to others in longer ones.
void wait(int& waited) {
  if (++waited > 400) std::this_thread::yield();
#ifdef __x86_64__
  __builtin_ia32_pause();
#endif
}

}  // namespace

ThreadPool::ThreadPool(int size) : shares_(size), backoffs_(size) {}

void ThreadPool::lead(FunctionRef<void()> body) {
  if (size() == 1) return body();
  const Clock::time_point began = Clock::now();
  std::exception_ptr failure;  // an exception must not leave the team
  led_ = true;
  run_in_team(team_size(began), [&](int thread) {
    if (thread > 0) return assist(thread, began);
    try {
      body();
    } catch (...) {
      failure = std::current_exception();
    }
    dismiss();
  });
  last_lead_ = Clock::now() - began;
  if (failure) std::rethrow_exception(failure);
}

/// Workers that rest stay out of a short lead. In a long one they come back when the rest is over.
int ThreadPool::team_size(Clock::time_point now) const {
  if (last_lead_ >= long_lead) return size();
  int threads = 1;
  while (threads < size() && backoffs_[threads].rests_until() <= now) ++threads;
  return threads;
}

/// A worker's part of a lead: spells of work, each judged by the share of a core that it got.
void ThreadPool::assist(int thread, Clock::time_point began) {
  Backoff& backoff = backoffs_[thread];
  do {
    if (began < backoff.rests_until()) {
      std::unique_lock lock(resting_);
      if (dismissed_.wait_until(lock, backoff.rests_until(), [&] { return !led_; })) return;
      began = Clock::now();
    }
    const auto cpu_time_before = thread_cpu_time();
    for (int poll = 1, waited = 0; led_.load(std::memory_order_relaxed); ++poll, wait(waited)) {
      if (work(thread)) waited = 0;
      if (poll % polls_between_clock_readings == 0 && Clock::now() > began + Backoff::window) break;
    }
    const Clock::time_point now = Clock::now();
    backoff.record(now, now - began, thread_cpu_time() - cpu_time_before);
    began = now;
  } while (led_);
}

void ThreadPool::dismiss() {
  const std::lock_guard lock(resting_);
  led_ = false;
  dismissed_.notify_all();
}

void ThreadPool::for_each(int count, Task task) {
  if (count == 1 || !led_.load(std::memory_order_relaxed)) {
    for (int index = 0; index < count; ++index) task(index, 0);
    return;
  }
  task_ = &task;
  unfinished_.store(count, std::memory_order_relaxed);
  const auto boundary = [&](std::uint64_t thread) { return thread * count / size(); };
  for (int thread = size() - 1; thread >= 0; --thread) {
    shares_[thread].range.store(boundary(thread) + boundary(thread + 1) * one_end,
                                std::memory_order_release);
  }
  work(0);
  for (int waited = 0; unfinished_.load(std::memory_order_acquire) > 0;) wait(waited);
}

/// task_ is read only while a claimed task is unfinished, so the leader cannot have moved on.
bool ThreadPool::work(int thread) {
  int done = 0;
  for (int k = 0; k < size(); ++k) {
    while (const auto index = claim(shares_[(thread + k) % size()].range, k == 0)) {
      (*task_)(*index, thread);
      ++done;
    }
  }
  if (done > 0) unfinished_.fetch_sub(done, std::memory_order_release);
  return done > 0;
}

}  // namespace railwatt::engine
