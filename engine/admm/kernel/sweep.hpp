#pragma once

// One step on one tile, in the notation of splitting.hpp and projection.hpp. The next w is
//
//   α (u - G (y, ξ)) + (1 - α) w₀  =  s - G α (y, ξ),   with   s = α u + (1 - α) w₀,
//
// and α (y, ξ) solves the system for the right side  α (E u - b) = E s - b - (1 - α) (E w₀ - b).
// So the prox overwrites w with s, and the rest is three flat loops over sparse entries.

#include <algorithm>

#include "engine/admm/kernel/kernel.hpp"
#include "engine/admm/kernel/prox.hpp"

namespace railwatt::engine {
namespace {

/// Calls `visit` with `value` as a constant if it is one of the usual ones, so that the loop that
/// depends on it is compiled without branches.
template <auto... Usual, class Value, class Visit>
void specialise(Value value, const Visit& visit) {
  if (!((value == Usual && (visit(std::integral_constant<Value, Usual>{}), true)) || ...)) {
    visit(value);
  }
}

template <class P>
class Sweep {
  using Copies = Stretch::Copies;

 public:
  explicit Sweep(const Tile& tile)
      : tile_(tile),
        state_(tile.state),
        w_(of(state_.w)),
        w0_(of(state_.w0)),
        unknowns_(linalg::packs<P>(tile.scratch.unknowns, 0)),
        probability_(*linalg::packs<P>(tile.probabilities, tile.index)) {}

  void restart() const {
    const P* x = of(state_.x);
    const P* multipliers = of(state_.iterate.multipliers);
    P* x0 = of(state_.x0);
    for (int j = 0; j < state_.block.a.columns; ++j) {
      w0_[j] = w_[j] = x[j] + state_.inverse_r[j] * multipliers[j];
      x0[j] = x[j];
    }
    const P* b = of(state_.block.rhs);
    P* residual = of(state_.w0_residual);
    for (int i = 0; i < state_.projection.size(); ++i) {
      residual[i] = i < state_.block.a.rows ? -b[i] : P{};
    }
    linalg::subtract_product(state_.projection.minus_e(), w0_, residual);
    post();
  }

  template <bool Record>
  void step(int k) const {
    const double alpha = (k + 1.0) / (k + 2.0);
    reflect_prox<Record>(alpha);
    start_right_side(alpha);
    linalg::subtract_product(state_.projection.minus_e(), w_, unknowns_);
    linalg::solve(state_.projection.factor(), unknowns_);
    linalg::subtract_product(state_.projection.g(), unknowns_, w_);
    post();
    if (k == 0) measure_first_step();
    if (Record) record_projection(alpha);
  }

 private:
  P* of(linalg::LaneArray& array) const { return linalg::packs<P>(array, tile_.index); }

  template <bool Record>
  void reflect_prox(double alpha) const {
    gather_means();
    const Kink* kinks = state_.kinks.data();
    for (const Stretch& stretch : state_.stretches) {
      const Stretch::Shape& shape = stretch.shape;
      specialise<Copies::one, Copies::tied>(shape.copies, [&](auto copies) {
        specialise<false>(shape.bounds_by_lane, [&](auto bounds_by_lane) {
          specialise<0, 1, 6>(shape.kinks, [&](auto count) {
            reflect_prox<Record>(stretch, alpha, kinks, copies, bounds_by_lane, count);
          });
        });
      });
      kinks += (stretch.end - stretch.begin) * std::max(shape.kinks, 0);
    }
  }

