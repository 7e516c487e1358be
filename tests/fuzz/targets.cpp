#include "tests/fuzz/targets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "io/case/read_case.hpp"
#include "io/files/text_file.hpp"
#include "io/qps/reader.hpp"
#include "io/series/series_table.hpp"
#include "io/state/state_file.hpp"
#include "io/time/time_zone.hpp"
#include "model/error.hpp"
#include "model/grid/validate.hpp"
#include "tests/support/folders.hpp"

namespace railwatt::test {
namespace {

constexpr std::string_view timetable_case = R"(format = 1
time = { start = 2024-05-13T06:00:00+02:00, steps = 8, horizon = 2, timezone = "CET" }
area = [{ id = "bern", feed_points = [[46.95, 7.44]] }, { id = "thun", feed_points = [[46.75, 7.63]] }]
timetable = { gtfs = "." }
[[train]]
id = "local"
mass_t = 120
rotating_mass_factor = 1.1
davis_a_kn = 2.4
davis_b_kn_per_kmh = 0.017
davis_c_kn_per_kmh2 = 0.001
acceleration_ms2 = 0.8
braking_ms2 = 0.6
efficiency = 0.85
regen_fraction = 0.8
auxiliary_kw = 100
)";

void require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(promise);
}

/// The part of `bundle` between the line that names a file and the next such line.
std::string_view part(std::string_view bundle, std::string_view name) {
  const std::string mark = fmt::format("==> {} <==\n", name);
  const std::size_t found = bundle.find(mark);
  if (found == std::string_view::npos) return {};
  bundle.remove_prefix(found + mark.size());
  return bundle.substr(0, bundle.find("==> "));
}

void unpack(std::string_view bundle, std::initializer_list<std::string_view> names,
            const ScratchFolder& folder) {
  for (const std::string_view name : names) {
    if (const auto bytes = part(bundle, name); !bytes.empty()) folder.write(name, bytes);
  }
}

void parse_series(std::string_view input) {
  static const TimeZone zone = find_time_zone("Europe/Berlin");
  constexpr int quick_length = 100'000;  // stamps a century apart are valid, but slow
  const CsvTable file(decode_text(std::string(input), "f"), "f");
  Findings findings;
  SeriesTable table(file, {}, {}, zone, findings);
  if (table.length() > quick_length) return;
  const int column = table.find("p");
  const Samples samples = table.read(column, "p", true);
  require(std::ssize(samples.means) <= table.length(), "the samples lie within the rows");
  for (int k = -1; k < 8; ++k) {
    const Time time = samples.first + k * stage_length;
    require(!(table.locate(time) + table.explain_gap(column, time)).empty(), "a gap has a place");
  }
}

void parse_case(std::string_view input) {
  // A case may name any path. These stay within the scratch folder.
  const std::string text = decode_text(std::string(part(input, "case.toml")), "case.toml");
  const std::string_view assignment = part(input, "--set");
  for (const std::string_view way_out : {"/", "\\", ".."}) {
    if ((text + std::string(assignment)).find(way_out) != std::string::npos)
      throw InputError("path");
  }
  const ScratchFolder folder;
  unpack(input, {"case.toml", "day.csv", "fan.csv"}, folder);
  ReadOptions options;
  if (!assignment.empty()) options.overrides.emplace_back(assignment);
  require(grid_faults(read_case(folder.path(), options).study.grid).empty(), "the grid is valid");
}

void parse_gtfs(std::string_view input) {
  const ScratchFolder folder;
  folder.write("case.toml", timetable_case);
  unpack(input,
         {"agency.txt", "stops.txt", "routes.txt", "trips.txt", "stop_times.txt", "calendar.txt",
          "calendar_dates.txt", "frequencies.txt", "shapes.txt"},
         folder);
  const LoadedCase loaded = read_case(folder.path(), {Purpose::synth});
  const auto is_power = [](double mw) { return std::isfinite(mw) && mw >= 0; };
  for (const auto& area : loaded.timetable->traction.areas) {
    require(std::ranges::all_of(area.motoring_mw, is_power) &&
                std::ranges::all_of(area.braking_mw, is_power),
            "power is finite and not negative");
  }
}

void parse_state(std::string_view input) {
  Case study;
  add<Area>(study.grid, "bern");
  add<Converter>(study.grid, "wimmis");
  add<Battery>(study.grid, "depot");
  const ScratchFolder folder;
  std::vector<std::string> warnings;
  const LiveState live = read_state(folder.write("state.json", input), study, {}, warnings);
  require(std::isfinite(live.state(study.grid.batteries[0], Battery::stored)),
          "the energy is known");
}

}  // namespace

bool parse(std::string_view target, std::string_view input) {
  try {
    if (target == "series") {
      parse_series(input);
    } else if (target == "case") {
      parse_case(input);
    } else if (target == "gtfs") {
      parse_gtfs(input);
    } else if (target == "qps") {
      static_cast<void>(parse_qps(input, "f"));
    } else {
      require(target == "state", "the target is known");
      parse_state(input);
    }
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace railwatt::test
