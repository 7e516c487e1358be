#pragma once

#include <vector>

#include "io/series/csv_dialect.hpp"
#include "io/series/stamped_rows.hpp"
#include "model/time.hpp"

namespace railwatt {

/// The time for which a row's values hold.
struct RowSpan {
  int row = 0;
  Time begin{};
  Time end{};
};

struct TimeAxis {
  /// In order of time. They do not overlap, except that rows with the same stamp are alike.
  std::vector<RowSpan> spans;
  /// Rows for the hour that the clocks skip. They lie as if the clocks had not jumped.
  std::vector<RowSpan> skipped;
  /// Whether the stamps keep a step, so that a longer distance means that rows are missing.
  bool is_regular = false;
};

/// Stamps without an offset are local to `zone`. The rows may come in any order, but the hour that
/// occurs twice is told apart by theirs.
[[nodiscard]] TimeAxis make_time_axis(const std::vector<StampedRow>& rows, Stamps stamps,
                                      const TimeZone& zone);

/// Turns a file that runs backwards, rounds stamps that are a moment off, and reads a 00:00 or
/// 23:59 that closes the rows of its own date as 24:00.
void tidy_stamps(std::vector<StampedRow>& rows);

}  // namespace railwatt
