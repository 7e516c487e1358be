#include "io/series/stamped_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "io/series/headings.hpp"
#include "io/series/period_numbers.hpp"
#include "io/series/stamp_reader.hpp"
#include "io/text/number.hpp"
#include "io/text/scanner.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

/// The date in a cell whose time of day stands in another column.
std::string date_in(std::string_view cell) {
  for (const DateOrder order : {DateOrder::day_first, DateOrder::month_first}) {
    if (Scanner in{cell}; scan_date(in, order))
      return std::string(cell.substr(0, cell.size() - in.rest.size()));
  }
  const std::optional<TimeStamp> serial = parse_serial_time(cell);
  if (!serial || serial->offset) return std::string(cell);
  return TimeZone().readable(Time(serial->local.time_since_epoch())).substr(0, 10);
}

/// "14:00" for a spreadsheet's 0.5833. 00.15 is a time of day as it is.
std::string clock_in(std::string_view cell) {
  const bool may_be_fraction = !cell.starts_with("00") &&
                               cell.find(':') == std::string_view::npos &&
                               !(cell.size() == 5 && cell[2] == '.');
  const auto time = may_be_fraction ? parse_day_fraction(cell) : std::nullopt;
  return time ? fmt::format("{:02}:{:02}", time->count() / 60, time->count() % 60)
              : std::string(cell);
}

RowContent content_of(const CsvTable& table, int row, const std::vector<int>& time_columns) {
  RowContent content = RowContent::blank;
  for (int k = 0; k < table.width(row); ++k) {
    const std::string_view cell = table.cell(row, k);
    if (std::ranges::count(time_columns, k) > 0 || std::ranges::none_of(cell, is_digit)) continue;
    if (!is_number(cell)) continue;
    if (cell.find_first_of("123456789") != std::string_view::npos) return RowContent::values;
    content = RowContent::zeros;
  }
  return content;
}

bool is_meant_as_time(std::string_view cell) {
  return Scanner{cell}.at_digit() || is_stamp(cell);
}

/// A decimal comma in a file separated by commas would shift every later value of its row.
void refuse_split_numbers(const CsvTable& table, const Header& header, int row) {
  if (table.separator() != ',' || header.width() < 2 || !is_number(table.cell(row, header.width())))
    return;
  throw InputError(table.located(row,
                                 "the row has more cells than the header; numbers with a "
                                 "comma need quotes, or another separator"));
}

/// The date and the time of day of each data row, joined.
std::vector<StampText> stamp_texts(const CsvTable& table, const Header& header,
                                   const TimeColumns& columns) {
  const bool is_split = columns.clock >= 0 || columns.period >= 0;
  std::vector<StampText> texts;
  std::string date;
  for (int row = header.first_data_row(); row < table.rows(); ++row) {
    const std::string_view time = table.cell(row, std::max(columns.clock, columns.period));
    const std::string_view cell = table.cell(row, columns.date);
    // A day may have its date in its first row only.
    if (cell.empty() ? !Scanner{time}.at_digit() && !parse_period_number(time)
                     : !is_meant_as_time(cell))
      continue;
    if (!cell.empty()) date = is_split ? date_in(cell) : std::string(cell);
    if (is_split && time.empty()) continue;
    refuse_split_numbers(table, header, row);
    texts.push_back({row, columns.clock >= 0 ? fmt::format("{} {}", date, clock_in(time)) : date});
  }
  return texts;
}

/// An end that cannot be read is left out, and the file's step stands in for it.
void add_ends(const CsvTable& table, const TimeColumns& columns, std::vector<StampText>& texts) {
  for (StampText& stamp : texts) {
    const std::string end = clock_in(table.cell(stamp.row, columns.end));
    std::string interval = fmt::format("{} - {}", stamp.text, end);
    if (!end.empty() && is_stamp(interval)) stamp.text = std::move(interval);
  }
}

}  // namespace

std::vector<StampedRow> read_stamped_rows(const CsvTable& table, const Header& header,
                                          const TimeColumns& columns,
                                          std::optional<DateOrder> order) {
  std::vector<StampText> texts = stamp_texts(table, header, columns);
  if (texts.empty()) {
    throw InputError(table.located(
        header.row(),
        fmt::format("column {} holds no dates and times", in_quotes(header.name(columns.date)))));
  }
  if (columns.end >= 0 && columns.period < 0) add_ends(table, columns, texts);
  if (!order && names_market_time_unit(header.name(columns.date)) &&
      parse_time_span(texts.back().text) && texts.front().text.find(" - ") != std::string::npos)
    order = DateOrder::day_first;
  const std::vector<TimeSpan> spans = read_stamps(table, texts, order);

  const std::vector<int> time_columns = columns.all();
  std::vector<StampedRow> rows;
  rows.reserve(texts.size());
  for (std::size_t k = 0; k < texts.size(); ++k) {
    rows.push_back({texts[k].row, spans[k], content_of(table, texts[k].row, time_columns)});
    TimeStamp& start = rows.back().span.start;
    if (!start.offset && columns.zone >= 0)
      start.offset = parse_offset(table.cell(texts[k].row, columns.zone));
  }
  return rows;
}

}  // namespace railwatt
