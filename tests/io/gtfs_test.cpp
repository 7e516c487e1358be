#include <fmt/core.h>

#include "tests/io/timetable_case.hpp"

using doctest::Approx;
using railwatt::test::TimetableCase;

TEST_CASE_FIXTURE(TimetableCase, "a trip draws power from its departure to its last arrival") {
  SUBCASE("as written") {}
  SUBCASE("in any order, with marks, quotes and Windows line ends") {
    files["feed/stop_times.txt"] =
        "\xEF\xBB\xBF\"stop_sequence\", Stop_ID,departure_time,note,arrival_time,trip_id\r\n"
        "100,C,,\"a, b\",08:32:00,t\r\n\r\n9,A,8:10,,,t\r\n20.0,B,08:22:00,,08:20:00,t";
  }
  SUBCASE("with the places of parent stations") {
    files["feed/stops.txt"] =
        "stop_id,stop_lat,stop_lon,parent_station\n"
        "A,,,platform\nplatform,,,station\nstation,47,8,\nB,47.1,8,station\nC,47.2,8,gone\n";
  }
  SUBCASE("with an extended route type") {
    files["feed/routes.txt"] = "route_id,route_type\nr,109\n";
  }
  SUBCASE("four days after its service day") {
    files.erase("feed/calendar.txt");
    files["feed/calendar_dates.txt"] =
        "service_id,date,exception_type\ns,20240509,1\nother,20240513,1\n";
    set_stop_times("t,,104:10:00,A,1\nt,104:20:00,104:22:00,B,2\nt,104:32:00,,C,3\n");
  }
  SUBCASE("replayed from another year") {
    time = "start = 2031-01-07T08:00:00+01:00\nsteps = 4\nhorizon = 1";
    timetable += "\nreplay_from = 2024-07-01";
  }
  SUBCASE("in a feed of another time zone") {
    files["feed/agency.txt"] = "agency_timezone\nEurope/London\n";
    set_stop_times("t,,7:10:00,A,1\nt,7:20:00,7:22:00,B,2\nt,7:32:00,,C,3\n");
  }
  check_kw(south, {300, 420, 0, 0});
  check_kw(north, {0, 480, 120, 0});
}

TEST_CASE_FIXTURE(TimetableCase, "calendars decide the days of a service") {
  time = "start = 2024-05-13T00:00:00+02:00\nsteps = 672\nhorizon = 16";  // Monday to Sunday
  CHECK(summary().total().trips == 7);
  files["feed/calendar.txt"] += "weekend,0,0,0,0,0,1,1,20240101,20240518\n";
  files["feed/trips.txt"] = "trip_id,route_id,service_id\nt,r,weekend\n";
  CHECK(summary().total().trips == 1);
  files["feed/calendar_dates.txt"] =
      "service_id,date,exception_type\nweekend,20240514,1\nweekend,20240515,1\n";
  CHECK(summary().total().trips == 3);
  files["feed/calendar_dates.txt"] += "weekend,20240518,2\n";
  CHECK(summary().total().trips == 2);
}

TEST_CASE_FIXTURE(TimetableCase, "a service day counts from noon minus twelve hours") {
  set_stop_times("t,,0:10:00,A,1\nt,0:20:00,,B,2\n");
  SUBCASE("in spring, from 23:00 the day before") {
    time = "start = 2024-03-30T23:00:00+01:00\nhorizon = 1";
  }
  SUBCASE("in autumn, from 01:00") {
    time = "start = 2024-10-27T01:00:00+02:00\nhorizon = 1";
  }
  check_kw(south, {300, 300, 0, 0});
}

TEST_CASE_FIXTURE(TimetableCase, "times that start again at midnight go on into the next day") {
  time = "start = 2024-05-13T00:00:00+02:00\nhorizon = 1";
  set_stop_times("t,,23:55:00,A,1\nt,0:05:00,0:07:00,B,2\nt,0:17:00,,C,3\n");
  check_kw(south, {420, 0, 0, 0});
  check_kw(north, {480, 120, 0, 0});
}

TEST_CASE_FIXTURE(TimetableCase, "blank times are interpolated by distance") {
  set_stop_times("t,,8:00:00,A,1,0\nt,,,B,2,12\nt,8:30:00,,C,3,30\n");
  check_kw(south, {720, 0, 0, 0});
  check_kw(north, {180, 900, 0, 0});
}

TEST_CASE_FIXTURE(TimetableCase, "frequencies repeat a trip until before their end") {
  set_stop_times("t,2:58:00,3:00:00,A,1\nt,3:10:00,,B,2\n");
  files["feed/frequencies.txt"] =
      "trip_id,start_time,end_time,headway_secs\nt,8:00:00,8:30:00,900\nt,8:55:00,9:00:00,600\n";
  check_kw(south, {600, 600, 0, 300});
  CHECK(summary().total().trips == 3);
}

