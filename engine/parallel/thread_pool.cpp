#include "engine/parallel/thread_pool.hpp"

#include <exception>
#include <optional>
#include <thread>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace railwatt::engine {
namespace {

constexpr std::uint64_t one_end = std::uint64_t{1} << 32;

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

ThreadPool::ThreadPool(int size) : shares_(size) {}

#ifdef _OPENMP

int resolve_threads(int requested) {
  return requested > 0 ? requested : omp_get_max_threads();
}

void ThreadPool::lead(FunctionRef<void()> body) {
  if (size() == 1) return body();
  std::exception_ptr failure;  // an exception must not leave the region
  led_ = true;
#pragma omp parallel num_threads(size())
  if (const int thread = omp_get_thread_num(); thread == 0) {
    try {
      body();
    } catch (...) {
      failure = std::current_exception();
    }
    led_ = false;
  } else {
    for (int waited = 0; led_.load(std::memory_order_relaxed); wait(waited)) {
      if (work(thread)) waited = 0;
    }
  }
  if (failure) std::rethrow_exception(failure);
}

#else

int resolve_threads(int /*requested*/) {
  return 1;
}

void ThreadPool::lead(FunctionRef<void()> body) {
  body();
}

#endif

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
