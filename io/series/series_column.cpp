#include "io/series/series_column.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/text/words.hpp"

namespace railwatt {
namespace {

Time begin_of_part(const SeriesColumn::Part& part) {
  return part.table->spans().front().begin;
}

bool is_hourly(const SeriesTable& table) {
  return std::ranges::all_of(table.spans(), [](const RowSpan& span) {
    return span.end - span.begin == std::chrono::hours(1);
  });
}

/// Whether the numbers in `unit` are those that a key of `dimension` wants.
bool needs_no_conversion(const Unit& unit, Dimension dimension, const SeriesTable& table) {
  if (unit.factor != 1) return false;
  // "Price per MWh" names no currency, and an hour's MWh are its MW.
  return unit.dimension == dimension || (unit.dimension == Dimension::energy &&
                                         (dimension == Dimension::price || is_hourly(table)));
}

}  // namespace

SeriesColumn::SeriesColumn(std::vector<Part> parts, std::string name, TimeZone case_zone,
                           Findings& findings)
    : parts_(std::move(parts)), name_(std::move(name)), case_zone_(std::move(case_zone)) {
  std::ranges::stable_sort(parts_, {}, begin_of_part);
  begin_ = end_ = begin_of_part(parts_.front());
  for (const auto [table, column] : parts_) {
    decimal_marks_.push_back(table->check(column, name_, findings));
    end_ = std::max(end_, table->spans().back().end);
  }
}

std::string SeriesColumn::describe() const {
  return fmt::format("{}: column {} runs from {} to {}", parts_.front().table->cells().name(),
                     in_quotes(name_), case_zone_.readable(begin_), case_zone_.readable(end_));
}

std::vector<Interval> SeriesColumn::merged(Findings& findings) const {
  struct Entry {
    Interval interval;
    const CsvTable* table;
    int row;
  };
  std::vector<Entry> entries;
  for (std::size_t p = 0; p < parts_.size(); ++p) {
    const auto [table, column] = parts_[p];
    const std::vector<Interval> own = table->read(column, name_, decimal_marks_[p], findings);
    for (std::size_t k = 0; k < own.size(); ++k)
      entries.push_back({own[k], &table->cells(), table->spans()[k].row});
  }
  if (parts_.size() > 1)
    std::ranges::stable_sort(entries, {}, [](const Entry& entry) { return entry.interval.begin; });

  std::vector<Interval> intervals;
  intervals.reserve(entries.size());
  bool has_warned = false;
  for (const auto& [interval, table, row] : entries) {
    if (intervals.empty() || intervals.back().begin != interval.begin) {
      if (!intervals.empty()) intervals.back().end = std::min(intervals.back().end, interval.begin);
      intervals.push_back(interval);
    } else if (intervals.back().is_blank) {
      intervals.back() = interval;
    } else if (!interval.is_blank && interval.value != intervals.back().value) {
      intervals.back().value = unknown;
      if (std::exchange(has_warned, true)) continue;
      findings.warn(table->located(
          row, fmt::format("column {} has a second, different value for {}, so that is a gap",
                           in_quotes(name_), case_zone_.readable(interval.begin))));
    }
  }
  return intervals;
}

Samples SeriesColumn::resample(ValueKind kind, Findings& findings) const {
  std::vector<Interval> intervals = merged(findings);
  join_hours(intervals);
  if (kind == ValueKind::energies) {
    for (Interval& interval : intervals)
      interval.value /=
          std::chrono::duration<double, std::ratio<3600>>(interval.end - interval.begin).count();
  }
  const QuarterHours grid = quarter_hours(begin_, intervals.back().end);
  Samples samples{parts_.front().table->cells().name(), name_, grid.first,
                  means_of(intervals, grid)};
  const auto is_regular = [](const Part& part) { return part.table->is_regular(); };
  if (kind == ValueKind::levels)
    samples.levels = levels_of(intervals, grid, std::ranges::none_of(parts_, is_regular));
  return samples;
}

void SeriesColumn::check_headings(Findings& findings) const {
  const auto heading = [](const Part& part) { return part.table->header().name(part.column); };
  const auto differ = [&](const Part& a, const Part& b) {
    return !heading(a).empty() && !heading(b).empty() && heading(a) != heading(b);
  };
  const auto before = std::ranges::adjacent_find(parts_, differ);
  if (before == parts_.end()) return;
  const SeriesTable& table = *before[1].table;
  findings.warn(table.cells().located(
      table.header().row(),
      fmt::format("{} is read as more of {}; if it is another series, set column to a heading",
                  in_quotes(heading(before[1])), in_quotes(heading(before[0])))));
}

void SeriesColumn::check_units(Dimension dimension, Findings& findings) const {
  std::optional<Unit> earlier;
  for (const auto [table, column] : parts_) {
    const std::optional<Unit> unit = table->unit_of(column);
    if (!unit) continue;
    const std::string said = table->cells().located(
        table->header().row(), fmt::format("column {} is in {}", in_quotes(name_), unit->name));
    if (earlier && (earlier->factor != unit->factor || earlier->dimension != unit->dimension)) {
      findings.warn(
          fmt::format("{} here, but in {} before; both are read alike", said, earlier->name));
    } else if (!earlier && dimension != Dimension::other &&
               !needs_no_conversion(*unit, dimension, *table)) {
      findings.warn(fmt::format("{}, but is read as {}; set {}", said, own_unit(dimension),
                                is_convertible(*unit, dimension)
                                    ? fmt::format("unit = \"{}\", or scale", unit->name)
                                    : "scale"));
    }
    earlier = unit;
  }
}

const SeriesColumn::Part& SeriesColumn::part_at(Time time) const {
  const Part* found = &parts_.front();
  for (const Part& part : parts_) {
    if (!part.table->spans_within(time).empty()) return part;
    if (begin_of_part(part) <= time) found = &part;
  }
  return *found;
}

std::string SeriesColumn::locate(Time time) const {
  const SeriesTable& table = *part_at(time).table;
  const std::span<const RowSpan> spans = table.spans_within(time);
  return table.cells().place(spans.empty() ? -1 : spans.front().row);
}

std::string SeriesColumn::explain_gap(Time time) const {
  const Part& part = part_at(time);
  if (time < begin_) {
    const bool is_in_doubt = part.table->evidence().shows == StampEvidence::Shows::perhaps_ends;
    return "the file starts at " + case_zone_.readable(begin_) +
           (is_in_doubt ? R"(; set stamps = "end" if its stamps end their intervals)" : "");
  }
  std::vector<const Part*> holding;
  for (const Part& other : parts_) {
    if (!other.table->spans_within(time).empty()) holding.push_back(&other);
  }
  if (const Time end = part.table->spans().back().end;
      time + stage_length > end && holding.size() < 2)
    return "the file ends at " + case_zone_.readable(end);
  std::string reason = part.table->explain_gap(part.column, time);
  if (!reason.empty() || holding.size() < 2) return reason;
  const SeriesTable& second = *holding[1]->table;
  return second.cells().place(second.spans_within(time).front().row) + " has that time too";
}

}  // namespace railwatt
