#pragma once

// From the values of a file's rows to the quarter-hour grid.

#include <cstdint>
#include <span>
#include <vector>

#include "model/time.hpp"

namespace railwatt {

/// A value that holds for some time. Pieces come in order of time and do not overlap.
struct Piece {
  Time begin{};
  Time end{};
  double value = 0;       ///< unknown in a gap
  bool is_blank = false;  ///< the gap is a cell without a value, not a faulty one
};

/// Joins the four quarter-hours of each hour of which only the first is not blank.
void join_hours(std::vector<Piece>& pieces);

/// The quarter-hours that some pieces touch.
struct QuarterHours {
  Time first{};
  std::int64_t count = 0;
};

[[nodiscard]] QuarterHours quarter_hours(Time begin, Time end);

/// Weighted by time; unknown unless values cover the whole quarter-hour.
[[nodiscard]] std::vector<double> means_of(std::span<const Piece> pieces, QuarterHours grid);

/// At each boundary, linear from one piece's begin to the next; the last value holds to its end.
/// Time between two pieces is a gap unless `bridge` is set.
[[nodiscard]] std::vector<double> levels_of(std::span<const Piece> pieces, QuarterHours grid,
                                            bool bridge);

}  // namespace railwatt
