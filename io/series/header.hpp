#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/csv/csv_table.hpp"

namespace railwatt {

/// The rows above a series file's data: titles, the names of the columns, and units.
class Header {
 public:
  /// Throws InputError if the table has no data or no header. It must outlive this.
  explicit Header(const CsvTable& table);

  [[nodiscard]] int first_data_row() const { return first_data_row_; }
  /// The row that names the columns.
  [[nodiscard]] int row() const { return row_; }
  [[nodiscard]] std::string_view name(int column) const { return table_->heading(row_, column); }
  /// The name, and the units below it.
  [[nodiscard]] std::string text(int column) const;

  /// The column with that heading, or else the only one whose heading starts so, in any letter
  /// case. Columns in `passed_over` count only if their heading is just that. Throws InputError.
  [[nodiscard]] int find(std::string_view wanted, const std::vector<int>& passed_over = {}) const;

 private:
  const CsvTable* table_;
  int first_data_row_;
  int row_;
};

/// Whether a cell is a date, with or without a time, in any order of day and month.
[[nodiscard]] bool is_stamp(std::string_view cell);

}  // namespace railwatt
