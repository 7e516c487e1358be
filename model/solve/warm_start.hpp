#pragma once

#include <span>

#include "model/formulation/block_builder.hpp"

namespace railwatt {

/// Carries the engine's iterate from one instant to the next, and to and from plain numbers.
class WarmStart {
 public:
  /// Both must outlive it.
  WarmStart(const Formulation& formulation, engine::AdmmSolver& admm);

  /// Moves the iterate on to `now` if it belongs to the instant before, and resets it otherwise.
  /// The formulation must already be that of `now`.
  void move_to(Time now);
  /// Whether it is from the instant before.
  [[nodiscard]] bool leads_to(Time now) const { return instant_ == now - stage_length; }

  /// Goes on from the iterate of a problem whose blocks begin with the same columns.
  void take_over(const WarmStart& other);
  /// Starts the columns cold from this one of Formulation::column_groups on.
  void forget_from(std::size_t group);

  [[nodiscard]] std::size_t size() const;
  void save(std::span<double> values) const;
  /// Forgets the iterate if `values` were not saved from a problem of this pattern.
  void restore(std::span<const double> values);

 private:
  template <class Visit>
  void for_each_number(const Visit& visit) const;
  [[nodiscard]] double fingerprint() const;
  [[nodiscard]] bool has_valid_weights() const;

  const Formulation& formulation_;
  engine::AdmmSolver& admm_;
  std::optional<Time> instant_;  ///< of the iterate
};

}  // namespace railwatt
