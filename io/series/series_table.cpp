#include "io/series/series_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "io/series/headings.hpp"
#include "io/series/period_numbers.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "io/time/time_zone.hpp"
#include "model/error.hpp"
#include "model/series.hpp"

namespace railwatt {
namespace {

/// Named above the stamps, or in a title such as "Time zone: UTC".
std::optional<TimeZone> zone_of_file(const Header& header, const TimeColumns& columns) {
  if (auto zone = zone_in(header.text(columns.date) + header.text(columns.clock))) return zone;
  for (int row = 0; row < header.row(); ++row) {
    const std::string title = header.title(row);
    // The zone of a stamp in a title, such as that of the export, need not be that of the rows.
    const bool holds_stamp = std::ranges::count_if(title, is_digit) > 4;
    if (auto zone = holds_stamp ? std::nullopt : zone_in(title)) return zone;
  }
  return std::nullopt;
}

std::vector<StampedRow> selected(std::vector<StampedRow> rows, const CsvTable& table,
                                 const Header& header, const Selection& selection) {
  for (const auto& [heading, text] : selection.where) {
    const int column = header.find({heading});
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

SeriesTable::SeriesTable(const CsvTable& table, const Header& header, ColumnRange range,
                         const Selection& selection, const CsvDialect& dialect,
                         const TimeZone& case_zone)
    : table_(&table),
      dialect_(dialect),
      header_(header),
      columns_(find_time_columns(table, header, range, selection)),
      zone_(dialect.zone ? *dialect.zone : zone_of_file(header, columns_).value_or(case_zone)),
      axis_(place_rows(selection, case_zone)),
      numbers_(table, rows_of(axis_),
               date_style(table.cell(header.first_data_row(), columns_.date))) {}

TimeAxis SeriesTable::place_rows(const Selection& selection, const TimeZone& case_zone) {
  std::vector<StampedRow> rows =
      selected(read_stamped_rows(*table_, header_, columns_, dialect_.date_order), *table_, header_,
               selection);
  if (columns_.period >= 0) place_periods(rows, *table_, header_, columns_, dialect_.stamps, zone_);
  tidy_stamps(rows);
  evidence_ = examine_stamps(rows, header_, columns_, zone_, case_zone);

  using enum StampEvidence::Shows;
  Stamps stamps = dialect_.stamps.value_or(evidence_.shows == ends ? Stamps::end : Stamps::start);
  if (evidence_.shows == intervals) stamps = Stamps::start;
  if (stamps == Stamps::end || evidence_.shows == ends) mend_ends_at_clock_changes(rows, zone_);
  return make_time_axis(rows, stamps, zone_);
}

int SeriesTable::find(const ColumnName& wanted, Findings& findings) const {
  if (wanted.text.empty()) return only_column_of_numbers();
  const std::vector<int> times = columns_.all();
  // Daily sums may stand beside the values under the same heading. They fill few rows.
  std::vector<int> columns = header_.candidates(wanted, times);
  if (columns.size() > 1 && header_.name(columns.front()) == header_.name(columns.back())) {
    std::erase_if(columns, [&](int k) {
      const auto is_filled = [&](const RowSpan& span) {
        return !table_->cell(span.row, k).empty();
      };
      return 4 * std::ranges::count_if(axis_.spans, is_filled) <= std::ssize(axis_.spans);
    });
    if (columns.size() == 1) {
      findings.warn(table_->located(
          header_.row(),
          fmt::format(
              "several columns are headed {0}; the one that is not mostly empty is read, as "
              "with column = {1}",
              in_quotes(header_.name(columns.front())), columns.front() + 1)));
    }
  }
  const int column = columns.size() == 1 ? columns.front() : header_.find(wanted, times);
  if (column != columns_.date && column != columns_.clock) return column;
  throw InputError(
      table_->located(std::max(header_.row(), 0),
                      fmt::format("column {} holds the times", in_quotes(wanted.text))));
}

int SeriesTable::only_column_of_numbers() const {
  constexpr std::size_t sampled_rows = 200;
  const std::vector<int> times = columns_.all();
  std::set<int> columns;
  for (const RowSpan& span :
       std::span(axis_.spans).first(std::min(sampled_rows, axis_.spans.size()))) {
    for (int k = 0; k < table_->width(span.row); ++k) {
      if (std::ranges::count(times, k) == 0 && is_number(table_->cell(span.row, k)))
        columns.insert(k);
    }
  }
  if (columns.size() == 1) return *columns.begin();
  throw InputError(table_->located(
      std::max(header_.row(), 0),
      fmt::format("the key column is missing, and {} columns hold numbers{}", columns.size(),
                  columns.empty() ? "" : ", such as " + header_.label(*columns.begin()))));
}

std::optional<Unit> SeriesTable::unit_of(int column) const {
  if (auto unit = unit_in(header_.text(column))) return unit;
  for (int k = 0; k < header_.width(); ++k) {
    if (names_unit(header_.name(k))) return parse_unit(table_->cell(axis_.spans.front().row, k));
  }
  for (int row = header_.row() - 1; row >= 0; --row) {
    const bool is_title = table_->width(row) <= 2;
    if (auto unit = unit_in(is_title ? header_.title(row) : std::string(table_->cell(row, column))))
      return unit;
  }
  return std::nullopt;
}

char SeriesTable::check(int column, std::string_view name, Findings& findings) {
  check_skipped_rows(column, findings);
  return dialect_.decimal_mark ? *dialect_.decimal_mark
                               : numbers_.decimal_mark(column, name, findings);
}

std::vector<Interval> SeriesTable::read(int column, std::string_view name, char decimal_mark,
                                        Findings& findings) {
  const std::vector<double> values = numbers_.read(column, name, decimal_mark, findings);
  std::vector<Interval> intervals(values.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    const auto [row, begin, end] = axis_.spans[k];
    intervals[k] = {begin, end, values[k],
                    std::isnan(values[k]) && is_missing(table_->cell(row, column))};
  }
  return intervals;
}

/// A value for a time that the clocks skip is a filler if it is zero or copies a neighbour. Any
/// other shows that the file keeps another time than was assumed, unless the case names the zone.
void SeriesTable::check_skipped_rows(int column, Findings& findings) const {
  for (const RowSpan& skipped : axis_.skipped) {
    const std::string_view cell = table_->cell(skipped.row, column);
    if (is_missing(cell)) continue;
    const auto has_the_same = [&](const RowSpan& span) {
      return table_->cell(span.row, column) == cell;
    };
    const auto near = [&](int hours) {
      return std::ranges::lower_bound(axis_.spans, skipped.begin + std::chrono::hours(hours), {},
                                      &RowSpan::begin);
    };
    const bool is_filler = cell.find_first_of("123456789") == std::string_view::npos ||
                           std::any_of(near(-1), near(1), has_the_same);
    if (is_filler && dialect_.zone) continue;
    if (!is_filler && !dialect_.zone) {
      throw InputError(table_->located(
          skipped.row,
          fmt::format(
              "this row's time does not exist in {0}, whose clocks skip it; set timezone to "
              R"("{0}" if the row is a mere filler, or to the file's own, such as "UTC" or "+01:00")",
              zone_.name)));
    }
    findings.warn(table_->located(
        axis_.skipped.front().row,
        fmt::format("the rows for the hour that the clocks skip in {} are left out as fillers; set "
                    "timezone to the file's own if it has no summer time",
                    zone_.name)));
  }
}

std::span<const RowSpan> SeriesTable::spans_within(Time time) const {
  return {std::ranges::upper_bound(axis_.spans, time, {}, &RowSpan::end),
          std::ranges::lower_bound(axis_.spans, time + stage_length, {}, &RowSpan::begin)};
}

/// Names a column in which the two rows differ too, since that is likely to tell the series apart.
std::string SeriesTable::explain_duplicate(int column, int row, int other_row) const {
  const std::vector<int> times = columns_.all();
  std::string example;
  for (int k = header_.width() - 1; k >= 0; --k) {
    const std::string_view cell = table_->cell(row, k);
    if (k == column || std::ranges::count(times, k) > 0 || cell == table_->cell(other_row, k))
      continue;
    if (!header_.name(k).empty() &&
        (!is_number(cell) || (example.empty() && parse_position(cell) == 1)))
      example = fmt::format(" = {{ {} = {} }}", in_quotes(header_.name(k)), in_quotes(cell));
  }
  return fmt::format(
      "line {} is a duplicate of that time with another value; if the file holds several series, "
      "pick one with the key where{}",
      table_->line(other_row), example);
}

std::string SeriesTable::explain_gap(int column, Time time) const {
  const std::span<const RowSpan> spans = spans_within(time);
  Time covered = time;
  for (std::size_t k = 0; k < spans.size(); ++k) {
    const std::string_view cell = table_->cell(spans[k].row, column);
    if (k > 0 && spans[k].begin == spans[k - 1].begin &&
        cell != table_->cell(spans[k - 1].row, column))
      return explain_duplicate(column, spans[k - 1].row, spans[k].row);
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
