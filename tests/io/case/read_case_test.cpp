#include <doctest/doctest.h>

#include <algorithm>
#include <array>

#include "tests/io/case/small_case.hpp"

namespace railwatt::test {
namespace {

TEST_CASE_FIXTURE(SmallCase, "a case is read with its defaults") {
  const LoadedCase loaded = read();
  const Grid& grid = loaded.study.grid;
  CHECK(loaded.study.time.zone.iso(loaded.last) == "2024-05-13T14:15:00+02:00");
  CHECK(grid[grid.areas[0].motoring_mw].series.mean(loaded.last) == 2 * 11 + 1);
  CHECK(grid[grid.converters[0].committed].series.mean(loaded.last) == 1);
  CHECK(grid.converters[0].area == 1);
  CHECK(grid.network.voltage_kv == 110);
  CHECK(grid.network.loss_cuts == 7);
  CHECK(!grid.market.gate_closure_minutes);
  CHECK(loaded.files.size() == 2);
  CHECK(loaded.warnings.empty());
}

TEST_CASE("a fault in the case is named once, with its line and cause") {
  for (const auto& [from, to, message] : std::vector<std::array<std::string, 3>>{
           {"steps", "stpes", R"(case.toml:4: time: unknown key "stpes"; did you mean "steps"?)"},
           {"[[battery]]", "[[batery]]",
            R"(case.toml:22: unknown key "batery"; did you mean "battery"?)"},
           {"scale", "sacle", R"(case.toml:8: area "bern": motoring_mw: unknown key "sacle")"},
           {"initial_mwh = 4", "", R"(case.toml:22: battery "depot": initial_mwh is missing)"},
           {"= 40", "= -40", R"(case.toml:16: line "aare": limit_mw is -40, but must)"},
           {"= 40", "= nan", "case.toml:16: line \"aare\": limit_mw is missing or NaN"},
           {"= 40", "= 1e30", "beyond the limit"},
           {"= 40", "= \"40\"", "is the text \"40\", but must be a number"},
           {"= 40", "= 40,5", "write numbers with a decimal point"},
           {"area = \"thun\"", "area = \"tuhn\"", R"(unknown area; did you mean "thun"?)"},
           {"\"depot\"", "\"bern\"", "case.toml:23: battery \"bern\": id is a duplicate"},
           {"max_mwh", "min_mwh = 11\nmax_mwh", "above max_mwh"},
           {"max_mwh", "charge_efficiency = 95\nmax_mwh", "must be a fraction"},
           {"horizon = 3", "horizon = 4000000000", "case.toml:5: time: horizon is 4000000000"},
           {"horizon = 3", "horizon = 2000\n[scenarios]\ncount = 10000",
            "beyond the limit of 50000000"},
           {"14:00:00+", "14:05:00+", "is not on a quarter-hour"},
           {"+02:00", "", "add one, or set timezone"},
           {"format = 1", "format = 2", "format 2 is newer"},
           {"\"price\"", "\"prise\"",
            R"(day.csv:1: column "prise" is missing; did you mean "price"?)"},
           {"day.csv", "dya.csv", "dya.csv: no such file"},
           {"max_mw = 60", "max_mw = 60\nmin_mw = -9\nexport_price = 55",
            "while it can export, at 2024-05-13 14:00"},
       }) {
    SmallCase small;
    change(small.toml, from, to);
    const std::string faults = small.faults();
    check_holds(faults, message);
    CHECK_MESSAGE(faults.find('\n') == std::string::npos, faults);
  }
}

TEST_CASE_FIXTURE(SmallCase, "faults in the case and in its files are reported together") {
  change(toml, "= 40", "= -40");
  change(toml, "steps", "stpes");
  change(csv, "10,50", "-10,50");
  change(csv, "11,60", "11,six");
  CHECK(std::ranges::count(faults(), '\n') == 3);
  check_holds(faults(), "day.csv:2: bern.motoring_mw is -19, but must not be negative");
  check_holds(faults(), "day.csv:3: column \"price\" has no value for 2024-05-13 14:15");
}

TEST_CASE_FIXTURE(SmallCase, "a gap is a fault only for the job that needs the value") {
  change(csv, "11,60", ",60");
  check_holds(faults(),
              "day.csv:3: column \"load\" has no value for 2024-05-13 14:15, which step 2");
  options.purpose = Purpose::solve;
  CHECK(faults() == "accepted");
  options.at = "2024-05-13 14:15";
  check_holds(faults(), "has no value");
  options.at = "soon";
  check_holds(faults(), "--at \"soon\" is not a time");
}

TEST_CASE_FIXTURE(SmallCase,
                  "prices may end inside the horizon, and exports may pay where none flow") {
  change(csv, "2024-05-13 14:45,13,80\n", "");
  change(toml, "max_mw = 60", "max_mw = 60\nexport_price = 1000");
  CHECK(faults() == "accepted");
}

TEST_CASE_FIXTURE(SmallCase, "where picks one of the series that a file lists below each other") {
  folder.write(
      "long.csv",
      "MTU,Area,Price\n2024-05-13 14:00 - 15:00,BZN|AT,1\n2024-05-13 14:00 - 15:00,BZN|CH,2");
  options.overrides = {R"(wimmis.import_price={ file = "long.csv", column = "Price" })"};
  check_holds(faults(), "pick one with the key where");
  options.overrides.emplace_back("wimmis.import_price.where.Area=CH");
  check_holds(faults(), R"(long.csv:2: no row has "CH" in column "Area"; this one has "BZN|AT")");
  options.overrides.back() = "wimmis.import_price.where.Area=BZN|CH";
  const Case study = read().study;
  CHECK(study.grid[study.grid.converters[0].import_price].series.mean(study.time.start) == 2);
}

TEST_CASE_FIXTURE(SmallCase, "a job does not read the files that it is about to write") {
  options.overrides = {R"(wimmis.schedule_mw={ file = "day_ahead.csv", column = "x" })"};
  check_holds(faults(), "day_ahead.csv: no such file");
  options.purpose = Purpose::schedule;
  CHECK(faults() == "accepted");
}

TEST_CASE_FIXTURE(SmallCase, "--set changes, adds and removes") {
  options.overrides = {"time.steps=1",
                       "depot.max_mwh=20",
                       "line.aare.limit_mw=7",
                       "costs.peak_price=3",
                       "bern.motoring_mw.scale=3",
                       "time.timezone=Europe/Zurich",
                       "wimmis="};
  const Case study = read().study;
  CHECK(study.time.steps == 1);
  CHECK(study.time.zone.name == "Europe/Zurich");
  CHECK(study.grid.batteries[0].max_mwh == 20);
  CHECK(study.grid[study.grid.lines[0].limit_mw].series.is_constant(7));
  CHECK(study.grid.costs.peak_price == 3);
  CHECK(study.grid[study.grid.areas[0].motoring_mw].series.mean(study.time.start) == 31);
  CHECK(study.grid.converters.empty());
}

TEST_CASE_FIXTURE(SmallCase, "--set finds an item whose id is the name of its kind") {
  change(toml, "\"depot\"", "\"battery\"");
  options.overrides = {"battery.max_mwh=20", "battery.battery.initial_mwh=7"};
  const Battery battery = read().study.grid.batteries.at(0);
  CHECK(battery.max_mwh == 20);
  CHECK(battery.initial_mwh == 7);
}

TEST_CASE_FIXTURE(SmallCase, "a fault in --set is named as such") {
  for (const auto& [assignment, message] : std::vector<std::array<std::string, 2>>{
           {"depot.max_mwh=-1", "--set depot.max_mwh: battery \"depot\": max_mwh is -1"},
           {"dpeot.max_mwh=1", "did you mean \"depot\"?"},
           {"battery.x.max_mwh=1", "the case has no \"x\""},
           {"time.steps.x=1", "steps is a single value"},
           {"time.steps", "must be key=value"}}) {
    options.overrides = {assignment};
    check_holds(faults(), message);
  }
}

TEST_CASE("the German case reads as its plain twin" * doctest::skip(shared_is_absent())) {
  const Case downloads = read_case(shared_path("cases/germany")).study;
  const Case plain = read_case(shared_path("cases/germany/plain.toml")).study;
  REQUIRE(downloads.grid.areas.size() == 16);
  REQUIRE(downloads.grid.inputs.size() == plain.grid.inputs.size());
  int equal = 0;
  for (std::size_t k = 0; k < plain.grid.inputs.size(); ++k) {
    for (int stage = 0; stage < 111; ++stage) {
      const Time time = plain.time.start + stage * stage_length;
      if (downloads.grid.inputs[k].series.mean(time) == plain.grid.inputs[k].series.mean(time))
        ++equal;
    }
  }
  CHECK(equal == 111 * std::ssize(plain.grid.inputs));
}

}  // namespace
}  // namespace railwatt::test
