#include "io/series/sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>
#include <string_view>
#include <utility>

#include "io/series/header.hpp"
#include "io/series/headings.hpp"
#include "io/tabular/limits.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "io/time/time_stamp.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

using Cells = std::vector<std::string_view>;

/// The column in which the header's first heading follows the row's last value, as in "27.35Time".
int glued_column(const CsvTable& table, const Header& header, int row) {
  if (header.name(0).empty() || table.width(row) <= header.width()) return -1;
  for (int k = 1; k + 1 < table.width(row); ++k) {
    if (table.cell(row, k).ends_with(header.name(0))) return k;
  }
  return -1;
}

std::optional<CsvTable> unglued(const CsvTable& table, const Header& header) {
  int row = header.first_data_row();
  while (row < table.rows() && glued_column(table, header, row) < 0) ++row;
  if (row == table.rows()) return std::nullopt;

  CsvTable result(table.name(), table.separator());
  for (row = 0; row < table.rows(); ++row) {
    Cells cells = table.cells(row);
    const int glued = row < header.first_data_row() ? -1 : glued_column(table, header, row);
    if (glued >= 0 && std::ranges::any_of(cells[0], is_digit)) {
      Cells data(cells.begin(), cells.begin() + glued + 1);
      strip_suffix(data.back(), header.name(0));
      strip_suffix(data.back(), "\"");
      data.back() = trimmed(data.back());
      result.add_row(data, table.line(row));
      cells.erase(cells.begin(), cells.begin() + glued);
      cells.front() = header.name(0);
    }
    result.add_row(cells, table.line(row));
  }
  return result;
}

/// Whether it has a stamp or a count of days or seconds. Counting digits settles most rows quickly.
bool has_time(const CsvTable& table, int row) {
  const std::string_view first = table.cell(row, 0);
  if (!first.empty() && is_digit(first.front()) && std::ranges::count_if(first, is_digit) >= 5)
    return true;
  return std::ranges::any_of(table.cells(row), [](std::string_view cell) {
    return is_stamp(cell) || parse_serial_time(cell);
  });
}

/// Remembers the last header, and finds the rows with which another table starts.
class HeaderWatch {
 public:
  HeaderWatch(const CsvTable& table, const Header& header) : table_(table) {
    if (header.row() >= 0) adopt(0, header.row(), header.first_data_row());
  }

  /// Among rows without a stamp, the first of another header or of its titles; -1 if there is none.
  int find_other_header(int begin, int end) {
    for (int row = begin; row < end; ++row) {
      const Cells cells = table_.cells(row);
      if (rows_.contains(cells) || !may_be_header(cells)) continue;
      int top = row;
      while (top > begin && std::ranges::none_of(table_.cells(top - 1), is_number) &&
             std::ranges::none_of(table_.cells(top - 1), is_time_of_day))
        --top;
      adopt(top, row, end);
      return top;
    }
    return -1;
  }

 private:
  /// It names the time or a column of the last header, and is no sum.
  [[nodiscard]] bool may_be_header(const Cells& cells) const {
    const auto is_known = [&](std::string_view cell) {
      return names_.contains(cell) || names_time(cell);
    };
    const bool is_alike = has_unnamed_time_ && cells.size() > 1 && cells[0].empty() &&
                          std::ranges::none_of(cells, is_number) &&
                          std::ranges::none_of(cells, is_time_of_day);
    return cells.size() > 1 && (is_alike || std::ranges::any_of(cells, is_known));
  }

  void adopt(int top, int naming_row, int end) {
    rows_.clear();
    for (int row = top; row < end; ++row) rows_.insert(table_.cells(row));
    const Cells names = table_.cells(naming_row);
    names_ = {names.begin(), names.end()};
    std::erase_if(names_,
                  [](std::string_view name) { return std::ranges::none_of(name, is_letter); });
    has_unnamed_time_ = names.front().empty();
  }

  const CsvTable& table_;
  std::set<Cells> rows_;  ///< of the last header, with its titles and units
  std::set<std::string_view> names_;
  bool has_unnamed_time_ = false;
};

}  // namespace

std::vector<CsvTable> split_at_headers(CsvTable table) {
  std::vector<int> starts{0};
  if (const std::optional<Header> header = Header::of(table)) {
    // The header's own rows keep their places.
    if (std::optional<CsvTable> mended = unglued(table, *header)) table = *std::move(mended);
    HeaderWatch watch(table, *header);
    for (int row = header->first_data_row(), begin = row; row < table.rows(); ++row) {
      if (!has_time(table, row)) continue;
      if (const int top = watch.find_other_header(begin, row); top >= 0) starts.push_back(top);
      begin = row + 1;
    }
  }
  std::vector<CsvTable> sections;
  if (starts.size() == 1) {
    sections.push_back(std::move(table));
    return sections;
  }
  if (std::ssize(starts) > limits::parts)
    throw InputError(
        fmt::format("{}: has more than the limit of {} headers", table.name(), limits::parts));
  starts.push_back(table.rows());
  for (std::size_t k = 1; k < starts.size(); ++k) {
    CsvTable& section = sections.emplace_back(table.name(), table.separator());
    for (int row = starts[k - 1]; row < starts[k]; ++row)
      section.add_row(table.cells(row), table.line(row));
  }
  return sections;
}

}  // namespace railwatt
