#include "io/csv/csv_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/csv/csv_reader.hpp"
#include "io/files/text_file.hpp"
#include "io/text/number.hpp"
#include "io/text/scanner.hpp"
#include "io/text/words.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

constexpr std::string_view separators = "\t;,|";

/// How many of the first lines hold each separator, outside quotes and between other text.
std::array<int, separators.size()> count_lines_with_separators(std::string_view text) {
  std::array<int, separators.size()> counts{};
  for (int sampled = 0; sampled < 200 && !text.empty(); ++sampled) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(line.size());
    strip_blanks(text);
    if (line.starts_with('#')) continue;
    std::array<bool, separators.size()> found{};
    bool quoted = false;
    char previous = ' ';
    for (const char c : trimmed(line)) {
      quoted = quoted != (c == '"');
      const std::size_t k = separators.find(c);
      const bool aligns = c == '\t' && separators.find(previous) != std::string_view::npos;
      if (k != std::string_view::npos && !quoted && !aligns) found[k] = true;
      previous = c;
    }
    for (std::size_t k = 0; k < counts.size(); ++k) counts[k] += found[k] ? 1 : 0;
  }
  return counts;
}

/// Commas also stand in numbers, dates and titles, so a tab or semicolon that is nearly as common
/// wins over them. Bars also stand in names of bidding zones, so they must be the most common.
char detect_separator(std::string_view text) {
  const auto [tabs, semicolons, commas, bars] = count_lines_with_separators(text);
  const int most = std::max({tabs, semicolons, commas, bars});
  if (2 * tabs > most) return '\t';
  if (2 * semicolons > most) return ';';
  return bars > commas ? '|' : ',';
}

/// The end of a line, as far as it shows that the line is not whole.
struct LineEnd {
  std::string_view last_cell;
  int cells = 1;
  bool is_quoted = false;
};

LineEnd end_of_line(std::string_view line, char separator) {
  LineEnd end{line};
  for (std::size_t k = 0; k < line.size(); ++k) {
    end.is_quoted = end.is_quoted != (line[k] == '"');
    if (line[k] != separator || end.is_quoted) continue;
    end.last_cell = line.substr(k + 1);
    ++end.cells;
  }
  return end;
}

bool lacks_digits(std::string_view number, std::string_view above) {
  const auto decimals = [](std::string_view text) {
    return text.size() - std::min(text.find_last_of(".,"), text.size());
  };
  return number.size() < above.size() &&
         (decimals(number) == 0 || decimals(number) < decimals(above));
}

std::string_view without_unfinished_cell(std::string_view text, char separator,
                                         LastLine last_line) {
  const std::size_t last_break = text.find_last_of("\r\n");
  if (last_line == LastLine::complete || last_break == std::string_view::npos) return text;
  const std::string_view earlier = trimmed(text.substr(0, last_break));
  const LineEnd above = end_of_line(earlier.substr(earlier.find_last_of("\r\n") + 1), separator);
  const LineEnd end = end_of_line(text.substr(last_break + 1), separator);
  const bool is_short =
      is_number(trimmed(end.last_cell))
          ? last_line == LastLine::growing_numbers && is_number(trimmed(above.last_cell)) &&
                lacks_digits(end.last_cell, above.last_cell)
          : !end.last_cell.ends_with('"') && end.last_cell.size() < above.last_cell.size();
  if (end.is_quoted || end.cells < above.cells || is_short)
    text.remove_suffix(end.last_cell.size());
  return text;
}

}  // namespace

CsvTable::CsvTable(std::string name, char separator)
    : name_(std::move(name)), separator_(separator) {}

CsvTable::CsvTable(std::string_view text, std::string name, LastLine last_line)
    : name_(std::move(name)) {
  split(text, last_line);
  if (std::ssize(starts_) - 1 > rows()) return;
  // A spreadsheet that did not know the separator has saved each row as one quoted cell.
  std::string unwrapped;
  for (int row = 0, at_line = 1; row < rows(); ++row) {
    unwrapped.append(line(row) - std::exchange(at_line, line(row)), '\n');
    unwrapped += cell(row, 0);
  }
  split(unwrapped, LastLine::complete);
}

CsvTable CsvTable::read(const std::filesystem::path& path) {
  return {read_text_file(path, limits::csv_bytes), path.lexically_normal().string()};
}

void CsvTable::split(std::string_view text, LastLine last_line) {
  const bool declared = text.size() > 4 && text.starts_with("sep=") &&
                        separators.find(text[4]) != std::string_view::npos;
  separator_ = declared ? text[4] : detect_separator(text);
  if (declared) text.remove_prefix(5);
  text = without_unfinished_cell(text, separator_, last_line);

  text_.clear();
  text_.reserve(text.size());
  starts_ = first_cells_ = {0};
  lines_.clear();
  std::vector<std::string> comment;
  int comment_line = 0;
  for (CsvReader reader(memory_source(text), name_, separator_); reader.next();) {
    const std::span<const std::string_view> fields = reader.fields();
    if (fields.front() != "#" && fields.front().starts_with('#')) {
      comment.assign(fields.begin(), fields.end());
      comment_line = reader.line();
      continue;
    }
    // NumPy and others write the header as a comment.
    if (rows() == 0 && comment.size() == fields.size() && Scanner{fields.front()}.at_digit()) {
      comment.front() = std::string(trimmed(comment.front().substr(1)));
      add_row(std::vector<std::string_view>(comment.begin(), comment.end()), comment_line);
    }
    add_row(fields, reader.line());
  }
}

void CsvTable::add_row(std::span<const std::string_view> cells, int line) {
  while (!cells.empty() && cells.back().empty()) cells = cells.first(cells.size() - 1);
  for (const std::string_view cell : cells) {
    text_ += cell;
    starts_.push_back(text_.size());
  }
  first_cells_.push_back(starts_.size() - 1);
  lines_.push_back(line);
}

std::vector<std::string_view> CsvTable::cells(int row) const {
  std::vector<std::string_view> all(width(row));
  for (int k = 0; k < width(row); ++k) all[k] = cell(row, k);
  return all;
}

std::string_view CsvTable::heading(int row, int column) const {
  const std::string_view text = cell(row, column);
  const bool guarded = text.starts_with('\'') && text.find_first_of("=+-@") == 1;
  return text.substr(guarded ? 1 : 0);
}

std::string CsvTable::place(int row) const {
  return row < 0 || line(row) == 0 ? name_ : fmt::format("{}:{}", name_, line(row));
}

std::string CsvTable::located(int row, std::string_view cause) const {
  return fmt::format("{}: {}", place(row), cause);
}

}  // namespace railwatt
