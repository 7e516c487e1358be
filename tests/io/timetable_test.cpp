#include <cmath>

#include "tests/io/timetable_case.hpp"

using namespace railwatt;
using doctest::Approx;
using test::lamp_figures;
using test::TimetableCase;

namespace {

/// Trips of ten minutes.
const std::string counts = "[[timetable.counts]]\ntrain = 'lamp'\nleg_km = 5\nleg_minutes = 10\n";

const Input& motoring(const LoadedCase& loaded, int area) {
  return loaded.study.grid[loaded.study.grid.areas[area].motoring_mw];
}

}  // namespace

TEST_CASE_FIXTURE(TimetableCase, "the timetable is measurement and forecast where none is named") {
  south_keys += "\nmotoring_mw = 7";
  north_keys += "\nmotoring_forecast_mw = 8";
  options.purpose = Purpose::run;
  const LoadedCase loaded = load();
  const Time second = loaded.first + stage_length;
  CHECK(motoring(loaded, south).series.mean(second) == 7);
  CHECK(motoring(loaded, south).forecast->mean(second) == Approx(0.42));
  CHECK(motoring(loaded, north).series.mean(second) == Approx(0.48));
  CHECK(motoring(loaded, north).forecast->mean(second) == 8);
}

TEST_CASE_FIXTURE(TimetableCase, "an area that the timetable does not serve keeps its series") {
  north_keys = "motoring_mw = 7";
  CHECK_FALSE(motoring(load(), north).forecast);
}

TEST_CASE_FIXTURE(TimetableCase, "any instant can be solved, and replay stays tied to the start") {
  files.erase("feed/calendar.txt");
  files["feed/calendar_dates.txt"] = "service_id,date,exception_type\ns,20190301,1\ns,20190311,1\n";
  timetable += "\nreplay_from = 2019-03-01";
  options = {.purpose = Purpose::solve, .at = "2024-05-23 08:15"};
  check_kw(south, {300, 420, 0, 0});
  options.at = "2024-05-22 08:15";
  check_kw(south, {0, 0, 0, 0});
}

TEST_CASE_FIXTURE(TimetableCase, "the forecast ends with the feed") {
  time = "start = 2024-12-31T23:30:00+01:00\nhorizon = 8";
  const LoadedCase loaded = load();
  CHECK(loaded.timetable->traction.quarter_hours == 12);
  CHECK(motoring(loaded, south).forecast->mean(loaded.first + stage_length) == 0);
  CHECK(std::isnan(motoring(loaded, south).forecast->mean(loaded.first + 2 * stage_length)));
  CHECK(loaded.warnings.at(0).find("the feed ends at 2025-01-01 00:00") != std::string::npos);
}

TEST_CASE_FIXTURE(TimetableCase, "a dispatch is told of what would silently change its load") {
  options.purpose = Purpose::run;
  files["feed/routes.txt"] += "bus,B,3\n";
  files["feed/trips.txt"] += "by_road,bus,s\n";
  REQUIRE(load().warnings.empty());
  std::string words;
  SUBCASE("a train left out") {
    files["feed/trips.txt"] += "without_stops,r,s\n";
    words = "1 trip left out, such as trip \"without_stops\"";
  }
  SUBCASE("a Sunday replayed on a Monday") {
    timetable += "\nreplay_from = 2024-05-12";
    words = "not the same day of the week";
  }
  CHECK(load().warnings.at(0).find(words) != std::string::npos);
}

TEST_CASE_FIXTURE(TimetableCase, "a broken feed is named together with the case's other faults") {
  files.erase("feed/stops.txt");
  south_keys += "\nspill_cost = 'high'\ncolour = 1";
  check_refused("stops.txt: the feed lacks this file");
  check_refused("spill_cost");
  check_refused("unknown key \"colour\"");
}

TEST_CASE_FIXTURE(TimetableCase, "hourly targets are met by either method") {
  south_keys += "\nhourly_motoring_mw = 0.36";  // twice the mean of 300, 420, 0, 0 kW
  check_kw(south, {600, 840, 0, 0});
  SUBCASE("blend") {
    timetable += "\nconcentration = 0.5";
    check_kw(south, {480, 600, 180, 180});
    check_kw(north, {75, 315, 135, 75});
  }
  SUBCASE("projection") {
    timetable += "\nmethod = 'projection'";
    check_kw(south, {480, 600, 180, 180});
    timetable += "\nquarter_weights = [1, 1, 2, 2]";
    check_kw(south, {540, 660, 120, 120});
    timetable += "\nsmoothing = 1e8";
    check_kw(south, {360, 360, 360, 360});
  }
}

