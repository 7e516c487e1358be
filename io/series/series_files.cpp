#include "io/series/series_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "io/series/series_column.hpp"
#include "io/series/series_source.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

/// Makes each value once. A failure is remembered too, since thousands of series may share a file.
template <class Key, class Value>
class Once {
 public:
  template <class Make>
  Value& get(const Key& key, const Make& make) {
    if (const auto found = values_.find(key); found != values_.end()) return found->second;
    if (const auto found = faults_.find(key); found != faults_.end())
      throw InputError(found->second);
    try {
      return values_.emplace(key, make()).first->second;
    } catch (const InputError& error) {
      faults_.emplace(key, error.what());
      throw;
    }
  }

 private:
  std::map<Key, Value> values_;
  std::map<Key, std::string> faults_;
};

using StampSign = StampEvidence::Shows;

bool has_same_time_heading(const SeriesTable& a, const SeriesTable& b) {
  const auto heading = [](const SeriesTable& table) {
    const TimeColumns& columns = table.time_columns();
    return std::pair(table.header().name(columns.date), table.header().name(columns.clock));
  };
  return heading(a) == heading(b);
}

std::string stamps_notice(const SeriesTable& table) {
  const auto& [shows, sign, row] = table.evidence();
  return table.cells().located(
      row, shows == StampSign::ends
               ? fmt::format("the stamps are read as the ends of their intervals, since {}; set "
                             R"(stamps = "end" to confirm that, or stamps = "start")",
                             sign)
               : fmt::format("the stamps are read as the starts of their intervals, though {}; set "
                             R"(stamps = "start" to confirm that, or stamps = "end")",
                             sign));
}

}  // namespace

class SeriesFiles::Cache {
 public:
  struct Entry {
    SeriesColumn column;
    ValueKind kind;
    std::shared_ptr<Samples> samples;
  };

  explicit Cache(Findings& findings) : findings_(findings) {}

  std::shared_ptr<const Samples> read(const ColumnRequest& request, const TimeZone& case_zone) {
    const std::vector<SeriesColumn::Part> parts = find_parts(request, case_zone);
    if (parts.empty()) {
      return std::make_shared<const Samples>(
          Samples{request.files.front().lexically_normal().string(), request.column.text});
    }
    const Entry& entry = columns_.get({parts, request.kind}, [&] {
      std::string name = request.column.text;
      const std::string_view heading = parts.front().table->header().name(parts.front().column);
      if (name.empty() || heading == DayRows::values) name = heading;
      return Entry{{parts, name, case_zone, findings_}, request.kind, std::make_shared<Samples>()};
    });
    if (by_samples_.emplace(entry.samples.get(), &entry).second) {
      quarter_hours += entry.column.extent().count * (entry.kind == ValueKind::levels ? 2 : 1);
      unfilled_.push_back(&entry);
    }
    if (request.column.is_position || request.column.text.empty())
      entry.column.check_headings(findings_);
    entry.column.check_units(request.dimension, findings_);
    if (!only_counts) fill();
    return entry.samples;
  }

  void fill() {
    if (quarter_hours > limits::series_values) {
      const Entry* const longest =
          std::ranges::max(unfilled_, {}, [](const Entry* e) { return e->column.extent().count; });
      throw InputError(
          fmt::format("{}, and the series span more than the limit of {} quarter-hours in all",
                      longest->column.describe(), limits::series_values));
    }
    for (const Entry* entry : std::exchange(unfilled_, {}))
      *entry->samples = entry->column.resample(entry->kind, findings_);
  }

  /// Null for samples from elsewhere.
  [[nodiscard]] const SeriesColumn* column_of(const Samples& samples) const {
    const auto found = by_samples_.find(&samples);
    return found == by_samples_.end() ? nullptr : &found->second->column;
  }

  bool only_counts = false;
  std::int64_t quarter_hours = 0;

