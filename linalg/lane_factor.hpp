#pragma once

#include <vector>

#include "linalg/ldl.hpp"
#include "linalg/tile_array.hpp"

namespace railwatt::linalg {

/// A copy of an LDL' factor, laid out for solves on many lanes at once in lane_solve.hpp.
class LaneFactor {
 public:
  /// A few neighbouring columns of one supernode. A solve holds their unknowns in registers, and
  /// visits each row below them once for all.
  ///
  /// Its indices are its own, and then those of the rows below. Its values are the inverse pivots,
  /// and then its entries of L row by row.
  struct Panel {
    int width = 0;
    int height = 0;  ///< of the part below its own rows
    int first_index = 0;
    int first_value = 0;
  };
  static constexpr int widest_panel = 4;

  LaneFactor() = default;
  /// Takes the factor's pattern. Nothing is allocated later.
  explicit LaneFactor(const Ldl& factor);

  /// Takes the factor's values, rounded to `precision`.
  void load(const Ldl& factor, Precision precision);

  /// Sorted by their level in the elimination tree, so that neighbours seldom wait for each other,
  /// and then by shape, so that the processor can predict their loops.
  [[nodiscard]] std::span<const Panel> panels() const { return panels_; }
  [[nodiscard]] const int* indices() const { return indices_.data(); }
  template <class T>
  [[nodiscard]] const T* values() const {
    return values_.get<T>().data();
  }

 private:
  template <class T>
  using Values = std::vector<T>;

  std::vector<Panel> panels_;
  std::vector<int> indices_;
  std::vector<int> places_;  ///< by value: among Ldl::values
  ByPrecision<Values> values_;
};

}  // namespace railwatt::linalg
