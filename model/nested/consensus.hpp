#pragma once

// The coordination in the paper's Algorithm 1. Area i holds a copy θ of the angle of each area a in
// {i} and its neighbours, with a multiplier y. All of these are trajectories over (t, m).

#include <span>
#include <vector>

namespace railwatt::paper {

class Consensus {
 public:
  struct Copy {
    int owner = 0;
    std::vector<double> angle;
    std::vector<double> multiplier;
  };

  /// Euclidean norms over all copies, but for the last.
  struct Norms {
    double primal_residual = 0;  ///< ‖r‖
    double dual_residual = 0;    ///< ‖s‖
    double angles = 0;           ///< the larger of the copies' and the consensus angles'
    double multipliers = 0;
    double largest_mismatch_rad = 0;  ///< c_θ
  };

  /// All angles and multipliers start at zero. `length` is that of a trajectory.
  Consensus(int areas, int reference, int length, double rho);

  /// The new copy's position.
  int add_copy(int owner);
  [[nodiscard]] std::span<double> angle_of_copy(int copy) { return copies_[copy].angle; }

  /// Adds  w = y − ρ z  to the linear cost of a copy's variables.
  void add_pull(int copy, std::span<double> cost) const;

  /// The updates of z and y from the copies' present angles.
  Norms update();

  [[nodiscard]] std::span<const double> angle(int area) const { return angles_[area]; }
  [[nodiscard]] int length() const { return length_; }
  /// p, the number of scalar copies.
  [[nodiscard]] double size() const { return static_cast<double>(copies_.size()) * length_; }

 private:
  [[nodiscard]] std::vector<std::vector<double>> averages() const;

  int reference_;
  int length_;
  double rho_;
  std::vector<Copy> copies_;
  std::vector<int> holders_;                 ///< d_a
  std::vector<std::vector<double>> angles_;  ///< z_a
};

}  // namespace railwatt::paper
