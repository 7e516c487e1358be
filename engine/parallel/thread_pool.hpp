#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <vector>

#include "engine/function_ref.hpp"
#include "engine/parallel/backoff.hpp"
#include "engine/parallel/openmp.hpp"

namespace railwatt::engine {

/// OpenMP threads that share out loops of a few microseconds each.
///
/// A barrier after each loop would wait for a thread that the system has put aside, and so be
/// slower than one thread on a busy machine. Here a loop ends when its tasks are done, whoever did
/// them. Each thread starts on the same share every time, which keeps that share in its cache,
/// and then takes tasks from the end of the others' shares. A worker that has to share its core
/// rests, and leaves its tasks to the others.
class ThreadPool {
 public:
  using Task = FunctionRef<void(int index, int thread)>;

  explicit ThreadPool(int size);

  [[nodiscard]] int size() const { return static_cast<int>(shares_.size()); }

  /// Runs `body` on the calling thread, while the others stand by for its loops.
  void lead(FunctionRef<void()> body);

  /// Runs `task`, which must not throw, for each index. Outside lead() the caller does them all.
  void for_each(int count, Task task);

 private:
  using Clock = Backoff::Clock;

  /// The indices that are left, with the first in the low half and the end in the high half.
  struct alignas(128) Share {
    std::atomic<std::uint64_t> range{0};
  };

  [[nodiscard]] int team_size(Clock::time_point now) const;
  void assist(int thread, Clock::time_point began);
  void dismiss();
  bool work(int thread);

  std::vector<Share> shares_;
  std::vector<Backoff> backoffs_;  ///< by thread
  Clock::duration last_lead_ = Clock::duration::max();
  std::mutex resting_;
  std::condition_variable dismissed_;
  const Task* task_ = nullptr;
  alignas(128) std::atomic<int> unfinished_{0};
  alignas(128) std::atomic<bool> led_{false};
};

}  // namespace railwatt::engine
