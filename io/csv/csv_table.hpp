#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace railwatt {

/// What to make of a last line without a line end.
enum class LastLine {
  complete,
  /// The file is being written. A last cell that lacks its closing quote, or the cells that should
  /// follow it, or that is a shorter text than the one above, counts as empty.
  growing,
  /// So does a number that lacks digits which the one above has, such as 2 below 20.5.
  growing_numbers,
};

/// All cells of a CSV file, whichever of tab, semicolon, comma and bar separates them.
/// Rows without any text, and comments that start with #, are left out, unless such a comment is
/// the header. Files of other formats are turned into such a table, row by row.
class CsvTable {
 public:
  /// Both throw InputError.
  CsvTable(std::string_view text, std::string name, LastLine last_line = LastLine::complete);
  [[nodiscard]] static CsvTable read(const std::filesystem::path& path);

  /// Without rows. One that is not made from separated text has no separator.
  explicit CsvTable(std::string name, char separator = 0);
  /// `line` is 0 for a row that has no place in the file.
  void add_row(std::span<const std::string_view> cells, int line);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] int rows() const { return static_cast<int>(lines_.size()); }
  [[nodiscard]] int line(int row) const { return lines_[row]; }
  /// Up to the row's last cell that is not empty.
  [[nodiscard]] int width(int row) const {
    return static_cast<int>(first_cells_[row + 1] - first_cells_[row]);
  }
  /// Empty for a column that the row lacks, -1 included.
  [[nodiscard]] std::string_view cell(int row, int column) const {
    if (column < 0 || column >= width(row)) return {};
    const std::uint32_t k = first_cells_[row] + column;
    return {text_.data() + starts_[k], starts_[k + 1] - starts_[k]};
  }
  [[nodiscard]] std::vector<std::string_view> cells(int row) const;
  /// A cell that names its column, without the apostrophe that keeps it from being a formula.
  [[nodiscard]] std::string_view heading(int row, int column) const;

  /// "<name>:<line>", or the name alone for row -1 and for a row without a line.
  [[nodiscard]] std::string place(int row) const;
  /// "<place>: <cause>"
  [[nodiscard]] std::string located(int row, std::string_view cause) const;

 private:
  void split(std::string_view text, LastLine last_line);

  std::string name_;
  char separator_ = ',';
  std::string text_;                           ///< of all cells, one after another
  std::vector<std::uint32_t> starts_{0};       ///< of each cell in text_, and the end of the last
  std::vector<std::uint32_t> first_cells_{0};  ///< of each row, and the number of cells
  std::vector<int> lines_;
};

}  // namespace railwatt
