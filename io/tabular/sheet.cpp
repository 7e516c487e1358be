#include "io/tabular/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/tabular/limits.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt {

std::string sheet_label(const std::string& file, std::string_view sheet) {
  return sheet.empty() ? file : fmt::format("{}[{}]", file, sheet);
}

std::size_t find_sheet(const std::string& file, std::span<const std::string> names,
                       std::string_view wanted) {
  if (const auto found = std::ranges::find(names, folded(wanted), folded); found != names.end())
    return found - names.begin();
  if (const int position = parse_position(wanted); position > 0 && position <= std::ssize(names))
    return position - 1;
  throw InputError(
      fmt::format("{}: sheet {} is missing{}", file, in_quotes(wanted), suggestion(wanted, names)));
}

void RowWriter::add(CsvTable& table, std::span<const std::string> cells, int line) {
  views_.clear();
  for (const std::string& cell : cells) bytes_ += views_.emplace_back(trimmed(cell)).size();
  cells_ += cells.size();
  if (cells_ > limits::cells || bytes_ > limits::unpacked_bytes) {
    throw InputError(fmt::format("{}: makes a table beyond the limit of {} cells or {} MiB",
                                 table.name(), limits::cells, limits::unpacked_bytes >> 20U));
  }
  if (!std::ranges::all_of(views_, &std::string_view::empty)) table.add_row(views_, line);
}

void Headings::include(std::string_view heading, const std::string& file) {
  if (columns_.contains(heading)) return;
  if (std::ssize(names_) == limits::columns) {
    throw InputError(
        fmt::format("{}: has more than the limit of {} columns", file, limits::columns));
  }
  columns_.emplace(heading, static_cast<int>(names_.size()));
  names_.emplace_back(heading);
}

std::string with_evident_point(std::string_view text) {
  std::string evident(text);
  if (text.size() < 5 || text[text.size() - 4] != '.' || !is_digit(text.back())) return evident;
  if (const auto [mark, certain] = mark_evidence(text); mark == '.' && !certain) evident += '0';
  return evident;
}

}  // namespace railwatt
