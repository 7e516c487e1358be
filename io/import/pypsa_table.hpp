#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/import/case_draft.hpp"

namespace railwatt::importer {

/// A CSV file as pandas writes it: a header, and rows that are named by their first cell.
class PypsaTable {
 public:
  PypsaTable() = default;
  /// Throws InputError.
  explicit PypsaTable(const std::filesystem::path& path);

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] const std::vector<std::string>& headings() const { return headings_; }
  [[nodiscard]] int rows() const { return static_cast<int>(lines_.size()); }
  /// -1 if there is none. The first column, that of the names, is never found.
  [[nodiscard]] int column(std::string_view heading) const;

  /// Empty for column -1.
  [[nodiscard]] std::string_view text(int row, int column) const;
  /// None for an empty cell and for NaN. True and False are 1 and 0. Throws InputError.
  [[nodiscard]] std::optional<double> number(int row, int column) const;
  [[nodiscard]] SourceItem source(int row) const;

 private:
  std::string file_;
  std::vector<std::string> headings_;
  std::vector<int> lines_;
  std::string text_;                    ///< of all cells, row by row
  std::vector<std::size_t> starts_{0};  ///< of each cell in text_, and the end of the last
};

}  // namespace railwatt::importer
