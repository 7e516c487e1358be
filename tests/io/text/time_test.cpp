#include <doctest/doctest.h>

#include <string>

#include "io/time/time_zone.hpp"
#include "tests/support/refusal.hpp"

namespace railwatt::test {
namespace {

std::string in_utc(std::string_view text) {
  const auto span = parse_time_span(text);
  if (!span) return "none";
  return TimeZone().readable(occurrences(find_time_zone("Europe/Berlin"), span->start).first);
}

TEST_CASE("one instant in many spellings") {
  for (const std::string text : {"2024-05-13T14:00:00+02:00",
                                 "2024-05-13T12:00Z",
                                 "2024-05-13 12:00:00.000+00",
                                 "2024-05-13T07:00-0500",
                                 "20240513T120000Z",
                                 "202405131400",
                                 "2024/5/13 14:00",
                                 "13.05.2024 14:00",
                                 "13.5.24, 14.00 Uhr",
                                 "13/05/2024 14:00:00 (CEST)",
                                 "13.05.2024 13:00 MEZ",
                                 "May 13, 2024 2:00 PM",
                                 "13-May-24 2:00 p.m.",
                                 "Montag, 13. Mai 2024 14:00",
                                 "Mon, 13 May 2024 12:00:00 GMT",
                                 "13.05.2024 13:59:59.997",
                                 "13.05.2024 14:00 - 13.05.2024 15:00",
                                 "13.05.2024 14:00-14:15",
                                 "2024-05-13T12:00Z/2024-05-13T13:00Z",
                                 "2024-05-13T14:00+02:00[Europe/Berlin]"})
    CHECK_MESSAGE(in_utc(text) == "2024-05-13 12:00", text);
}

TEST_CASE("midnight, noon and the hour that occurs twice") {
  CHECK(in_utc("May 1, 2025 12:00 AM") == "2025-04-30 22:00");
  CHECK(in_utc("May 1, 2025 12:00 PM") == "2025-05-01 10:00");
  CHECK(in_utc("30.04.2025 24:00") == "2025-04-30 22:00");
  CHECK(in_utc("27.10.2024 2A:15") == "2024-10-27 00:15");
  CHECK(in_utc("27.10.2024 2B:15") == "2024-10-27 01:15");
  CHECK(in_utc("27.10.2024 02:15 B") == "2024-10-27 01:15");
}

TEST_CASE("what is no time is not read as one") {
  for (const std::string text :
       {"", "Total", "30.02.2024 00:00", "2024-05-13 24:15", "2024-05-13 14:60",
        "2024-05-13 14:00 PM", "1969-12-31", "2100-01-01", "13.05.", "1.459,75"})
    CHECK_MESSAGE(in_utc(text) == "none", text);
}

TEST_CASE("an instant that a user gives must be one quarter-hour") {
  const TimeZone zone = find_time_zone("europe/zurich");
  CHECK(zone.iso(parse_instant("2024-05-13 14:15", zone)) == "2024-05-13T14:15:00+02:00");
  const auto giving = [&](const char* text) {
    return refusal([&] { return parse_instant(text, zone); });
  };
  check_holds(giving("2024-05-13 14:20"), "not on a quarter-hour");
  check_holds(giving("2024-03-31 02:30"), "the clocks skip it");
  check_holds(giving("2024-10-27 02:30"), "2024-10-27T02:30:00+02:00 or 2024-10-27T02:30:00+01:00");
  check_holds(giving("05/06/2024 14:00"), "is not a time like");
  check_holds(refusal([] { return find_time_zone("Europe/Zürich"); }),
              "did you mean \"Europe/Zurich\"");
}

TEST_CASE("summer time goes on after the last change that the zone files list") {
  const TimeZone zone = find_time_zone("Europe/Berlin");
  CHECK(zone.iso(parse_instant("2050-07-01 12:00", zone)) == "2050-07-01T12:00:00+02:00");
  CHECK(zone.iso(parse_instant("2050-12-01 12:00", zone)) == "2050-12-01T12:00:00+01:00");
  // The last Sundays of March and October.
  CHECK(zone.iso(parse_instant("2050-03-27T00:45Z", zone)) == "2050-03-27T01:45:00+01:00");
  CHECK(zone.iso(parse_instant("2050-03-27T01:00Z", zone)) == "2050-03-27T03:00:00+02:00");
  CHECK(zone.iso(parse_instant("2050-10-30T01:00Z", zone)) == "2050-10-30T02:00:00+01:00");
}

}  // namespace
}  // namespace railwatt::test
