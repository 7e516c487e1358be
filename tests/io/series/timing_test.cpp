// Steps, gaps and the days on which the clocks change.

#include <doctest/doctest.h>

#include <algorithm>
#include <initializer_list>

#include "tests/io/series/column.hpp"

namespace railwatt::test {
namespace {

/// Rows such as "14:00,1" on one day.
std::string day(const std::string& date, const std::vector<std::string>& rows) {
  std::string text = "time,price\n";
  for (const std::string& row : rows) text += fmt::format("{} {}\n", date, row);
  return text;
}

std::string means(const std::vector<std::string>& rows) {
  return Column::listed(Column(day("2024-05-13", rows)).samples.means);
}

TEST_CASE("a value holds for the step, and finer steps are averaged") {
  CHECK(means({"14:00,1"}) == " 1");
  CHECK(means({"14:00 - 15:00,1"}) == " 1 1 1 1");
  CHECK(means({"14:00,1", "15:00,2"}) == " 1 1 1 1 2 2 2 2");
  CHECK(means({"14:00,1", "14:05,2", "14:10,6", "14:15,7"}) == " 3 ?");
  CHECK(means({"14:00,3", "14:10,6", "14:20,12"}) == " 4 10");
}

TEST_CASE("a file may change from hours to quarter-hours") {
  std::vector<std::string> rows;
  rows.reserve(18);
  for (int hour = 0; hour < 8; ++hour) rows.push_back(fmt::format("{}:00,1", hour));
  for (int k = 0; k < 10; ++k) {
    if (k != 8) rows.push_back(fmt::format("{}:{:02},2", 8 + k / 4, 15 * (k % 4)));
  }
  CHECK(means(rows) == Column::listed(std::vector(32, 1.0)) + " 2 2 2 2 2 2 2 2 ? 2");
}

TEST_CASE("an hour given in its first row holds, and any other gap stays one") {
  CHECK(means({"14:00,1", "14:15,-", "14:30,", "14:45,n/a", "15:00,2"}) == " 1 1 1 1 2");
  CHECK(means({"14:00,1", "14:15,-", "14:30,-", "14:45,2"}) == " 1 ? ? 2");
  CHECK(means({"14:15,1", "14:30,-", "14:45,-", "15:00,-"}) == " 1 ? ? ?");
  CHECK(means({"14:00,1", "14:15,-", "14:30,x", "14:45,-"}) == " 1 ? ? ?");
  CHECK(means({"14:00,1", "14:15,2", "14:45,3"}) == " 1 2 ? 3");
  CHECK(means({"14:00,1", "14:00,1", "14:15,2", "14:15,3", "14:30,4"}) == " 1 ? 4");
}

TEST_CASE("a gap is explained") {
  const Column column(
      day("2024-05-13", {"14:00,1", "14:15,#REF!", "14:45,3", "14:45,4", "15:00,5"}));
  CHECK(column.gap(-1) == "f.csv: the file starts at 2024-05-13 14:00");
  CHECK(column.gap(1) == "f.csv:3: \"#REF!\" is not a number");
  CHECK(column.gap(2) == "f.csv: a row is missing");
  check_holds(column.gap(3), "f.csv:4: line 5 is a duplicate of that time with another value");
  CHECK(column.gap(5) == "f.csv: the file ends at 2024-05-13 15:15");
  CHECK(column.findings.warnings().size() == 2);
}

TEST_CASE("levels are linear between the stamps") {
  const auto levels = [](const std::vector<std::string>& rows) {
    return Column(day("2024-05-13", rows)).levels();
  };
  CHECK(levels({"14:00,0", "15:00,8"}) == " 0 2 4 6 8 8 8 8 8");
  CHECK(levels({"14:00,0", "14:15,1", "15:15,9"}) == " 0 1 3 5 7 9 9");
  CHECK(levels({"14:00,0", "14:30,-", "15:00,8"}) == " 0 ? ? ? 8 8 8");
  CHECK(levels({"14:00,0", "14:15,-", "14:30,-", "14:45,-", "15:00,8"}) == " 0 2 4 6 8 8");
}

/// The quarter-hours of the given hours, which count up from 0. `form` gets hour and minute.
std::vector<std::string> counting(const std::vector<std::string>& hours,
                                  const char* form = "{}:{:02}") {
  std::vector<std::string> rows;
  for (const std::string& hour : hours) {
    for (int minute = 0; minute < 60; minute += 15)
      rows.push_back(fmt::format(fmt::runtime(form), hour, minute) +
                     fmt::format(",{}", rows.size()));
  }
  return rows;
}

std::vector<std::string> hours_with(std::initializer_list<std::string> in_place_of_two) {
  std::vector<std::string> hours{"0", "1"};
  hours.insert(hours.end(), in_place_of_two);
  for (int hour = 3; hour < 24; ++hour) hours.push_back(std::to_string(hour));
  return hours;
}

void check_counts_to(int count, const std::string& text) {
  std::string expected;
  for (int k = 0; k < count; ++k) expected += fmt::format(" {}", k);
  CHECK(Column::listed(Column(text).samples.means) == expected);
}

TEST_CASE("the spring day has 92 quarter-hours") {
  std::vector<std::string> rows = counting(hours_with({}));
  check_counts_to(92, day("31.03.2024", rows));
  rows.insert(rows.begin() + 8, {"2:00,", "2:15,", "2:30,", "2:45,"});
  check_counts_to(92, day("31.03.2024", rows));

  const std::string all_year_winter = day("31.03.2024", counting(hours_with({"2"})));
  check_holds(refusal_of(all_year_winter), "f.csv:10: this row's time does not exist");
  CHECK(Column(all_year_winter, {.dialect = {find_time_zone("+01:00")}}).samples.means.size() ==
        96);
}

TEST_CASE("the autumn day has 100 quarter-hours") {
  check_counts_to(100, day("27.10.2024", counting(hours_with({"2A", "2B"}))));
  const std::vector<std::string> unmarked = counting(hours_with({"2", "2"}));
  check_counts_to(100, day("27.10.2024", unmarked));
  check_counts_to(100, day("27.10.2024", {unmarked.rbegin(), unmarked.rend()}));
  std::vector<std::string> sorted = unmarked;
  std::ranges::stable_sort(sorted, {},
                           [](const std::string& row) { return row.substr(0, row.find(',')); });
  check_counts_to(100, day("27.10.2024", sorted));

  check_holds(Column(day("27.10.2024", counting(hours_with({"2"})))).gap(12), "occurs twice");
}

TEST_CASE("intervals across a change of the clocks") {
  CHECK(Column("MTU (CET/CEST),price\n"
               "26/10/2025 02:45:00 (CEST) - 26/10/2025 02:00:00 (CET),1\n"
               "26/10/2025 02:00:00 (CET) - 26/10/2025 02:15:00 (CET),2\n")
            .means() == "2025-10-26T02:45:00+02:00 1 2");
  CHECK(Column(day("30.03.2025", {"01:45 - 03:00,1"})).means() == "2025-03-30T01:45:00+01:00 1");
}

TEST_CASE("hours may be numbered from 1") {
  std::string text =
      "Date;Hour;Price\n27.10.2024;1;0\n27.10.2024;2;1\n27.10.2024;3A;2\n27.10.2024;3B;3\n";
  check_holds(refusal_of(text), "neither hour 0 nor hour 24");
  for (int hour = 4; hour <= 24; ++hour) text += fmt::format("27.10.2024;{0};{0}\n", hour);
  const Column column(text);
  REQUIRE(column.samples.means.size() == 100);
  for (int k = 0; k < 100; ++k) CHECK(static_cast<int>(column.samples.means[k]) == k / 4);
}

TEST_CASE("days and months follow the calendar") {
  const auto count = [](const char* text) {
    return std::ranges::count(Column(text).samples.means, 2);
  };
  CHECK(count("date,price\n2024-10-26,1\n2024-10-27,2\n2024-10-28,3") == 100);
  CHECK(count("date,price\n2024-03-30,1\n2024-03-31,2") == 92);
  CHECK(count("date,price\n2024-05-13,2") == 96);
  CHECK(count("date,price\n2024-01-01,1\n2024-02-01,2") == 29 * 96);
}

}  // namespace
}  // namespace railwatt::test
