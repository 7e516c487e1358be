#pragma once

#include <cstddef>

namespace railwatt::test {

/// Watches malloc and its kin from construction on, in all threads and libraries. One at a time.
class HeapWatch {
 public:
  HeapWatch();

  [[nodiscard]] long allocations() const;
  /// The most that was held at once, beyond what was held at the start.
  [[nodiscard]] std::size_t peak_bytes() const;

 private:
  long allocations_before_;
  long bytes_before_;
};

}  // namespace railwatt::test