TEST_CASE_FIXTURE(TimetableCase, "the feed's distances count in any unit, where plausible") {
  const auto km_with = [&](double at_b, double at_c) {
    set_stop_times(fmt::format("t,,8:00:00,A,1,0\nt,,,B,2,{}\nt,8:30:00,,C,3,{}\n", at_b, at_c));
    return summary().total().train_km;
  };
  timetable = "gtfs = 'feed'";
  for (const double per_km : {1.0, 10.0, 1e3, 1e5, 1 / 1.609344, 1e3 / 0.3048}) {
    CHECK(km_with(12 * per_km, 30 * per_km) == Approx(30));
  }
  CHECK(km_with(0, 0) == Approx(2.4 * leg_km));
  CHECK(km_with(2, 4) == Approx(2.4 * leg_km));
  CHECK(km_with(15, 14) == Approx(15 + 1.2 * leg_km));
  CHECK(km_with(2, 30) == Approx(1.2 * leg_km + 28));
}

TEST_CASE_FIXTURE(TimetableCase, "a train follows its shape") {
  const std::string header = "shape_id,shape_pt_sequence,shape_pt_lat,shape_pt_lon\n";
  timetable = "gtfs = 'feed'";
  SUBCASE("from stop to stop only, and out and back") {
    files["feed/shapes.txt"] = header + "line,1,46,8\nline,2,47.2,8\nline,3,46,8\n";
    set_stop_times("t,,8:00:00,A,1\nt,,,B,2\nt,,,C,3\nt,,,B,4\nt,8:40:00,,A,5\n");
    CHECK(summary().total().train_km == Approx(4 * leg_km).epsilon(1e-4));
  }
  SUBCASE("round a bend") {
    // A bend 0.05 degrees east at latitude 47.1 is 3.785 km: twice the hypotenuse 11.746 km.
    files["feed/shapes.txt"] = header + "line,1,47,8\nline,2,47.1,8.05\nline,3,47.2,8\n";
    set_stop_times("t,,8:00:00,A,1\nt,8:30:00,,C,2\n");
    CHECK(summary().total().train_km == Approx(2 * 11.746).epsilon(1e-4));
    north_keys = "feed_points = [[47.1, 8.06]]";
    timetable += "\nreach_km = 2";  // reaches the bend, but not the straight line
    CHECK(load().timetable->traction.areas[1].motoring_mw[0] > 0.05);
  }
  SUBCASE("unless the shape lies elsewhere") {
    files["feed/shapes.txt"] = header + "line,1,49,8\nline,2,49,8\n";
    CHECK(summary().total().train_km == Approx(2.4 * leg_km));
  }
}

TEST_CASE_FIXTURE(TimetableCase, "a climb costs its potential energy") {
  options.overrides = {"train.lamp.mass_t=100", "train.lamp.regen_fraction=1",
                       "train.lamp.auxiliary_kw=0"};
  SUBCASE("elevations in stops.txt") {
    files["feed/stops.txt"] =
        "stop_id,stop_lat,stop_lon,stop_elevation\nA,47,8,400\nB,47.1,8,580\nC,47.2,8,\n";
  }
  SUBCASE("elevations in a file of their own") {
    files["heights.csv"] = "stop_id,stop_elevation\nB,580\nA,400\n";
    timetable += "\nelevations = 'heights.csv'";
  }
  SUBCASE("elevations as a spreadsheet saves them") {
    files["heights.csv"] = "Survey\r\nStop_ID;stop_elevation\r\nB;1.080,5\r\nA;900,5\r\nC;-\r\n";
    timetable += "\nelevations = 'heights.csv'";
  }
  const auto total = summary().total();
  CHECK(total.motoring_mwh - total.braking_mwh == Approx(1e5 * 9.81 * 180 / 3.6e9).scale(0));
}

TEST_CASE_FIXTURE(TimetableCase, "a fault in the elevations is named with its line") {
  timetable += "\nelevations = 'heights.csv'";
  const auto check = [&](const std::string& rows, const std::string& words) {
    files["heights.csv"] = "stop_id;stop_elevation\n" + rows;
    check_refused("heights.csv" + words);
  };
  check("A;400\nB;1,080\n", ":3: stop_elevation \"1,080\" may have decimals or thousands");
  check("A;400,5\nB;high\n", ":3: stop_elevation \"high\" is not a number");
  check("A;400\nB;1;080\n", ":3: the row has more cells than the header");
  check("D;400\n", ":2: stop_id \"D\" is not in stops.txt");
}

