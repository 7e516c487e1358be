#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "io/csv/csv_table.hpp"
#include "io/series/csv_dialect.hpp"
#include "io/series/selection.hpp"
#include "io/series/units.hpp"
#include "io/text/findings.hpp"
#include "model/series.hpp"

namespace railwatt {

/// What a column's values stand for.
enum class ValueKind {
  means,     ///< each holds over its interval
  energies,  ///< each is the energy of its interval, and is turned into a power
  levels,    ///< each is a state at its stamp
};

struct ColumnRequest {
  std::vector<std::filesystem::path> files;  ///< together they make one series
  ColumnName column;
  Selection selection;
  CsvDialect dialect;
  std::string sheet;
  ValueKind kind = ValueKind::means;
  /// A heading that names another unit than railwatt's for this gets a warning.
  Dimension dimension = Dimension::other;
  /// With LastLine::growing_numbers, a file without data is no fault either.
  LastLine last_line = LastLine::complete;
};

/// The series files of a case. Each file, time axis and column is read once.
class SeriesFiles {
 public:
  /// Warnings go to `findings`, which must outlive this.
  explicit SeriesFiles(Findings& findings);
  ~SeriesFiles();

  /// Throws InputError. A gap is no fault here, but an unknown value.
  [[nodiscard]] std::shared_ptr<const Samples> read(const ColumnRequest& request,
                                                    const TimeZone& case_zone);

  /// Between these two, read() only counts the quarter-hours, and its samples are still empty. A
  /// few rows can span decades, so all are counted before any takes memory. fill() throws
  /// InputError beyond limits::series_values.
  void count_first();
  void fill();
  /// Of all columns that have been read.
  [[nodiscard]] std::int64_t quarter_hours() const;

  /// The file of the samples, with the line for `time` if it has one.
  [[nodiscard]] std::string locate(const Samples& samples, Time time) const;
  /// Why the samples have no value at `time`; empty if there is nothing to add.
  [[nodiscard]] std::string explain_gap(const Samples& samples, Time time) const;

 private:
  class Cache;

  std::unique_ptr<Cache> cache_;
};

}  // namespace railwatt