  /// Replaces w by s.
  template <bool Record>
  void reflect_prox(const Stretch& stretch, double alpha, const Kink* kinks, auto copies,
                    auto bounds_by_lane, auto count) const {
    using linalg::clamp, linalg::splat;
    const Prox* proxes = state_.proxes.data();
    const P* lower = of(state_.block.lower);
    const P* upper = of(state_.block.upper);
    const P* mail = linalg::packs<P>(tile_.mailbox.incoming(), tile_.index);
    const double step = stretch.shape.heavy ? -alpha : alpha;
    int slot = copies == Copies::tied ? tile_.mailbox.twin(stretch.slot) : stretch.slot;

    for (int j = stretch.begin, end = stretch.end; j < end;
         ++j, ++slot, kinks += std::max<int>(count, 0)) {
      const P w = w_[j];
      P mean = w;
      if (copies == Copies::tied) mean = 0.5 * (w + mail[slot]);
      if (copies == Copies::common) mean = splat<P>(tile_.scratch.means[slot]);
      const Prox& prox = proxes[j];
      P z = count >= 0 ? kinked_prox(mean, prox, kinks, count)
                       : general_prox(mean, state_.r[j], state_.block.costs,
                                      state_.block.costs.curves[j], tile_.index);
      z = bounds_by_lane ? clamp(z, lower[j], upper[j])
                         : clamp(z, splat<P>(prox.bounds.lower), splat<P>(prox.bounds.upper));
      w_[j] = step * (2 * z - w) + (1 - alpha) * w0_[j];
      if constexpr (Record) {
        of(state_.iterate.z)[j] = z;
        of(state_.iterate.multipliers)[j] = state_.r[j] * (w - z);
        of(state_.iterate.slopes)[j] = state_.r[j] * (mean - z);
      }
    }
  }

  void start_right_side(double alpha) const {
    const P* b = of(state_.block.rhs);
    const P* residual = of(state_.w0_residual);
    const int rows = state_.block.a.rows;
    const int size = state_.projection.size();
#pragma GCC unroll 2
    for (int i = 0; i < rows; ++i) unknowns_[i] = (alpha - 1) * residual[i] - b[i];
    for (int i = rows; i < size; ++i) unknowns_[i] = (alpha - 1) * residual[i];
  }

  void gather_means() const {
    const std::vector<double>& parts = state_.partial_means[tile_.mailbox.side()];
    double* means = tile_.scratch.means.data();
    const int count = state_.commons;
    std::copy_n(parts.data(), count, means);
    for (std::size_t first = count; first < parts.size(); first += count) {
      for (int k = 0; k < count; ++k) means[k] += parts[first + k];
    }
  }

  /// Leaves w where the other copies of each column will look for it.
  void post() const {
    P* mail = of(tile_.mailbox.outgoing());
    double* parts =
        state_.partial_means[1 - tile_.mailbox.side()].data() + tile_.index * state_.commons;
    for (const Stretch& stretch : state_.stretches) {
      const P* w = w_ + stretch.begin;
      const int count = stretch.end - stretch.begin;
      const int slot = stretch.slot;
      if (stretch.shape.copies == Copies::tied) {
#pragma GCC unroll 4
        for (int k = 0; k < count; ++k) mail[slot + k] = w[k];
      } else if (stretch.shape.copies == Copies::common) {
        for (int k = 0; k < count; ++k) parts[slot + k] = linalg::sum(probability_ * w[k]);
      }
    }
  }

  /// The first step takes w from w₀ to w₀ + x - z.
  void measure_first_step() const {
    P residual{};
    for (int j = 0; j < state_.block.a.columns; ++j) {
      residual += state_.r[j] * (w_[j] - w0_[j]) * (w_[j] - w0_[j]);
    }
    tile_.readings.first_residual = linalg::sum(probability_ * residual);
  }

  /// Undoes the Halpern step to find x - z, as half of what the two reflections did to w.
  void record_projection(double alpha) const {
    Iterate& iterate = state_.iterate;
    const P* z = of(iterate.z);
    const P* multipliers = of(iterate.multipliers);
    const double* r = state_.r.data();
    const double* inverse_r = state_.inverse_r.data();
    const double inverse_alpha = 1 / alpha;
    P* x = of(state_.x);
    P residual{};
    P largest{};
    for (int j = 0, columns = state_.block.a.columns; j < columns; ++j) {
      const P reflected = w0_[j] + inverse_alpha * (w_[j] - w0_[j]);
      const P difference = 0.5 * (reflected - z[j] - inverse_r[j] * multipliers[j]);
      const P weighted = r[j] * difference;
      x[j] = z[j] + difference;
      residual += weighted * difference;
      largest = linalg::max(largest, linalg::abs(weighted));
    }
    tile_.readings.residual = linalg::sum(probability_ * residual);
    tile_.readings.dual_residual = linalg::largest(largest);
    P* y = of(iterate.y);
    for (int i = 0, rows = state_.block.a.rows; i < rows; ++i) y[i] = inverse_alpha * unknowns_[i];
  }

  const Tile& tile_;
  BlockState& state_;
  P* w_;
  P* w0_;
  P* unknowns_;
  P probability_;
};

}  // namespace
}  // namespace railwatt::engine
