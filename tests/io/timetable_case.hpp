#pragma once

#include <doctest/doctest.h>

#include <map>
#include <string>
#include <vector>

#include "io/case/read_case.hpp"
#include "model/error.hpp"
#include "tests/support/folders.hpp"

namespace railwatt::test {

/// A train that draws only its 900 kW of auxiliary power: a second in a quarter-hour is 1 kW.
inline const std::string lamp_figures = R"(
mass_t = 0.001
rotating_mass_factor = 1
davis_a_kn = 0
davis_b_kn_per_kmh = 0
davis_c_kn_per_kmh2 = 0
acceleration_ms2 = 1
braking_ms2 = 1
efficiency = 1
regen_fraction = 0
auxiliary_kw = 900
)";

/// A case to be changed by a test. Stops A, B and C lie a tenth of a degree apart on a meridian,
/// and B is just south of the border between two areas. One trip runs daily in 2024.
struct TimetableCase {
  enum AreaIndex { south, north };
  static constexpr double leg_km = 11.119493;
  static constexpr auto stop_times_header =
      "trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled\n";

  std::string time = "start = 2024-05-13T08:00:00+02:00\nsteps = 4\nhorizon = 1";
  std::string timetable = "gtfs = 'feed'\ndetour_factor = 1";
  std::string trains = "[[train]]\nid = 'lamp'" + lamp_figures;
  std::string south_keys = "feed_points = [[47.0, 8]]";
  std::string north_keys = "feed_points = [[47.2000000001, 8]]";
  ReadOptions options{.purpose = Purpose::synth};
  std::map<std::string, std::string> files{
      {"feed/agency.txt", "agency_timezone\nEurope/Zurich\n"},
      {"feed/stops.txt", "stop_id,stop_lat,stop_lon\nA,47.0,8\nB,47.1,8\nC,47.2,8\n"},
      {"feed/routes.txt", "route_id,route_short_name,route_type\nr,S1,2\n"},
      {"feed/trips.txt", "trip_id,route_id,service_id,shape_id\nt,r,s,line\n"},
      {"feed/calendar.txt",
       "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
       "s,1,1,1,1,1,1,1,20240101,20241231\n"},
      {"feed/stop_times.txt", std::string(stop_times_header) +
                                  "t,8:00:00,8:10:00,A,1\nt,8:20:00,8:22:00,B,2\n"
                                  "t,8:32:00,8:50:00,C,3\n"}};

  void set_stop_times(const std::string& rows) {
    files["feed/stop_times.txt"] = stop_times_header + rows;
  }

  [[nodiscard]] LoadedCase load() const {
    const ScratchFolder folder;
    for (const auto& [name, bytes] : files) {
      std::filesystem::create_directories((folder.path() / name).parent_path());
      folder.write(name, bytes);
    }
    return read_case(
        folder.write("case.toml",
                     "format = 1\n[time]\ntimezone = 'Europe/Zurich'\n" + time +
                         "\n[[area]]\nid = 'south'\n" + south_keys + "\n[[area]]\nid = 'north'\n" +
                         north_keys +
                         "\n[[line]]\nid = 'line'\nfrom = 'south'\nto = 'north'\nlimit_mw = 9\n"
                         "susceptance_mw_per_rad = 99\n" +
                         trains + "\n[timetable]\n" + timetable + "\n"),
        options);
  }

  [[nodiscard]] synthesis::Summary summary() const { return load().timetable.value().summary; }

  /// The motoring power of an area in each quarter-hour.
  void check_kw(int area, const std::vector<double>& expected) const {
    const std::vector<double> found = load().timetable.value().traction.areas[area].motoring_mw;
    REQUIRE(found.size() == expected.size());
    for (std::size_t k = 0; k < found.size(); ++k) {
      CAPTURE(k);
      CHECK(1e3 * found[k] == doctest::Approx(expected[k]).epsilon(1e-4));
    }
  }

  void check_warned(const std::string& words) const {
    std::string warnings;
    for (const std::string& warning : load().warnings) warnings += warning + '\n';
    CHECK_MESSAGE(warnings.find(words) != std::string::npos, warnings, " should say ", words);
  }

  void check_refused(const std::string& words) const {
    std::string message;
    try {
      static_cast<void>(load());
    } catch (const InputError& error) {
      message = error.what();
    }
    CHECK_MESSAGE(message.find(words) != std::string::npos, message, " should say ", words);
  }
};

}  // namespace railwatt::test
