#pragma once

#include <algorithm>

#include "engine/kernel/kernel.hpp"
#include "engine/kernel/pieces.hpp"
#include "linalg/pack.hpp"

namespace railwatt::engine {
namespace {

/// Calls `visit` with `count` as a constant if it is one of the usual ones, so that loops over it
/// unroll.
template <int... Usual, class Visit>
void with_count(int count, const Visit& visit) {
  if (!((count == Usual && (visit(std::integral_constant<int, Usual>{}), true)) || ...)) {
    visit(count);
  }
}

/// One step on one tile, in two passes over its columns with a solve between them.
template <class P>
class Sweep {
  using Copies = Stretch::Copies;

 public:
  explicit Sweep(const Tile& tile)
      : tile_(tile),
        state_(tile.state),
        w_(of(state_.w)),
        unknowns_(linalg::packs<P>(tile.scratch.unknowns, 0)),
        probability_(*linalg::packs<P>(tile.probabilities, tile.index)) {}

  void restart() const {
    const P* x = of(state_.x);
    const P* multipliers = of(state_.iterate.multipliers);
    P* w0 = of(state_.w0);
    P* x0 = of(state_.x0);
    for (const Stretch& stretch : state_.stretches) {
      for (int j = stretch.begin; j < stretch.end; ++j) {
        w0[j] = w_[j] = x[j] + state_.inverse_r[j] * multipliers[j];
        x0[j] = x[j];
      }
      post(stretch);
    }
  }

  /// Replaces w by v = 2 prox(w) - w, and forms the right side E v - b.
  template <bool Record>
  void reflect_prox() const {
    gather_means();
    const P* b = of(state_.block.rhs);
    const int rows = state_.block.a.rows;
    for (int i = 0; i < rows; ++i) unknowns_[i] = -b[i];
    for (int i = rows; i < state_.projection.e().rows; ++i) unknowns_[i] = P{};

    const Segment* segments = state_.segments.data();
    for (const Stretch& stretch : state_.stretches) {
      if constexpr (Record) {
        reflect_prox<true>(stretch, segments, stretch.shape.segments, stretch.shape.entries);
      } else {
        with_count<1, 2>(stretch.shape.segments, [&](auto pieces) {
          with_count<1, 2>(stretch.shape.entries, [&](auto entries) {
            reflect_prox<false>(stretch, segments, pieces, entries);
          });
        });
      }
      segments += (stretch.end - stretch.begin) * stretch.shape.segments;
    }
  }

  void solve() const { linalg::solve(state_.projection.factor(), unknowns_); }

  /// Replaces v by the next w, and posts it.
  template <bool Record>
  void reflect_projection(int k) const {
    const double alpha = (k + 1.0) / (k + 2.0);
    Tally tally;
    for (const Stretch& stretch : state_.stretches) {
      if (Record || k == 0) {
        reflect_projection<Record, true>(stretch, alpha, stretch.shape.entries, tally);
      } else {
        with_count<1, 2, 3>(stretch.shape.entries, [&](auto entries) {
          reflect_projection<false, false>(stretch, alpha, entries, tally);
        });
      }
      post(stretch);
    }
    const double residual = linalg::sum(probability_ * tally.residual);
    if (k == 0) tile_.readings.first_residual = residual;
    if (Record) {
      tile_.readings.residual = residual;
      tile_.readings.dual_residual = linalg::largest(tally.dual_residual);
    }
  }

 private:
  struct Tally {
    P residual{};
    P dual_residual{};
  };

  P* of(linalg::LaneArray& array) const { return linalg::packs<P>(array, tile_.index); }

  void gather_means() const {
    const std::vector<double>& parts = state_.partial_means[tile_.mailbox.side()];
    double* means = tile_.scratch.means.data();
    const int count = state_.commons;
    std::copy_n(parts.data(), count, means);
    for (std::size_t first = count; first < parts.size(); first += count) {
      for (int k = 0; k < count; ++k) means[k] += parts[first + k];
    }
  }

  /// Leaves w where the stretch's other copies will look for it.
  void post(const Stretch& stretch) const {
    if (stretch.shape.copies == Copies::tied) {
      P* slot = of(tile_.mailbox.outgoing()) + stretch.slot;
      for (int j = stretch.begin; j < stretch.end; ++j) *slot++ = w_[j];
    } else if (stretch.shape.copies == Copies::common) {
      double* part = state_.partial_means[1 - tile_.mailbox.side()].data() +
                     tile_.index * state_.commons + stretch.slot;
      for (int j = stretch.begin; j < stretch.end; ++j) *part++ = linalg::sum(probability_ * w_[j]);
    }
  }

