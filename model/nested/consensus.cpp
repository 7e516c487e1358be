#include "model/nested/consensus.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace railwatt::paper {

Consensus::Consensus(int areas, int reference, int length, double rho)
    : reference_(reference),
      length_(length),
      rho_(rho),
      holders_(areas),
      angles_(areas, std::vector<double>(length)) {}

int Consensus::add_copy(int owner) {
  ++holders_[owner];
  copies_.push_back({owner, std::vector<double>(length_), std::vector<double>(length_)});
  return static_cast<int>(copies_.size()) - 1;
}

void Consensus::add_pull(int copy, std::span<double> cost) const {
  const Copy& held = copies_[copy];
  for (int k = 0; k < length_; ++k) cost[k] += held.multiplier[k] - rho_ * angles_[held.owner][k];
}

/// z_a = 1/d_a Σ (θ + y/ρ) over the holders of a, and z_r = 0.
std::vector<std::vector<double>> Consensus::averages() const {
  std::vector<std::vector<double>> z(angles_.size(), std::vector<double>(length_));
  for (const auto& [owner, angle, multiplier] : copies_) {
    if (owner == reference_) continue;
    for (int k = 0; k < length_; ++k)
      z[owner][k] += (angle[k] + multiplier[k] / rho_) / holders_[owner];
  }
  return z;
}

Consensus::Norms Consensus::update() {
  const std::vector<std::vector<double>> before = std::exchange(angles_, averages());
  const auto square = [](double value) { return value * value; };
  Norms squares;
  double copy_squares = 0;
  double largest = 0;
  for (auto& [owner, angle, multiplier] : copies_) {
    for (int k = 0; k < length_; ++k) {
      const double z = angles_[owner][k];
      const double mismatch = angle[k] - z;
      multiplier[k] += rho_ * mismatch;
      squares.primal_residual += square(mismatch);
      squares.dual_residual += square(z - before[owner][k]);
      squares.angles += square(z);
      squares.multipliers += square(multiplier[k]);
      copy_squares += square(angle[k]);
      largest = std::max(largest, std::abs(mismatch));
    }
  }
  return {.primal_residual = std::sqrt(squares.primal_residual),
          .dual_residual = rho_ * std::sqrt(squares.dual_residual),
          .angles = std::sqrt(std::max(squares.angles, copy_squares)),
          .multipliers = std::sqrt(squares.multipliers),
          .largest_mismatch_rad = largest};
}

}  // namespace railwatt::paper
