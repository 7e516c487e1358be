#pragma once

#include <fmt/core.h>

#include <cmath>
#include <string>

#include "io/series/series_table.hpp"
#include "io/time/time_zone.hpp"
#include "tests/support/refusal.hpp"

namespace railwatt::test {

struct Keys {
  std::string column = "price";
  Selection selection;
  CsvDialect spelling;
};

/// A column of a text, read for a case in Berlin.
struct Column {
  explicit Column(std::string_view text, const Keys& keys = {})
      : file(text, "f.csv"),
        table(file, keys.selection, keys.spelling, zone, findings),
        index(table.find(keys.column)),
        samples(table.read(index, keys.column, true)) {}

  /// "2024-05-13T14:00:00+02:00 1 2 ? 4"
  [[nodiscard]] std::string means() const {
    return zone.iso(samples.first) + listed(samples.means);
  }
  [[nodiscard]] std::string levels() const { return listed(samples.levels); }
  [[nodiscard]] std::string gap(int stage) const {
    const Time time = samples.first + stage * stage_length;
    return table.locate(time) + ": " + table.explain_gap(index, time);
  }

  [[nodiscard]] static std::string listed(const std::vector<double>& values) {
    std::string text;
    for (const double value : values)
      text += std::isnan(value) ? " ?" : fmt::format(" {:.9g}", value);
    return text;
  }

  TimeZone zone = find_time_zone("Europe/Berlin");
  Findings findings;
  CsvTable file;
  SeriesTable table;
  int index;
  Samples samples;
};

inline std::string refusal_of(std::string_view text, const Keys& keys = {}) {
  return refusal([&] { return Column(text, keys); });
}

}  // namespace railwatt::test
