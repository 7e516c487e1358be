#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>

#include "io/series/csv_dialect.hpp"
#include "io/series/selection.hpp"
#include "io/text/findings.hpp"
#include "model/series.hpp"

namespace railwatt {

struct ColumnRequest {
  std::filesystem::path file;
  std::string column;
  Selection selection;
  CsvDialect spelling;
  bool with_levels = false;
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

  /// The file of the samples, with the line for `time` if it has one.
  [[nodiscard]] std::string locate(const Samples& samples, Time time) const;
  /// Why the samples have no value at `time`; empty if there is nothing to add.
  [[nodiscard]] std::string explain_gap(const Samples& samples, Time time) const;

 private:
  struct Cache;

  Findings* findings_;
  std::unique_ptr<Cache> cache_;
};

}  // namespace railwatt