 private:
  SeriesColumn::Part find_part(const SourceTable& source, const Selection& selection,
                               const CsvDialect& dialect, const TimeZone& case_zone) {
    const auto table_around = [&](int column) -> SeriesTable& {
      const ColumnRange range = side_table(*source.table, *source.header, column);
      return tables_.get({source.table, range, selection, dialect.zone ? dialect.zone->name : "",
                          dialect.date_order, dialect.decimal_mark, dialect.stamps},
                         [&] {
                           return SeriesTable(*source.table, *source.header, range, selection,
                                              dialect, case_zone);
                         });
    };
    const int column = table_around(0).find(source.column, findings_);
    return {&table_around(column), column};
  }

  std::vector<SourceTable> find_tables(const ColumnRequest& request) {
    std::vector<SourceTable> found;
    for (const std::filesystem::path& path : request.files) {
      const SeriesSource& source = sources_.get({path, request.sheet, request.last_line}, [&] {
        return SeriesSource(path, request.sheet, request.last_line);
      });
      if (request.last_line == LastLine::growing_numbers && source.is_unwritten()) continue;
      const std::vector<SourceTable> tables = source.tables_with(request.column, findings_);
      found.insert(found.end(), tables.begin(), tables.end());
    }
    return found;
  }

  /// Where the case does not say what the stamps mark, what one file shows goes for those like it.
  std::vector<SeriesColumn::Part> find_parts(const ColumnRequest& request,
                                             const TimeZone& case_zone) {
    const std::vector<SourceTable> sources = find_tables(request);
    CsvDialect dialect = request.dialect;
    if (request.kind == ValueKind::levels) dialect.stamps = Stamps::start;
    std::vector<SeriesColumn::Part> parts;
    parts.reserve(sources.size());
    for (const SourceTable& source : sources)
      parts.push_back(find_part(source, request.selection, dialect, case_zone));
    if (dialect.stamps || parts.empty()) return parts;

    const auto shown = [](const SeriesColumn::Part& part) { return part.table->evidence().shows; };
    const SeriesColumn::Part clearest = std::ranges::max(parts, {}, shown);
    if (shown(clearest) >= StampSign::perhaps_ends) findings_.warn(stamps_notice(*clearest.table));
    dialect.stamps = Stamps::end;
    for (std::size_t k = 0; k < parts.size() && shown(clearest) == StampSign::ends; ++k) {
      if (shown(parts[k]) != StampSign::ends &&
          has_same_time_heading(*parts[k].table, *clearest.table))
        parts[k] = find_part(sources[k], request.selection, dialect, case_zone);
    }
    return parts;
  }

  /// The table and its columns, the selection, and the dialect with its zone by name.
  using TableKey = std::tuple<const CsvTable*, ColumnRange, Selection, std::string,
                              std::optional<DateOrder>, std::optional<char>, std::optional<Stamps>>;

  Findings& findings_;
  Once<std::tuple<std::filesystem::path, std::string, LastLine>, SeriesSource> sources_;
  Once<TableKey, SeriesTable> tables_;
  Once<std::pair<std::vector<SeriesColumn::Part>, ValueKind>, Entry> columns_;
  std::map<const Samples*, const Entry*> by_samples_;
  std::vector<const Entry*> unfilled_;
};

SeriesFiles::SeriesFiles(Findings& findings) : cache_(std::make_unique<Cache>(findings)) {}

SeriesFiles::~SeriesFiles() = default;

std::shared_ptr<const Samples> SeriesFiles::read(const ColumnRequest& request,
                                                 const TimeZone& case_zone) {
  return cache_->read(request, case_zone);
}

void SeriesFiles::count_first() {
  cache_->only_counts = true;
}

void SeriesFiles::fill() {
  cache_->only_counts = false;
  cache_->fill();
}

std::int64_t SeriesFiles::quarter_hours() const {
  return cache_->quarter_hours;
}

std::string SeriesFiles::locate(const Samples& samples, Time time) const {
  const SeriesColumn* const column = cache_->column_of(samples);
  return column == nullptr ? samples.file : column->locate(time);
}

std::string SeriesFiles::explain_gap(const Samples& samples, Time time) const {
  const SeriesColumn* const column = cache_->column_of(samples);
  return column == nullptr ? "" : column->explain_gap(time);
}

}  // namespace railwatt
