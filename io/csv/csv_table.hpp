#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace railwatt {

/// All cells of a CSV file, whichever of tab, semicolon, comma and bar separates them.
/// Rows without any text, and comments that start with #, are left out, unless such a comment is
/// the header.
class CsvTable {
 public:
  /// Both throw InputError.
  CsvTable(std::string_view text, std::string name);
  [[nodiscard]] static CsvTable read(const std::filesystem::path& path);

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
  /// A cell that names its column, without the apostrophe that keeps it from being a formula.
  [[nodiscard]] std::string_view heading(int row, int column) const;

  /// "<name>:<line>: <cause>"
  [[nodiscard]] std::string located(int row, std::string_view cause) const;

 private:
  void split(std::string_view text);
  void add_row(std::span<const std::string_view> cells, int line);

  std::string name_;
  char separator_ = ',';
  std::string text_;                        ///< of all cells, one after another
  std::vector<std::uint32_t> starts_;       ///< of each cell in text_, and the end of the last
  std::vector<std::uint32_t> first_cells_;  ///< of each row, and the number of cells
  std::vector<int> lines_;
};

}  // namespace railwatt
