#include "io/series/series_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/series/headings.hpp"
#include "io/series/resample.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "io/time/time_zone.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

/// Named above the stamps, or in a title such as "Time zone: UTC".
std::optional<TimeZone> zone_of_file(const CsvTable& table, const Header& header,
                                     const TimeColumns& columns) {
  if (auto zone = zone_in(header.text(columns.date) + header.text(columns.clock))) return zone;
  for (int row = 0; row < header.row(); ++row) {
    const std::string title = fmt::format("{} {}", table.cell(row, 0), table.cell(row, 1));
    // The zone of a stamp in a title, such as that of the export, need not be that of the rows.
    const bool holds_stamp = std::ranges::count_if(title, is_digit) > 4;
    if (auto zone = holds_stamp ? std::nullopt : zone_in(title)) return zone;
  }
  return std::nullopt;
}

std::vector<StampedRow> selected(std::vector<StampedRow> rows, const CsvTable& table,
                                 const Header& header, const Selection& selection) {
  for (const auto& [heading, text] : selection.where) {
    const int column = header.find(heading);
    const std::string wanted = folded(text);
    const StampedRow first = rows.front();
    std::erase_if(rows,
                  [&](const StampedRow& r) { return folded(table.cell(r.row, column)) != wanted; });
    if (!rows.empty()) continue;
    throw InputError(table.located(
        first.row, fmt::format("no row has {} in column {}; this one has {}", in_quotes(text),
                               in_quotes(heading), in_quotes(table.cell(first.row, column)))));
  }
  return rows;
}

std::vector<int> rows_of(const TimeAxis& axis) {
  std::vector<int> rows(axis.spans.size());
  std::ranges::transform(axis.spans, rows.begin(), &RowSpan::row);
  return rows;
}

}  // namespace

SeriesTable::SeriesTable(const CsvTable& table, const Selection& selection,
                         const CsvDialect& spelling, const TimeZone& case_zone, Findings& findings)
    : table_(&table),
      findings_(&findings),
      decimal_mark_(spelling.decimal_mark),
      case_zone_(case_zone),
      header_(table),
      columns_(find_time_columns(table, header_, selection.time_column)),
      zone_(spelling.zone ? *spelling.zone
                          : zone_of_file(table, header_, columns_).value_or(case_zone)),
      axis_(
          make_time_axis(selected(read_stamped_rows(table, header_, columns_, spelling.date_order),
                                  table, header_, selection),
                         zone_)),
      numbers_(table, rows_of(axis_),
               date_style(table.cell(header_.first_data_row(), columns_.date))) {
  const std::string_view name = header_.name(columns_.clock >= 0 ? columns_.clock : columns_.date);
  if (!selection.time_column.empty() || !names_end(name)) return;
  findings.warn(table.located(
      header_.row(), fmt::format("{} may hold the ends of intervals, but a value is taken to hold "
                                 "from its stamp on",
                                 in_quotes(name))));
}

int SeriesTable::find(std::string_view name) const {
  return header_.find(name, columns_.all());
}

std::int64_t SeriesTable::length() const {
  return quarter_hours(axis_.spans.front().begin, axis_.spans.back().end).count;
}

Samples SeriesTable::read(int column, std::string_view name, bool with_levels) {
  refuse_skipped_rows(column);
  const std::vector<double> values = numbers_.read(column, name, decimal_mark_, *findings_);
  std::vector<Piece> pieces;
  pieces.reserve(values.size());
  bool has_warned = false;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const auto [row, begin, end] = axis_.spans[k];
    const Piece piece{begin, end, values[k],
                      std::isnan(values[k]) && is_missing(table_->cell(row, column))};
    if (pieces.empty() || pieces.back().begin != begin) {
      pieces.push_back(piece);
    } else if (pieces.back().is_blank) {
      pieces.back() = piece;
    } else if (!piece.is_blank && piece.value != pieces.back().value) {
      pieces.back().value = unknown;
      if (std::exchange(has_warned, true)) continue;
      findings_->warn(table_->located(
          row, fmt::format("column {} has a second, different value for {}, so that is a gap",
                           in_quotes(name), case_zone_.readable(begin))));
    }
  }
  join_hours(pieces);
  const QuarterHours grid = quarter_hours(pieces.front().begin, pieces.back().end);
  Samples samples{table_->name(), std::string(name), grid.first, means_of(pieces, grid)};
  if (with_levels) samples.levels = levels_of(pieces, grid, !axis_.is_regular);
  return samples;
}

/// A value for a time that the clocks skip shows that the file keeps another time than was assumed.
void SeriesTable::refuse_skipped_rows(int column) const {
  for (const int row : axis_.skipped_rows) {
    if (is_missing(table_->cell(row, column))) continue;
    throw InputError(table_->located(
        row, fmt::format("this row's time does not exist in {}, whose clocks skip it; set timezone "
                         R"(to that of the file, such as "UTC" or "+01:00")",
                         zone_.name)));
  }
}

std::span<const RowSpan> SeriesTable::spans_within(Time time) const {
  return {std::ranges::upper_bound(axis_.spans, time, {}, &RowSpan::end),
          std::ranges::lower_bound(axis_.spans, time + stage_length, {}, &RowSpan::begin)};
}

std::string SeriesTable::locate(Time time) const {
  const std::span<const RowSpan> spans = spans_within(time);
  if (spans.empty()) return table_->name();
  return fmt::format("{}:{}", table_->name(), table_->line(spans.front().row));
}

std::string SeriesTable::explain_gap(int column, Time time) const {
  if (const Time begin = axis_.spans.front().begin; time < begin)
    return "the file starts at " + case_zone_.readable(begin);
  if (const Time end = axis_.spans.back().end; time + stage_length > end)
    return "the file ends at " + case_zone_.readable(end);
  const std::span<const RowSpan> spans = spans_within(time);
  Time covered = time;
  for (std::size_t k = 0; k < spans.size(); ++k) {
    const std::string_view cell = table_->cell(spans[k].row, column);
    if (k > 0 && spans[k].begin == spans[k - 1].begin &&
        cell != table_->cell(spans[k - 1].row, column)) {
      return fmt::format(
          "line {} is a duplicate of that time with another value; if the file holds several "
          "series, pick one with the key where",
          table_->line(spans[k].row));
    }
    if (!cell.empty() && !is_number(cell)) return in_quotes(cell) + " is not a number";
    if (spans[k].begin <= covered) covered = spans[k].end;
  }
  if (covered >= time + stage_length) return "";
  const Occurrences times = occurrences(zone_, local_time(zone_, time));
  if (times.first == times.last) return "a row is missing";
  return fmt::format(
      "this hour occurs twice in {}, but not in the file; set timezone if the file "
      "keeps another time",
      zone_.name);
}

}  // namespace railwatt