TEST_CASE_FIXTURE(TimetableCase, "odd trips are counted, and the others run") {
  files["feed/stops.txt"] += "nowhere,,\nzero,0,0\nfar,47,5\n";
  files["feed/routes.txt"] += "bus,B,714\nspecial,X,2\nuntyped,S9,\n";
  trains += "routes = '^S'";
  const auto check = [&](const std::string& trip, const std::string& rows, const char* reason) {
    TimetableCase changed = *this;
    changed.files["feed/trips.txt"] += trip + "\n";
    changed.files["feed/stop_times.txt"] += rows;
    const auto found = changed.summary();
    CHECK(found.total().trips == 1);
    REQUIRE(found.left_out.size() == 1);
    CHECK(found.left_out[0].trips == 1);
    CHECK(found.left_out[0].reason == reason);
    CHECK(found.left_out[0].example.starts_with("trip \"u\""));
  };
  check("u,bus,s", "u,any time,,,\n", "their route is not rail");
  check("u,special,s", "", "their route matches no train");
  check("u,r,never", "", "no calendar has their service");
  check("u,r,s", "u,,8:00:00,A,1\n", "they have fewer than two stops");
  check("u,r,s", "u,,8:00:00,A,1\nu,,,B,2\n", "their first or last stop has no time");
  check("u,r,s", "u,,8:00:00,A,1\nu,9:00:00,,nowhere,2\n", "one of their stops has no coordinates");
  check("u,r,s", "u,,8:00:00,A,1\nu,9:00:00,,zero,2\n",
        "one of their stops lies over 2,500 km from the next");
  check("u,r,s", "u,,8:10:00,A,1\nu,8:05:00,,B,2\n",
        "their last arrival is before their first departure");
  check("u,r,s", "u,,8:00:00,A,1\nu,8:00:00,,B,2\nu,8:00:00,,C,3\n",
        "their times and stops need a speed of over 360 km/h");
  check("u,r,s", "u,,8:00:00,far,1\nu,8:07:00,,B,2\nu,11:00:00,,C,3\n",
        "their times and stops need a speed of over 360 km/h");
  check("u,gone,s", "", "their route is not in routes.txt");
  check("u,untyped,s", "", "their route has no valid route_type");
}

TEST_CASE_FIXTURE(TimetableCase, "a broken feed is named with file and line") {
  const auto check = [&](const std::string& file, const std::string& row, const char* words) {
    TimetableCase changed = *this;
    changed.files["feed/" + file] += row + "\n";
    changed.check_refused(file + words);
  };
  check("stop_times.txt", "t,9:00:00,,D,4", ":5: stop_id \"D\" is not in stops.txt");
  check("stop_times.txt", "t,9:61:00,,A,4", ":5: arrival_time \"9:61:00\" is not a time");
  check("stop_times.txt", "t,,-1:00:00,A,4", ":5: departure_time \"-1:00:00\" is not a time");
  check("stop_times.txt", "t,4000000000:00:00,,A,4", ":5: arrival_time");
  check("stop_times.txt", "t,9:00:00,,A", ":5: stop_sequence is blank");
  check("stops.txt", "A,1,1", ":5: stop_id \"A\" occurs twice");
  check("trips.txt", "t,r,other", ":3: trip_id \"t\" occurs twice");
  check("routes.txt", "r,S2,2", ":3: route_id \"r\" occurs twice");
  check("calendar.txt", "s,1,1,1,1,1,1,1,20240230,20241231", ":3: start_date \"20240230\"");
  check("calendar_dates.txt", "service_id;date", ":1: the column service_id is missing");
  check("frequencies.txt", "trip_id,start_time,end_time,headway_secs\nt,8:00:00,9:00:00,0",
        ":2: headway_secs \"0\"");

  for (const auto& [name, bytes] : files) {
    TimetableCase changed = *this;
    changed.files.erase(name);
    changed.check_refused(name + ": the feed lacks");
  }
  files["feed/stops.txt"] = "stop_id,stop_lat,stop_lon\nA,47,8\nB,nan,8\nC,47.2,8\n";
  check_refused("stops.txt:3: stop_lat \"nan\" is not a number from -90 to 90");
  files["feed/stop_times.txt"] = "";
  check_refused("stop_times.txt: has no rows");
  files["feed/agency.txt"] = "agency_timezone\nMars\n";
  check_refused("agency.txt:2: agency_timezone \"Mars\"");
}

TEST_CASE_FIXTURE(TimetableCase, "a date outside the feed names the feed's range") {
  time = "start = 2024-12-31T23:00:00+01:00\nsteps = 5\nhorizon = 1";
  check_refused("the feed runs from 2024-01-01 to 2024-12-31, but 2025-01-01 is needed;");
  timetable += "\nreplay_from = 2023-06-01";
  check_refused("but 2023-06-01 is needed for 2024-12-31");
}

TEST_CASE_FIXTURE(TimetableCase, "a bad row that shortens the feed's range is named with it") {
  files["feed/calendar.txt"] =
      "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
      "s,1,1,1,1,1,1,1,20240101,2.02E+07\n";
  files["feed/calendar_dates.txt"] = "service_id,date,exception_type\ns,20230101,1\n";
  check_refused("calendar.txt:2: end_date \"2.02E+07\"");
}
