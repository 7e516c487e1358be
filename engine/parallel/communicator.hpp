#pragma once

#include <span>

namespace railwatt::engine {

/// All that passes between the processes that share a problem. Every process makes the same
/// sequence of calls, from the thread that called the solver.
class Communicator {
 public:
  /// What goes to one neighbour, and room for as much from it.
  struct Message {
    int peer = 0;
    std::span<const double> sent;
    std::span<double> received;
  };

  Communicator() = default;
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;
  virtual ~Communicator() = default;

  [[nodiscard]] virtual int process() const = 0;
  [[nodiscard]] virtual int processes() const = 0;

  /// Trades parcels with neighbours.
  virtual void swap(std::span<const Message> messages) = 0;
  /// Replaces a few numbers by their sums and maxima over all processes, bit for bit the same.
  virtual void reduce(std::span<double> sums, std::span<double> maxima) = 0;
  /// After a solve: completes a result of which each entry is zero on all processes but one.
  virtual void merge(std::span<double> values) = 0;
};

}  // namespace railwatt::engine
