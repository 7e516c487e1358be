#include "tests/fuzz/series_targets.hpp"

#include <string>

#include "io/case/read_case.hpp"
#include "io/series/series_files.hpp"
#include "io/time/time_zone.hpp"
#include "tests/fuzz/bundle.hpp"

namespace railwatt::test {

void parse_series(std::string_view input) {
  static const TimeZone zone = find_time_zone("Europe/Berlin");
  constexpr int quick_length = 100'000;  // stamps a century apart are valid, but slow
  const ScratchFolder folder;
  Findings findings;
  SeriesFiles files(findings);
  ColumnRequest request{{folder.write("f", input)}, {"p"}};
  request.dimension = Dimension::price;
  files.count_first();
  const auto samples = files.read(request, zone);
  if (files.quarter_hours() > quick_length) return;
  files.fill();
  require(std::ssize(samples->means) <= files.quarter_hours(), "the samples lie within the rows");
  for (int k = -1; k < 8; ++k) {
    const Time time = samples->first + k * stage_length;
    require(!(files.locate(*samples, time) + files.explain_gap(*samples, time)).empty(),
            "a gap has a place");
  }
  request.kind = ValueKind::levels;
  const auto levels = files.read(request, zone);
  require(levels->levels.size() == levels->means.size() + 1, "each boundary has a level");
}

void parse_item_table(std::string_view input) {
  const ScratchFolder folder;
  folder.write("areas.csv", confined(input));
  folder.write("day.csv", "time,load\n2024-05-13 06:00,4\n");
  folder.write("case.toml", R"(format = 1
time = { start = 2024-05-13T06:00:00+02:00, horizon = 1 }
tables = { area = "areas.csv" })");
  require(!read_case(folder.path()).study.grid.areas.empty(), "a grid has an area");
}

}  // namespace railwatt::test
