// An odd feed is compared with the sound feed that it stands for.

#include "tests/io/timetable_case.hpp"

namespace railwatt::test {
namespace {

using doctest::Approx;

/// A train with mass, so that its speed and its stops show in the energy, on 30 km from A to D.
struct OddFeed : TimetableCase {
  OddFeed() {
    options.overrides = {"lamp.mass_t=400", "lamp.davis_c_kn_per_kmh2=0.001",
                         "lamp.regen_fraction=0.8"};
    files["feed/stops.txt"] =
        "stop_id,stop_lat,stop_lon\nA,47,8\nB,47.089932,8\nC,47.179864,8\nD,47.269796,8\n"
        "astray,47.089932,5\nzero,0,0\n";
  }

  /// Rows of stop, arrival, departure, and pickup and drop-off type.
  void set_calls(const std::vector<std::string>& calls) {
    std::string& text = files["feed/stop_times.txt"];
    text = "trip_id,stop_sequence,stop_id,arrival_time,departure_time,pickup_type,drop_off_type\n";
    for (std::size_t k = 0; k < calls.size(); ++k) {
      text += "t," + std::to_string(k) + "," + calls[k] + "\n";
    }
  }

  /// Leaves the odd calls in place.
  void check_runs_like(const std::vector<std::string>& odd, const std::vector<std::string>& sound) {
    set_calls(sound);
    REQUIRE(load().warnings.empty());
    const synthesis::Traction expected = load().timetable->traction;
    set_calls(odd);
    for (const int area : {south, north}) {
      std::vector<double> power_kw = expected.areas[area].motoring_mw;
      for (double& power : power_kw) power *= 1e3;
      check_kw(area, power_kw);
    }
  }
};

TEST_CASE_FIXTURE(OddFeed, "times that no train can keep are interpolated") {
  const std::string first = "A,,8:00";
  const std::string last = "D,8:30";
  SUBCASE("the first time, repeated") {
    check_runs_like({first, "B,8:00", "C,8:00", last}, {first, "B", "C", last});
  }
  SUBCASE("a later time, repeated") {
    check_runs_like({first, "B,8:12", "C,8:12", last}, {first, "B,8:12", "C", last});
  }
  SUBCASE("the last time, repeated") {
    check_runs_like({first, "B,8:30", "C,8:30", last}, {first, "B", "C", last});
  }
  SUBCASE("before the departure") {
    check_runs_like({first, "B", "C,7:20", last}, {first, "B", "C", last});
  }
  SUBCASE("fifteen hours late") {
    check_runs_like({first, "B,23:10", "C,8:18", last}, {first, "B", "C,8:18", last});
  }
  SUBCASE("a departure before its arrival") {
    check_runs_like({first, "B,8:12,8:08", last}, {first, "B,8:12", last});
  }
  CHECK(summary().mended.at(0).trips == 1);
  check_warned("1 trip mended, such as trip \"t\" of route \"S1\": times that repeat");
}

TEST_CASE_FIXTURE(OddFeed, "a misplaced stop is moved between its neighbours") {
  for (const std::string stop : {"astray", "zero"}) {
    check_runs_like({"A,,8:00", stop + ",8:07,8:08", "D,8:22"},
                    {"A,,8:00", "B,8:07,8:08", "D,8:22"});
    check_warned("a stop lies too far off the way");
  }
  set_calls({"A,,8:00", "astray,9:30,9:31", "D,11:00"});  // a long way round, but in time
  CHECK(summary().mended.empty());
}

TEST_CASE_FIXTURE(OddFeed, "a passing point is no stop") {
  check_runs_like({"A,,8:00,1,1", "B,8:05,8:05,1,1", "C,,,1,1", "D,8:20,,1,1"},
                  {"A,,8:00", "D,8:20"});
  CHECK(load().warnings.empty());
  // A train does stop to wait for another, and to let passengers off.
  check_runs_like({"A,,8:00", "B,8:05,8:07,1,1", "C,8:14,,1,0", "D,8:20"},
                  {"A,,8:00", "B,8:05,8:07", "C,8:14", "D,8:20"});
}

TEST_CASE_FIXTURE(OddFeed, "a minimum dwell is as good as a booked one") {
  timetable += "\nmin_dwell_seconds = 60";
  check_runs_like({"A,,8:00", "B,8:08", "D,8:22"}, {"A,,8:00", "B,8:07,8:08", "D,8:22"});
}

TEST_CASE_FIXTURE(OddFeed, "a train that cannot keep its times is reported") {
  options.overrides.emplace_back("lamp.max_speed_kmh=40");
  set_calls({"A,,8:00", "B,8:07", "D,8:20"});
  check_warned("their train falls over 15 minutes behind");
  CHECK(summary().total().slowed_legs == 2);
}

TEST_CASE_FIXTURE(TimetableCase, "duplicated trips are counted, and may be dropped") {
  set_stop_times("t,,8:00:00,A,1\nt,8:10:00,,B,2\nu,,8:00:00,A,1\nu,8:10:00,,B,2\n");
  files["feed/calendar_dates.txt"] = "service_id,date,exception_type\nonce,20240513,1\n";
  files["feed/trips.txt"] += "u,r,once\n";
  check_kw(south, {1200, 0, 0, 0});
  check_warned("they duplicate another trip");
  time = "start = 2024-05-13T08:00:00+02:00\nsteps = 192\nhorizon = 1";
  CHECK(summary().doubtful.at(0).trips == 1);
  timetable += "\ndrop_duplicates = true";
  CHECK(summary().total().trips == 2);
  CHECK(summary().left_out.at(0).trips == 1);
  CHECK(load().warnings.empty());
}

TEST_CASE_FIXTURE(TimetableCase, "a stop on a hairpin is found on its own arm") {
  // Three arms 600 m apart. B lies 11.6 km along, on the second, and C at the end, at 21.2 km.
  files["feed/stops.txt"] =
      "stop_id,stop_lat,stop_lon\nA,47,8\nB,47.044966,8.007912\nC,47.071946,8.015824\n";
  const std::string points =
      "\nline,0,47,8,0\nline,1,47.071946,8,8\nline,2,47.071946,8.007912,8.6\n"
      "line,3,47.017986,8.007912,14.6\nline,4,47.017986,8.015824,15.2\n"
      "line,5,47.071946,8.015824,21.2\n";
  const std::string header = "shape_id,shape_pt_sequence,shape_pt_lat,shape_pt_lon,";
  files["feed/shapes.txt"] = header + "note" + points;
  set_stop_times("t,,8:00:00,A,1,0\nt,8:15:00,,B,2,11.6\nt,8:30:00,,C,3,21.2\n");
  SUBCASE("by the distances of both files") {
    files["feed/shapes.txt"] = header + "shape_dist_traveled" + points;
  }
  SUBCASE("with distances at the stops alone") {}
  SUBCASE("without distances") {
    set_stop_times("t,,8:00:00,A,1\nt,8:15:00,,B,2\nt,8:30:00,,C,3\n");
  }
  CHECK(summary().total().train_km == Approx(21.2).epsilon(1e-3));
  time = "start = 2024-05-13T08:00:00+02:00\nhorizon = 1";
  CHECK(summary().total().train_km == Approx(11.6).epsilon(1e-3));
}

TEST_CASE_FIXTURE(TimetableCase, "a round trip has the length on which shape and distances agree") {
  files["feed/shapes.txt"] =
      "shape_id,shape_pt_sequence,shape_pt_lat,shape_pt_lon,shape_dist_traveled\n"
      "line,0,47,8,0\nline,1,47.1,8,11100\nline,2,47,8,22200\n";
  set_stop_times("t,,8:00:00,A,1,0\nt,8:30:00,,A,2,22200\n");
  CHECK(summary().total().train_km == Approx(22.2));
}

TEST_CASE_FIXTURE(TimetableCase, "a shape that would need 1,000 km/h is ignored") {
  // The stops are 11.12 km apart, and the shape takes 47 km between them.
  files["feed/shapes.txt"] =
      "shape_id,shape_pt_sequence,shape_pt_lat,shape_pt_lon\n"
      "line,0,47,8\nline,1,47.05,8.3\nline,2,47.1,8\n";
  set_stop_times("t,,8:00:00,A,1\nt,8:03:00,,B,2\n");
  options.overrides.emplace_back("timetable.detour_factor=1");
  CHECK(summary().total().train_km == Approx(11.12).epsilon(1e-3));
  check_warned("a distance or shape is too long for its times");
}

TEST_CASE_FIXTURE(TimetableCase, "a bad row that no train needs is skipped with a warning") {
  files["feed/routes.txt"] += "bus,B,3\n";
  files["feed/trips.txt"] += "by_road,bus,s\nin_june,r,june\n";
  files["feed/calendar.txt"] += "june,1,1,1,1,1,1,1,20240601,20240630\n";
  files["feed/stop_times.txt"] += "in_june,soon,,nowhere,1\n";
  const auto check = [&](const std::string& file, const std::string& row) {
    TimetableCase changed = *this;
    std::string& text = changed.files["feed/" + file];
    if (text.empty()) text = "trip_id,start_time,end_time,headway_secs\n";
    text.insert(text.find('\n') + 1, row + "\n");
    changed.check_kw(south, {300, 420, 0, 0});
    changed.check_warned("skipped 1 bad row that no train needs, such as ");
    changed.check_warned(file + (file == "trips.txt" ? ":4: " : ":2: "));
  };
  check("stops.txt", R"("Z","Markt "Alt", Steig 2",47.3,8.1)");
  check("stops.txt", R"(Z,"47.3,8.1)");
  check("stops.txt", ",47.3,8.1");
  check("routes.txt", "ferry,F,");
  check("trips.txt", "by_road,bus,june");
  check("stop_times.txt", "unknown,9:00:00,,A,1");
  check("calendar.txt", "unused,1,1,1,1,1,1,1,20240230,20241231");
  check("frequencies.txt", "by_road,9:00:00,8:00:00,600");
  check("agency.txt", "Mars");
}

TEST_CASE_FIXTURE(TimetableCase, "a quote left open ends with its line, and a closed one may not") {
  files["feed/stops.txt"] =
      "stop_id,stop_name,stop_lat,stop_lon\nZ,\"Markt,47.3,8\nA,\"Two\nlines\",47,8\n"
      "B,\"Open,47.1,8\nC,End,47.2,8\n";
  check_kw(south, {300, 420, 0, 0});
}

}  // namespace
}  // namespace railwatt::test
