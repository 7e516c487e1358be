#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/csv/csv_table.hpp"

namespace railwatt {

/// One table of a file: a sheet of a workbook, a list in a JSON file, or all of any other file.
struct Sheet {
  std::string name;  ///< empty if it is all of its file
  CsvTable table;
};

/// For messages: meter.xlsx[May]
[[nodiscard]] std::string sheet_label(const std::string& file, std::string_view sheet);

/// The position among `names` of the sheet that the case asks for, by its name in any letter case
/// or by its number from 1. Throws InputError.
[[nodiscard]] std::size_t find_sheet(const std::string& file, std::span<const std::string> names,
                                     std::string_view wanted);

/// Adds rows to the tables that are made from one file, as long as they stay within the limits.
class RowWriter {
 public:
  /// Leaves out a row without any text. Throws InputError.
  void add(CsvTable& table, std::span<const std::string> cells, int line);

 private:
  std::vector<std::string_view> views_;
  std::size_t cells_ = 0;
  std::size_t bytes_ = 0;
};

/// The headings of a table whose records name their fields, in the order in which they first occur.
class Headings {
 public:
  /// Throws InputError, naming `file`, beyond limits::columns.
  void include(std::string_view heading, const std::string& file);
  [[nodiscard]] int column(std::string_view heading) const {
    return columns_.find(heading)->second;
  }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

 private:
  std::vector<std::string> names_;
  std::map<std::string, int, std::less<>> columns_;
};

/// Programs mean a decimal point by the point in 1.234. The 1.2340 that this makes of it says so to
/// the reader of numbers. Other text stays as it is.
[[nodiscard]] std::string with_evident_point(std::string_view text);

}  // namespace railwatt
