#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/series/series_files.hpp"
#include "io/series/series_table.hpp"
#include "model/series.hpp"

namespace railwatt {

/// One series in the tables that hold its parts, such as the files of several months.
class SeriesColumn {
 public:
  struct Part {
    SeriesTable* table;
    int column;

    auto operator<=>(const Part&) const = default;
  };

  /// There is at least one part. `name` stands for the column in messages. Throws InputError for
  /// all that would keep it from being resampled.
  SeriesColumn(std::vector<Part> parts, std::string name, TimeZone case_zone, Findings& findings);

  /// From its first row to its last.
  [[nodiscard]] QuarterHours extent() const { return quarter_hours(begin_, end_); }
  /// "prices.csv: column "x" runs from … to …"
  [[nodiscard]] std::string describe() const;
  /// Rows that give one time different values make a gap, with a warning.
  [[nodiscard]] Samples resample(ValueKind kind, Findings& findings) const;

  /// Warns if the parts have different headings.
  void check_headings(Findings& findings) const;
  /// Warns if the parts name different units, or one that is not railwatt's for `dimension`.
  void check_units(Dimension dimension, Findings& findings) const;

  /// The file, with the line of the row that holds at `time` if there is one.
  [[nodiscard]] std::string locate(Time time) const;
  /// Why there is no value for the quarter-hour from `time`; empty if its cell is just blank.
  [[nodiscard]] std::string explain_gap(Time time) const;

 private:
  [[nodiscard]] std::vector<Interval> merged(Findings& findings) const;
  /// The first part with a row at that time, else the last that starts before it.
  [[nodiscard]] const Part& part_at(Time time) const;

  std::vector<Part> parts_;  ///< in order of time
  std::vector<char> decimal_marks_;
  std::string name_;
  TimeZone case_zone_;
  Time begin_;
  Time end_;
};

}  // namespace railwatt
