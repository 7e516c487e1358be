#pragma once

#include <chrono>
#include <functional>

#include "engine/settings.hpp"

namespace railwatt::qp {

/// The work that one solve has done, against its limits. The settings must outlive it.
class Budget {
 public:
  explicit Budget(const engine::Settings& settings) : settings_(settings) {}

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }

  /// Whether the time is up or the caller has interrupted. Once true, it stays so.
  [[nodiscard]] bool expired() {
    expired_ = expired_ || seconds() >= settings_.time_limit_s ||
               (settings_.interrupted && settings_.interrupted());
    return expired_;
  }
  /// The same, for a factorisation to ask.
  [[nodiscard]] std::function<bool()> stop() {
    return [this] { return expired(); };
  }

  [[nodiscard]] bool spent() { return iterations >= settings_.max_iterations || expired(); }

  int iterations = 0;
  int polishing_steps = 0;  ///< among the iterations
  int factorisations = 0;

 private:
  const engine::Settings& settings_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  bool expired_ = false;
};

}  // namespace railwatt::qp
