#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "io/csv/csv_table.hpp"
#include "io/text/findings.hpp"

namespace railwatt {

/// The way a file writes its dates hints at the way it writes its numbers.
enum class DateStyle {
  neutral,
  dotted,   ///< 13.05.2024
  english,  ///< May 13, 2024 or 2:00 PM
};

[[nodiscard]] DateStyle date_style(std::string_view stamp);

/// Reads columns of numbers. It tells a column's decimal mark from its own cells, else from the
/// other columns, else from the file's separator and dates.
class NumberReader {
 public:
  /// `rows` hold the data. The table must outlive the reader.
  NumberReader(const CsvTable& table, std::vector<int> rows, DateStyle style);

  /// The decimal mark of a column, with a warning if it is only the customary one. Throws
  /// InputError if it cannot be told.
  [[nodiscard]] char decimal_mark(int column, std::string_view name, Findings& findings);

  /// A value for each row: unknown where the cell is empty, and, with a warning, where it is no
  /// number. Without `given_mark` it is that of decimal_mark().
  [[nodiscard]] std::vector<double> read(int column, std::string_view name,
                                         std::optional<char> given_mark, Findings& findings);

 private:
  struct Evidence {
    char certain = 0;        ///< the decimal mark, if some cell proves it
    int doubtful_row = -1;   ///< the first with a cell like 1.234
    bool ungrouped = false;  ///< some cell has four digits in a row, so thousands are not marked
  };

  [[nodiscard]] Evidence examine(int column) const;
  char mark_of_file();

  const CsvTable* table_;
  std::vector<int> rows_;
  DateStyle style_;
  std::optional<char> mark_of_file_;
};

}  // namespace railwatt
