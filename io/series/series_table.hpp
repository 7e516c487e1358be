#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/series/csv_dialect.hpp"
#include "io/series/number_reader.hpp"
#include "io/series/selection.hpp"
#include "io/series/time_axis.hpp"
#include "model/series.hpp"

namespace railwatt {

/// A table whose rows have been placed in time, so that any of its columns can be read as a series.
class SeriesTable {
 public:
  /// Stamps without an offset are in the zone of `spelling`, else in the one that the file names,
  /// else in `case_zone`. The table must outlive this. Throws InputError.
  SeriesTable(const CsvTable& table, const Selection& selection, const CsvDialect& spelling,
              const TimeZone& case_zone, Findings& findings);

  /// Both throw InputError. `name` stands for the column in messages.
  [[nodiscard]] int find(std::string_view name) const;
  [[nodiscard]] Samples read(int column, std::string_view name, bool with_levels);

  /// The quarter-hours from the first row to the last.
  [[nodiscard]] std::int64_t length() const;

  /// The file, with the line of the row that holds at `time` if there is one.
  [[nodiscard]] std::string locate(Time time) const;
  /// Why a column has no value for the quarter-hour from `time`; empty if its cell is just blank.
  [[nodiscard]] std::string explain_gap(int column, Time time) const;

 private:
  [[nodiscard]] std::span<const RowSpan> spans_within(Time time) const;
  void refuse_skipped_rows(int column) const;

  const CsvTable* table_;
  Findings* findings_;
  std::optional<char> decimal_mark_;
  TimeZone case_zone_;
  Header header_;
  TimeColumns columns_;
  TimeZone zone_;
  TimeAxis axis_;
  NumberReader numbers_;
};

}  // namespace railwatt
