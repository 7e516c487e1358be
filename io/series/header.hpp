#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/csv/csv_table.hpp"
#include "io/series/selection.hpp"
#include "model/error.hpp"

namespace railwatt {

/// The rows above a series file's data: titles, the names of the columns, and units.
class Header {
 public:
  /// Nothing if the table has no row with a time. It must outlive the header.
  [[nodiscard]] static std::optional<Header> of(const CsvTable& table);

  [[nodiscard]] int first_data_row() const { return first_data_row_; }
  /// The row that names the columns; -1 if the table starts with its data.
  [[nodiscard]] int row() const { return row_; }
  [[nodiscard]] int width() const { return row_ < 0 ? 0 : table_->width(row_); }
  [[nodiscard]] std::string_view name(int column) const {
    return row_ < 0 ? std::string_view() : table_->heading(row_, column);
  }
  /// The first two cells of a row above the names, such as "Unit: kW".
  [[nodiscard]] std::string title(int row) const;
  /// For messages: the name in quotes, or "column 3" if it has none.
  [[nodiscard]] std::string label(int column) const;
  /// The name, and the units below it.
  [[nodiscard]] std::string text(int column) const;

  /// The columns that fit a name best: those with that heading, in any letter case, else those
  /// whose heading starts so, else the one at that position. Columns in `passed_over` do not count
  /// by the start of their heading.
  [[nodiscard]] std::vector<int> candidates(const ColumnName& wanted,
                                            const std::vector<int>& passed_over = {}) const;
  /// The only candidate. Throws InputError.
  [[nodiscard]] int find(const ColumnName& wanted, const std::vector<int>& passed_over = {}) const;

 private:
  Header(const CsvTable& table, int first_data_row);

  const CsvTable* table_;
  int first_data_row_;
  int row_;
};

/// Says why a table has no header.
[[nodiscard]] InputError no_data_error(const CsvTable& table);

/// Whether a cell is a date, with or without a time, in any order of day and month.
[[nodiscard]] bool is_stamp(std::string_view cell);
/// Whether it is a stamp with a time of day. Spreadsheets add 00:00 to a mere date, so that does
/// not count.
[[nodiscard]] bool is_past_midnight(std::string_view cell);

}  // namespace railwatt
