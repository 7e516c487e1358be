#pragma once

#include <fmt/core.h>

#include <cmath>
#include <string>

#include "io/series/series_files.hpp"
#include "io/time/time_zone.hpp"
#include "tests/support/folders.hpp"
#include "tests/support/refusal.hpp"

namespace railwatt::test {

struct Keys {
  std::string column = "price";
  Selection selection;
  CsvDialect dialect;
};

/// A column of the file f.csv, read for a case in Berlin.
struct Column {
  explicit Column(std::string_view text, const Keys& keys = {})
      : request{{folder.write("f.csv", text)}, {keys.column}, keys.selection, keys.dialect},
        shared(files.read(request, zone)),
        samples(*shared) {}

  /// "2024-05-13T14:00:00+02:00 1 2 ? 4"
  [[nodiscard]] std::string means() const {
    return zone.iso(samples.first) + listed(samples.means);
  }
  [[nodiscard]] std::string levels() {
    request.kind = ValueKind::levels;
    return listed(files.read(request, zone)->levels);
  }
  [[nodiscard]] std::string gap(int stage) const {
    const Time time = samples.first + stage * stage_length;
    const std::string place = files.locate(samples, time);
    return place.substr(place.rfind('/') + 1) + ": " + files.explain_gap(samples, time);
  }
  /// Each on a line.
  [[nodiscard]] std::string warnings() const {
    std::string lines;
    for (const std::string& warning : findings.warnings()) lines += warning + '\n';
    return lines;
  }

  [[nodiscard]] static std::string listed(const std::vector<double>& values) {
    std::string text;
    for (const double value : values)
      text += std::isnan(value) ? " ?" : fmt::format(" {:.9g}", value);
    return text;
  }

  TimeZone zone = find_time_zone("Europe/Berlin");
  Findings findings;
  ScratchFolder folder;
  SeriesFiles files{findings};
  ColumnRequest request;
  std::shared_ptr<const Samples> shared;
  const Samples& samples;
};

inline std::string refusal_of(std::string_view text, const Keys& keys = {}) {
  return refusal([&] { return Column(text, keys).means(); });
}

}  // namespace railwatt::test
