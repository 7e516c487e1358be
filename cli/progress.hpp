#pragma once

#include <chrono>

namespace railwatt::cli {

/// A bar on standard error that vanishes with this object. It shows only on a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(int steps);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void advance();

 private:
  using Clock = std::chrono::steady_clock;

  void draw();

  int steps_;
  int done_ = 0;
  bool shown_;
  Clock::time_point started_ = Clock::now();
  Clock::time_point drawn_;
};

}  // namespace railwatt::cli
