#pragma once

#include <vector>

#include "linalg/ldl.hpp"
#include "linalg/tile_array.hpp"

namespace railwatt::linalg {

/// A copy of an LDL' factor, laid out for solves on many lanes at once (`solve` in pack.hpp).
/// Both triangles are stored by rows, so a solve sums in registers and writes each row once.
class LaneFactor {
 public:
  /// Rows are sorted by their level in the elimination tree, so that neighbours seldom wait for
  /// each other, and then by length, so that the processor can predict where they end.
  struct Triangle {
    struct Row {
      int target = 0;
      int end = 0;  ///< of its entries, which start where those of the row before end
    };

    std::vector<Row> rows;
    std::vector<int> indices;
    std::vector<int> links;  ///< by entry: its position in Ldl::links
  };

  template <class T>
  struct Values {
    std::vector<T> lower;
    std::vector<T> upper;
    std::vector<T> inverse_pivots;
  };

  LaneFactor() = default;
  /// Takes the factor's pattern. Nothing is allocated later.
  explicit LaneFactor(const Ldl& factor);

  /// Takes the factor's values, rounded to `precision`.
  void load(const Ldl& factor, Precision precision);

  [[nodiscard]] const Triangle& lower() const { return lower_; }
  [[nodiscard]] const Triangle& upper() const { return upper_; }
  template <class T>
  [[nodiscard]] const Values<T>& values() const {
    return values_.get<T>();
  }

 private:
  Triangle lower_;  ///< without its empty rows
  Triangle upper_;
  ByPrecision<Values> values_;
};

}  // namespace railwatt::linalg
