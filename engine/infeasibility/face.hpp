#pragma once

#include <vector>

#include "engine/admm/problem.hpp"
#include "engine/bounds.hpp"

namespace railwatt::engine {

/// The set of least violations, kept apart from the problem so that it outlasts new values.
///
/// The prices that define it depend on neither the bounds nor the right side. If only those change,
/// any point of the face that meets the new rows therefore has the least violations again.
/// Nothing is allocated after construction, and no memory is touched before clear().
class Face {
 public:
  /// The problem must outlive it.
  explicit Face(Problem& problem);

  /// Starts from the whole problem.
  void clear();
  /// Keeps a column to a part of what it has left. Both ends at the same infinity hold it at that
  /// bound, wherever the bound moves.
  void narrow(int block, int column, int lane, Bounds kept);
  void shift_rhs(int block, int row, int lane, double by);

  /// Narrows the problem's present values to the face.
  void impose() const;

 private:
  /// By column or row, and then by lane.
  struct OfBlock {
    std::vector<Bounds> kept;
    std::vector<double> rhs_shifts;
  };

  [[nodiscard]] std::size_t place(int index, int lane) const {
    return static_cast<std::size_t>(index) * problem_.layout.lanes + lane;
  }

  Problem& problem_;
  std::vector<OfBlock> blocks_;
};

}  // namespace railwatt::engine