  /// The minimiser lies in the last piece whose own minimiser is above that piece's start, or else
  /// at a kink.
  static P join(P below, P candidate, P from) {
    return candidate > from ? candidate : linalg::min(below, from);
  }

  static P shared_prox(P w, const Segment* segments, int count) {
    P z = segments[0].gain * w - segments[0].shift;
    for (int k = 1; k < count; ++k) {
      z = join(z, segments[k].gain * w - segments[k].shift, linalg::splat<P>(segments[k].from));
    }
    return z;
  }

  P lane_prox(P w, int column) const {
    const Curve& curve = state_.block.costs.curves[column];
    const double r = state_.r[column];
    P z{};
    for (int k = 0; k < curve.count; ++k) {
      const auto piece = lane_piece<P>(state_.block.costs, curve, k, tile_.index);
      const P candidate = (r * w - piece.slope) / (r + piece.curvature);
      z = k == 0 ? candidate : join(z, candidate, piece.from);
    }
    return z;
  }

  template <bool Record>
  void reflect_prox(const Stretch& stretch, const Segment* segments, auto pieces,
                    auto entries) const {
    using linalg::splat;
    const Stretch::Shape shape = stretch.shape;
    const linalg::SparseMatrix& e = state_.projection.e();
    const int* rows = e.indices.data() + e.starts[stretch.begin];
    const double* values = e.values.data() + e.starts[stretch.begin];
    const Bounds* bounds = state_.bounds.data();
    const P* lower = of(state_.block.lower);
    const P* upper = of(state_.block.upper);
    const P* mail = linalg::packs<P>(tile_.mailbox.incoming(), tile_.index);
    int slot = shape.copies == Copies::tied ? tile_.mailbox.twin(stretch.slot) : stretch.slot;

    for (int j = stretch.begin, end = stretch.end; j < end; ++j, ++slot) {
      const P w = w_[j];
      P mean = w;
      if (shape.copies == Copies::tied) mean = 0.5 * (w + mail[slot]);
      if (shape.copies == Copies::common) mean = splat<P>(tile_.scratch.means[slot]);
      P z = pieces > 0 ? shared_prox(mean, segments, pieces) : lane_prox(mean, j);
      z = shape.bounds_by_lane
              ? linalg::clamp(z, lower[j], upper[j])
              : linalg::clamp(z, splat<P>(bounds[j].lower), splat<P>(bounds[j].upper));
      const P v = w_[j] = 2 * z - w;
      for (int k = 0; k < entries; ++k) unknowns_[rows[k]] += values[k] * v;
      if constexpr (Record) {
        of(state_.iterate.z)[j] = z;
        of(state_.iterate.multipliers)[j] = state_.r[j] * (w - z);
        of(state_.iterate.prices)[j] = state_.r[j] * (mean - z);
      }
      segments += pieces;
      rows += entries;
      values += entries;
    }
  }

  /// Without a record, x - z can be measured only at the first step, where w was w₀.
  template <bool Record, bool Measure>
  void reflect_projection(const Stretch& stretch, double alpha, auto entries, Tally& tally) const {
    const linalg::SparseMatrix& e = state_.projection.e();
    const int* rows = e.indices.data() + e.starts[stretch.begin];
    const double* values = e.values.data() + e.starts[stretch.begin];
    const double* inverse_r = state_.inverse_r.data();
    const P* w0 = of(state_.w0);
    const double sign = stretch.shape.heavy ? -1 : 1;

    for (int j = stretch.begin, end = stretch.end; j < end; ++j) {
      const P v = w_[j];
      P pull{};
      for (int k = 0; k < entries; ++k) pull += values[k] * unknowns_[rows[k]];
      const P reflected = sign * v - (2 * inverse_r[j]) * pull;
      w_[j] = w0[j] + alpha * (reflected - w0[j]);
      if constexpr (Measure) {
        const P x = 0.5 * (reflected + v);
        const P difference = Record ? x - of(state_.iterate.z)[j] : 0.5 * (reflected - w0[j]);
        const P weighted = state_.r[j] * difference;
        tally.residual += weighted * difference;
        if constexpr (Record) {
          tally.dual_residual = linalg::max(tally.dual_residual, linalg::abs(weighted));
          of(state_.x)[j] = x;
          of(state_.iterate.prices)[j] += weighted;
        }
      }
      rows += entries;
      values += entries;
    }
  }

  const Tile& tile_;
  BlockState& state_;
  P* w_;
  P* unknowns_;
  P probability_;
};

}  // namespace
}  // namespace railwatt::engine
