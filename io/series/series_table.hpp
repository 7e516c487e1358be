#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/series/csv_dialect.hpp"
#include "io/series/end_stamps.hpp"
#include "io/series/number_reader.hpp"
#include "io/series/resample.hpp"
#include "io/series/selection.hpp"
#include "io/series/time_axis.hpp"
#include "io/series/units.hpp"

namespace railwatt {

/// A table whose rows have been placed in time, so that any of its columns can be read as a series.
class SeriesTable {
 public:
  /// Stamps without an offset are in the zone of `dialect`, else in the one that the file names,
  /// else in `case_zone`. The table must outlive this. Throws InputError.
  SeriesTable(const CsvTable& table, const Header& header, ColumnRange range,
              const Selection& selection, const CsvDialect& dialect, const TimeZone& case_zone);

  [[nodiscard]] const CsvTable& cells() const { return *table_; }
  [[nodiscard]] const Header& header() const { return header_; }
  [[nodiscard]] const TimeColumns& time_columns() const { return columns_; }
  [[nodiscard]] const StampEvidence& evidence() const { return evidence_; }
  [[nodiscard]] const std::vector<RowSpan>& spans() const { return axis_.spans; }
  [[nodiscard]] bool is_regular() const { return axis_.is_regular; }

  /// Without a name, the only column of numbers. Throws InputError.
  [[nodiscard]] int find(const ColumnName& wanted, Findings& findings) const;
  /// What its heading, a column of units or a title says.
  [[nodiscard]] std::optional<Unit> unit_of(int column) const;

  /// Checks what would keep a column from being read, and returns its decimal mark. `name` stands
  /// for it in messages. Throws InputError.
  [[nodiscard]] char check(int column, std::string_view name, Findings& findings);
  /// One for each of spans().
  [[nodiscard]] std::vector<Interval> read(int column, std::string_view name, char decimal_mark,
                                           Findings& findings);

  /// Those that overlap the quarter-hour from `time`.
  [[nodiscard]] std::span<const RowSpan> spans_within(Time time) const;
  /// Why a column has no value for that quarter-hour; empty if its cell is just blank.
  [[nodiscard]] std::string explain_gap(int column, Time time) const;

 private:
  TimeAxis place_rows(const Selection& selection, const TimeZone& case_zone);
  [[nodiscard]] int only_column_of_numbers() const;
  [[nodiscard]] std::string explain_duplicate(int column, int row, int other_row) const;
  void check_skipped_rows(int column, Findings& findings) const;

  const CsvTable* table_;
  CsvDialect dialect_;
  Header header_;
  TimeColumns columns_;
  TimeZone zone_;
  StampEvidence evidence_;
  TimeAxis axis_;
  NumberReader numbers_;
};

}  // namespace railwatt
