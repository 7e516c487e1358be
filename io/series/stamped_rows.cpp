#include "io/series/stamped_rows.hpp"

#include <fmt/core.h>

#include <string>

#include "io/series/headings.hpp"
#include "io/series/stamp_reader.hpp"
#include "io/text/number.hpp"
#include "io/text/scanner.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

/// Whether the hours of a day are counted from 0 or from 1.
int first_hour(const CsvTable& table, const Header& header, int column) {
  for (int row = header.first_data_row(); row < table.rows(); ++row) {
    const std::string_view digits = Scanner{table.cell(row, column)}.digits(2);
    if (digits == "0" || digits == "00") return 0;
    if (digits == "24") return 1;
  }
  throw InputError(table.located(
      header.row(), fmt::format("column {} has neither hour 0 nor hour 24, so it is open where its "
                                "count starts; write times like 14:00",
                                in_quotes(header.name(column)))));
}

/// "3B" becomes "2B:00" where hours count from 1. What is no hour's number stays as it is.
std::string clock_of_hour(std::string_view cell, int first) {
  Scanner in{cell};
  const std::string_view digits = in.digits(2);
  if (digits.empty()) return std::string(cell);
  const int hour = value_of_digits(digits) - first;
  return hour < 24 ? fmt::format("{}{}:00", hour, in.rest) : fmt::format("hour {}", cell);
}

std::string_view without_time_of_day(std::string_view stamp) {
  for (const DateOrder order : {DateOrder::day_first, DateOrder::month_first}) {
    if (Scanner in{stamp}; scan_date(in, order))
      return stamp.substr(0, stamp.size() - in.rest.size());
  }
  return stamp;
}

bool is_meant_as_time(std::string_view cell) {
  return Scanner{cell}.at_digit() || is_stamp(cell);
}

/// A decimal comma in a file separated by commas would shift every later value of its row.
void refuse_split_numbers(const CsvTable& table, const Header& header, int row) {
  if (table.separator() != ',' || !is_number(table.cell(row, table.width(header.row())))) return;
  throw InputError(table.located(row,
                                 "the row has more cells than the header; numbers with a "
                                 "comma need quotes, or another separator"));
}

/// The date and the time of day of each data row, joined.
std::vector<StampText> stamp_texts(const CsvTable& table, const Header& header,
                                   const TimeColumns& columns) {
  const int first = columns.hour >= 0 ? first_hour(table, header, columns.hour) : 0;
  const bool is_split = columns.clock >= 0 || columns.hour >= 0;
  std::vector<StampText> texts;
  std::string_view date;
  for (int row = header.first_data_row(); row < table.rows(); ++row) {
    const std::string clock = columns.hour >= 0
                                  ? clock_of_hour(table.cell(row, columns.hour), first)
                                  : std::string(table.cell(row, columns.clock));
    const std::string_view cell = table.cell(row, columns.date);
    // A day may have its date in its first row only.
    if (cell.empty() ? !Scanner{clock}.at_digit() : !is_meant_as_time(cell)) continue;
    if (!cell.empty()) date = is_split ? without_time_of_day(cell) : cell;
    if (is_split && clock.empty()) continue;
    refuse_split_numbers(table, header, row);
    texts.push_back({row, is_split ? fmt::format("{} {}", date, clock) : std::string(date)});
  }
  return texts;
}

/// An end that cannot be read is left out, and the file's step stands in for it.
void add_ends(const CsvTable& table, const TimeColumns& columns, std::vector<StampText>& texts) {
  for (StampText& stamp : texts) {
    const std::string_view end = table.cell(stamp.row, columns.end);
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
  if (columns.end >= 0) add_ends(table, columns, texts);
  if (!order && names_market_time_unit(header.name(columns.date)) &&
      parse_time_span(texts.back().text) && texts.front().text.find(" - ") != std::string::npos)
    order = DateOrder::day_first;
  const std::vector<TimeSpan> spans = read_stamps(table, texts, order);

  std::vector<StampedRow> rows;
  rows.reserve(texts.size());
  for (std::size_t k = 0; k < texts.size(); ++k) {
    TimeStamp& start = rows.emplace_back(StampedRow{texts[k].row, spans[k]}).span.start;
    if (!start.offset && columns.zone >= 0)
      start.offset = parse_offset(table.cell(texts[k].row, columns.zone));
  }
  return rows;
}

}  // namespace railwatt
