#pragma once

#include <algorithm>
#include <chrono>

namespace railwatt::engine {

/// Tells a worker thread to rest while it has to share its core, as when several runs are started
/// at once. Such a thread delays its own solve and takes time from the others. Each rest that does
/// not help is followed by one twice as long. Results do not depend on which threads work.
class Backoff {
 public:
  using Clock = std::chrono::steady_clock;

  /// A verdict covers this much time, which is several of the scheduler's slices.
  static constexpr Clock::duration window = std::chrono::milliseconds(20);
  static constexpr Clock::duration shortest_rest = std::chrono::milliseconds(40);
  static constexpr Clock::duration longest_rest = 32 * shortest_rest;

  /// Up to `now`, the thread was ready to run for the time `wanted` and ran for `granted`.
  void record(Clock::time_point now, Clock::duration wanted, Clock::duration granted) {
    wanted_ += wanted;
    granted_ += granted;
    if (wanted_ < window) return;
    if (3 * granted_ < 2 * wanted_) {
      rests_until_ = now + next_rest_;
      next_rest_ = std::min(2 * next_rest_, longest_rest);
    } else {
      next_rest_ = shortest_rest;
    }
    wanted_ = granted_ = {};
  }

  [[nodiscard]] Clock::time_point rests_until() const { return rests_until_; }

 private:
  Clock::duration wanted_{};
  Clock::duration granted_{};
  Clock::duration next_rest_ = shortest_rest;
  Clock::time_point rests_until_;
};

}  // namespace railwatt::engine