TEST_CASE_FIXTURE(TimetableCase, "a gap in the targets is a fault, or past the steps their end") {
  files["targets.csv"] = "time,mw\n2024-05-13 07:00,1\n2024-05-13 08:00,0.36\n";
  south_keys += "\nhourly_motoring_mw = { file = 'targets.csv', column = 'mw' }";
  time = "start = 2024-05-13T08:00:00+02:00\nsteps = 4\nhorizon = 8";
  check_kw(south, {600, 840, 0, 0});
  time = "start = 2024-05-13T08:00:00+02:00\nsteps = 5\nhorizon = 8";
  check_refused("has no value for the hour from 2024-05-13 09:00");
}

TEST_CASE_FIXTURE(TimetableCase, "counts by area and hour") {
  timetable = counts + "departure_minutes = [55]\n";
  SUBCASE("as numbers with profiles; 13 May 2024 is a Monday") {
    timetable +=
        "trains_per_hour = { north = 2 }\nweekly_profile = [0.5, 0, 0, 0, 0, 0, 0]\n"
        "daily_profile = [0,0,0,0,0,0,0,3,5,0,0,0, 0,0,0,0,0,0,0,0,0,0,0,0]";
    check_kw(north, {900, 0, 0, 1500});
    check_kw(south, {0, 0, 0, 0});
    CHECK(summary().total().trips == Approx(5));
    CHECK(summary().total().train_km == Approx((3 + 5) * 2.5));
  }
  SUBCASE("from a file, whose first hour stands for those before") {
    timetable += "trains_per_hour.north = { file = 'counts.csv', column = 'n' }";
    files["counts.csv"] = "time,n\n2024-05-13 07:00,3\n2024-05-13 08:00,5\n";
    check_kw(north, {900, 0, 0, 1500});
    files["counts.csv"] = "time,n\n2024-05-13 08:00,5\n2024-05-13 09:00,1\n";
    check_kw(north, {1500, 0, 0, 1500});
  }
}

TEST_CASE_FIXTURE(TimetableCase, "counts add to a feed, whose routes their train does not take") {
  trains += "[[train]]\nid = 'suburban'\nlike = 'lamp'\nauxiliary_kw = 1800";
  timetable += "\n" + counts + "trains_per_hour.south = 6";
  check_kw(south, {900 + 600, 900 + 840, 900, 900});
}

TEST_CASE_FIXTURE(TimetableCase, "the first train that matches a route's name runs it") {
  files["library.toml"] = "[[train]]\nid = 'lamp'" + lamp_figures;
  files["feed/routes.txt"] = "route_id,route_short_name,route_long_name,route_type\nr,,IC 5,2\n";
  timetable += "\ntrain_library = 'library.toml'";
  trains = R"(
    [[train]]
    id = 'a'
    like = 'lamp'
    routes = '^ICE'
    [[train]]
    id = 'b'
    like = 'lamp'
    except_routes = '\d'
    [[train]]
    id = 'c'
    like = 'lamp'
    routes = 'C [0-9]'
    [[train]]
    id = 'd'
    like = 'lamp')";
  const auto found = summary().trains;
  REQUIRE(found.size() == 4);
  CHECK(found[2].id == "c");
  CHECK(found[2].tally.trips == 1);
  CHECK(found[2].tally.kwh_per_train_km() == Approx(900 * 22 / 60.0 / (2 * leg_km)));

  files["library.toml"] += "colour = 1";
  check_refused("library.toml:13:");
}

TEST_CASE_FIXTURE(TimetableCase, "the summary covers the steps, and no more") {
  SUBCASE("a day from 04:00") {
    time = "start = 2024-05-13T04:00:00+02:00\nsteps = 96\nhorizon = 24";
    files["feed/routes.txt"] += "bus,B,3\n";
    files["feed/trips.txt"] += "u,bus,s\n";
    files["feed/stop_times.txt"] += "u,,9:00:00,A,1\nu,9:30:00,,B,2\n";
    CHECK(summary().total().trips == 1);
    CHECK(summary().total().motoring_mwh == Approx(0.9 * 22 / 60));
    CHECK(summary().left_out.at(0).trips == 1);
  }
  SUBCASE("a quarter-hour that ends half way along the first leg") {
    time = "start = 2024-05-13T08:00:00+02:00\nhorizon = 4";
    CHECK(summary().total().train_km == Approx(leg_km / 2));
    CHECK(summary().total().motoring_mwh == Approx(0.9 * 5 / 60));
  }
}

