#include "io/series/series_files.hpp"

#include <fmt/core.h>

#include <map>
#include <tuple>

#include "io/series/series_table.hpp"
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

}  // namespace

struct SeriesFiles::Cache {
  /// The file, the selection, its zone and the rest of its spelling.
  using Reading = std::tuple<const CsvTable*, Selection, std::string, std::optional<DateOrder>,
                             std::optional<char>>;
  struct Source {
    const SeriesTable* table;
    int column;
  };

  Once<std::filesystem::path, CsvTable> files;
  Once<Reading, SeriesTable> tables;
  Once<std::tuple<const SeriesTable*, int, bool>, std::shared_ptr<const Samples>> columns;
  std::map<const Samples*, Source> sources;
  std::int64_t values = 0;
};

SeriesFiles::SeriesFiles(Findings& findings)
    : findings_(&findings), cache_(std::make_unique<Cache>()) {}

SeriesFiles::~SeriesFiles() = default;

std::shared_ptr<const Samples> SeriesFiles::read(const ColumnRequest& request,
                                                 const TimeZone& case_zone) {
  const CsvDialect& spelling = request.spelling;
  const CsvTable& file =
      cache_->files.get(request.file, [&] { return CsvTable::read(request.file); });
  SeriesTable& table = cache_->tables.get(
      {&file, request.selection, spelling.zone ? spelling.zone->name : "", spelling.date_order,
       spelling.decimal_mark},
      [&] { return SeriesTable(file, request.selection, spelling, case_zone, *findings_); });
  const int column = table.find(request.column);
  return cache_->columns.get({&table, column, request.with_levels}, [&] {
    cache_->values += table.length() * (request.with_levels ? 2 : 1);
    if (cache_->values > limits::series_values) {
      throw InputError(
          fmt::format("{}: the series span more than the limit of {} quarter-hours in all",
                      file.name(), limits::series_values));
    }
    auto samples =
        std::make_shared<const Samples>(table.read(column, request.column, request.with_levels));
    cache_->sources.emplace(samples.get(), Cache::Source{&table, column});
    return samples;
  });
}

std::string SeriesFiles::locate(const Samples& samples, Time time) const {
  const auto source = cache_->sources.find(&samples);
  return source == cache_->sources.end() ? samples.file : source->second.table->locate(time);
}

std::string SeriesFiles::explain_gap(const Samples& samples, Time time) const {
  const auto source = cache_->sources.find(&samples);
  if (source == cache_->sources.end()) return "";
  return source->second.table->explain_gap(source->second.column, time);
}

}  // namespace railwatt
