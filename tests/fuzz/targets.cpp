#include "tests/fuzz/targets.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "io/case/read_case.hpp"
#include "io/files/text_file.hpp"
#include "io/qps/reader.hpp"
#include "io/results/summary.hpp"
#include "io/state/state_file.hpp"
#include "model/control/controller.hpp"
#include "model/error.hpp"
#include "model/grid/validate.hpp"
#include "tests/fuzz/bundle.hpp"
#include "tests/fuzz/import_targets.hpp"
#include "tests/fuzz/series_targets.hpp"
#include "tests/support/folders.hpp"

namespace railwatt::test {
namespace {

constexpr std::string_view timetable_case = R"(format = 1
time = { start = 2024-05-13T06:00:00+02:00, steps = 8, horizon = 2, timezone = "+02:00" }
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

void parse_case(std::string_view input) {
  const ScratchFolder folder;
  for (const std::string_view name : {"case.toml", "day.csv", "fan.csv"})
    folder.write(name, confined(part(input, name)));
  ReadOptions options;
  if (const auto assignment = part(input, "--set"); !assignment.empty())
    options.overrides.push_back(confined(assignment));
  require(grid_faults(read_case(folder.path(), options).study.grid).empty(), "the grid is valid");
}

void parse_gtfs(std::string_view input) {
  const ScratchFolder folder;
  folder.write("case.toml", timetable_case);
  unpack(input,
         {"agency.txt", "stops.txt", "routes.txt", "trips.txt", "stop_times.txt", "calendar.txt",
          "calendar_dates.txt", "frequencies.txt", "shapes.txt"},
         folder);
  // To look up a time zone by its name takes so long that the run would do little else.
  if (part(input, "agency.txt").find("\n+02:00\n") == std::string_view::npos)
    folder.write("agency.txt", "agency_timezone\n+02:00\n");
  const LoadedCase loaded = read_case(folder.path(), {Purpose::synth});
  const auto is_power = [](double mw) { return std::isfinite(mw) && mw >= 0; };
  for (const auto& area : loaded.timetable->traction.areas) {
    require(std::ranges::all_of(area.motoring_mw, is_power) &&
                std::ranges::all_of(area.braking_mw, is_power),
            "power is finite and not negative");
  }
}

/// The seeds are states of the case seed railway.txt.
void parse_state(std::string_view input) {
  static const Case study = [] {
    const ScratchFolder folder;
    const std::string seed = read_file(source_path("tests/fuzz/seeds/case/railway.txt"), 1U << 20U);
    unpack(seed, {"case.toml", "day.csv"}, folder);
    return read_case(folder.path()).study;
  }();
  static Controller controller(study.grid, 2, 1);
  const ScratchFolder folder;
  std::vector<std::string> warnings;
  const LiveState live = read_state(folder.write("state.json", input), study, {}, warnings);
  require(std::isfinite(live.state(study.grid.reservoirs[0], Reservoir::stored)),
          "the level is known");
  controller.restore_warm_start(live.warm_start);
}

void parse_results(std::string_view input) {
  const ScratchFolder folder;
  static_cast<void>(results::listed_files(folder.write("kpis.json", input)));
  const auto is_finite = [](const auto& entry) { return std::isfinite(entry.second); };
  require(std::ranges::all_of(results::read_summary(folder.path()).numbers, is_finite),
          "the numbers are finite");
}

}  // namespace

bool parse(std::string_view target, std::string_view input) {
  try {
    if (target == "series" || target == "json" || target == "xml" || target == "archive") {
      parse_series(input);
    } else if (target == "workbook") {
      parse_series(zipped(input));
    } else if (target == "tables") {
      parse_item_table(input);
    } else if (target == "case") {
      parse_case(input);
    } else if (target == "gtfs") {
      parse_gtfs(input);
    } else if (target == "matpower") {
      parse_matpower_case(input);
    } else if (target == "pypsa") {
      parse_pypsa_export(input);
    } else if (target == "results") {
      parse_results(input);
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