TEST_CASE_FIXTURE(TimetableCase, "trains are chosen by agency, route id and type") {
  files["feed/agency.txt"] =
      "agency_id,agency_name,agency_timezone\nm,Main Line,Europe/Zurich\nv,Valley,Europe/Zurich\n";
  files["feed/routes.txt"] =
      "route_id,agency_id,route_short_name,route_type\nr,m,S1,2\n7,v,S1,2\nmetro,m,S2,400\n";
  files["feed/trips.txt"] += "u,7,s\nw,metro,s\n";
  set_stop_times(
      "t,,8:00:00,A,1\nt,8:05:00,,B,2\nu,,8:15:00,A,1\nu,8:20:00,,B,2\n"
      "w,,8:30:00,A,1\nw,8:35:00,,B,2\n");
  const auto with = [&](const std::string& keys) {
    TimetableCase changed = *this;
    changed.trains += keys;
    return changed;
  };
  check_kw(south, {300, 300, 0, 0});
  with("agencies = ['m']").check_kw(south, {300, 0, 0, 0});
  with("agencies = 'valley'").check_kw(south, {0, 300, 0, 0});
  with("route_ids = [7, 'metro']").check_kw(south, {0, 300, 300, 0});
  with("route_types = [2, 400]\nagencies = ['m']").check_kw(south, {300, 0, 300, 0});
  with("routes = 'S2'").check_warned("it would need route_types = [400]");
  with("except_routes = 'Valley'").check_warned("except_routes: no route of the feed has");
  with("agencies = ['m', 'x']").check_warned("an agency with the id or name \"x\"");

  TimetableCase diesel =
      with("agencies = ['v']\nelectric = false\n[[train]]\nid = 'wired'" + lamp_figures);
  diesel.check_kw(south, {300, 0, 0, 0});
  CHECK(diesel.summary().left_out.at(0).reason == "their train is not electric");
  diesel.options.purpose = Purpose::run;
  CHECK(diesel.load().warnings.empty());
}

TEST_CASE_FIXTURE(TimetableCase, "several feeds add up, and may follow one another") {
  for (const auto& [name, bytes] : std::map(files)) files["other" + name.substr(4)] = bytes;
  files["other/stop_times.txt"] = std::string(stop_times_header) + "t,,8:45:00,A,1\nt,8:55:00,,B,2";
  timetable = "gtfs = ['feed', 'other']";
  check_kw(south, {300, 420, 0, 600});

  files.erase("other/calendar.txt");
  files["other/calendar_dates.txt"] = "service_id,date,exception_type\ns,20250101,1\n";
  time = "start = 2024-12-31T00:00:00+01:00\nsteps = 192\nhorizon = 1";
  CHECK(summary().total().motoring_mwh == Approx(0.9 * (22 + 10) / 60));
  check_warned("other: the feed runs from 2025-01-01 to 2025-01-01, and has no trains");
  time = "start = 2024-12-31T00:00:00+01:00\nsteps = 193\nhorizon = 1";
  check_refused("but 2025-01-02 is needed");
}

TEST_CASE_FIXTURE(TimetableCase, "a counted trip that never ends is refused") {
  trains += "max_speed_kmh = 1";
  timetable =
      "[[timetable.counts]]\ntrain = 'lamp'\nleg_km = 2500\nleg_minutes = 10\nlegs = 100\n"
      "trains_per_hour.north = 1";
  check_refused("the limit of 5000 hours");
}

TEST_CASE_FIXTURE(TimetableCase, "faults in the timetable's keys") {
  const auto check = [&](std::string TimetableCase::* part, const std::string& text,
                         const char* words) {
    TimetableCase changed = *this;
    changed.*part = text;
    changed.check_refused(words);
  };
  const auto table = &TimetableCase::timetable;
  check(table, "", "needs gtfs, [[timetable.counts]] or both");
  check(table, timetable + "\nconcentration = 2", "concentration");
  check(table, counts, "trains_per_hour is missing");
  check(table, counts + "trains_per_hour.nort = 1", "no area \"nort\"; did you mean \"north\"?");
  check(table, counts + "trains_per_hour.north = 1\ndaily_profile = [1]", "needs 24");
  check(table, counts + "trains_per_hour.north = 1\narrival_minutes = [60]", "below 60");
  check(&TimetableCase::trains, trains + "route_types = ['rail']", "must list whole numbers");
  check(&TimetableCase::trains, trains + "agencies = [{ id = 1 }]", "a list of texts");
  check(&TimetableCase::trains, "", "a feed needs a [[train]]");
  check(&TimetableCase::trains, "[[train]]\nid = 'x'", "mass_t is missing");
  check(&TimetableCase::trains, trains + trains, "another train has this id");
  check(&TimetableCase::trains, trains + "routes = '(S'", "not a regular expression");
  check(&TimetableCase::trains, trains + "routes = '^(?!Bus)'", "except_routes");
  south_keys = north_keys = "";
  check_refused("feed_points");
}
