// Meter files: end stamps, numbered periods, outages, fillers and files that were joined.

#include <doctest/doctest.h>

#include <algorithm>
#include <vector>

#include "tests/io/series/column.hpp"

namespace railwatt::test {
namespace {

/// A row for each stamp, whose values count up from 1.
std::string stamped(const std::string& header, const std::string& date,
                    const std::vector<std::string>& stamps) {
  std::string text = header + ";price\n";
  for (int value = 0; const std::string& stamp : stamps)
    text += fmt::format("{}{};{}\n", date, stamp, ++value);
  return text;
}

/// Quarter-hours `from` to `to` after midnight, such as 00:15.
std::vector<std::string> clocks(int from, int to) {
  std::vector<std::string> stamps;
  for (int k = from; k <= to; ++k) stamps.push_back(fmt::format("{:02}:{:02}", k / 4, k % 4 * 15));
  return stamps;
}

std::vector<std::string> counted(int from, int to) {
  std::vector<std::string> numbers;
  for (int k = from; k <= to; ++k) numbers.push_back(std::to_string(k));
  return numbers;
}

/// "<start> 1 2 … <last>", each value for `repeats` quarter-hours.
std::string rising(std::string start, int last, int repeats = 1) {
  for (int k = 0; k < last * repeats; ++k) start += fmt::format(" {}", 1 + k / repeats);
  return start;
}

void check_read_as_ends(const std::string& text, const std::string& means) {
  INFO(text);
  const Column told(text);
  CHECK(told.means() == means);
  CHECK(told.findings.warnings().size() == 1);
  check_holds(told.warnings(), "read as the ends of their intervals");
  const Column confirmed(text, {.dialect = {.stamps = Stamps::end}});
  CHECK(confirmed.means() == means);
  CHECK(confirmed.warnings().empty());
}

TEST_CASE("a heading shows that stamps are ends") {
  for (const char* heading : {"Ende", "bis", "Endzeitstempel", "Intervallende", "period_end",
                              "EndTime", "Sluttid", "Heure de fin"}) {
    check_read_as_ends(stamped(heading, "13.05.2024 ", {"14:15", "14:30"}),
                       "2024-05-13T14:00:00+02:00 1 2");
  }
  check_read_as_ends(stamped("Enddatum;Zeit", "13.05.2024;", {"14:15"}),
                     "2024-05-13T14:00:00+02:00 1");
  check_read_as_ends(stamped("Ende", "13.05.2024 ", {"15:00", "16:00"}),
                     rising("2024-05-13T14:00:00+02:00", 2, 4));
}

TEST_CASE("the day's last stamp shows that stamps are ends") {
  check_read_as_ends(stamped("Zeit", "13.05.2024 ", {"23:45", "24:00"}),
                     "2024-05-13T23:30:00+02:00 1 2");
  check_read_as_ends(stamped("Zeit", "13.05.2024 ", {"23:30", "23:45", "00:00"}),
                     "2024-05-13T23:15:00+02:00 1 2 3");
  check_read_as_ends(stamped("Zeit", "13.05.2024 ", {"23:30", "23:45", "23:59"}),
                     "2024-05-13T23:15:00+02:00 1 2 3");
  check_read_as_ends(stamped("Zeit", "13.05.2024 ", clocks(1, 95)) + "14.05.2024 00:00;96",
                     rising("2024-05-13T00:00:00+02:00", 96));
}

TEST_CASE("a change of the clocks shows that stamps are ends") {
  check_read_as_ends(stamped("Zeit", "31.03.2024 ", {"01:45", "02:00", "03:15"}),
                     "2024-03-31T01:30:00+01:00 1 2 3");
  check_read_as_ends(stamped("Zeit", "27.10.2024 ",
                             {"02:00", "02:15", "02:30", "02:45", "03:00", "02:15", "02:30",
                              "02:45", "03:00", "03:15"}),
                     rising("2024-10-27T01:45:00+02:00", 10));
  check_read_as_ends(stamped("Ende", "27.10.2024 ",
                             {"02:00", "02:15", "02:30", "02:45", "02:00", "02:15", "02:30",
                              "02:45", "03:00", "03:15"}),
                     rising("2024-10-27T01:45:00+02:00", 10));
  check_read_as_ends(stamped("Ende", "31.03.2024 ", {"01:45", "03:00", "03:15"}),
                     "2024-03-31T01:30:00+01:00 1 2 3");
}

TEST_CASE("stamps in doubt are starts, and the key stamps decides") {
  const std::string text = stamped("Zeit", "13.05.2024 ", clocks(1, 3));
  const Column column(text);
  CHECK(column.means() == "2024-05-13T00:15:00+02:00 1 2 3");
  check_holds(column.warnings(), R"(stamps = "end")");
  check_holds(column.gap(-1), R"(set stamps = "end")");
  CHECK(Column(text, {.dialect = {.stamps = Stamps::end}}).means() ==
        "2024-05-13T00:00:00+02:00 1 2 3");
  check_holds(
      Column(stamped("Zeitstempel am Ende der Periode\nZeit", "13.05.2024 ", {"14:00"})).warnings(),
      "a title speaks of ends");
  const Column overruled(stamped("Ende", "13.05.2024 ", clocks(1, 2)),
                         {.dialect = {.stamps = Stamps::start}});
  CHECK(overruled.means() + overruled.warnings() == "2024-05-13T00:15:00+02:00 1 2");
}

TEST_CASE("an outage in a quarter-hour file is a gap, not an hourly value") {
  CHECK(Column("time;price\n13.05.2024 06:45;1\n13.05.2024 07:00;2\n13.05.2024 07:15;\n"
               "13.05.2024 07:30;\n13.05.2024 07:45;\n13.05.2024 08:00;3\n")
            .means() == "2024-05-13T06:45:00+02:00 1 2 ? ? ? 3");
}

TEST_CASE("hours and quarter-hours may be numbered, also when the clocks change") {
  const auto means = [](const char* header, const char* date, int from, int to) {
    return Column(stamped(header, date, counted(from, to))).means();
  };
  CHECK(means("Datum;Stunde", "13.05.2024;", 0, 23) == rising("2024-05-13T00:00:00+02:00", 24, 4));
  CHECK(means("Datum;Stunde", "27.10.2024;", 1, 25) == rising("2024-10-27T00:00:00+02:00", 25, 4));
  CHECK(means("Datum;Stunde", "31.03.2024;", 1, 23) == rising("2024-03-31T00:00:00+01:00", 23, 4));
  CHECK(means("Date;Period", "13.05.2024;", 1, 96) == rising("2024-05-13T00:00:00+02:00", 96));
  CHECK(means("Tag;Viertelstunde", "27.10.2024;", 1, 100) ==
        rising("2024-10-27T00:00:00+02:00", 100));
  check_holds(refusal_of(stamped("Datum;Stunde", "13.05.2024;", counted(1, 25))),
              R"(f.csv:26: "25" in column "Stunde" is not the number of a period of that day)");
}

TEST_CASE("quarters may be numbered within their hour") {
  std::vector<std::string> long_form;
  std::string headings = "Delivery day";
  std::string day = "\n27.10.2024";
  const std::vector<std::string> first_hours{"1", "2", "3A", "3B"};
  for (int k = 0; k < 100; ++k) {
    long_form.push_back(fmt::format("{};{}", k / 4 + 1, k % 4 + 1));
    headings +=
        fmt::format(";Hour {} Q{}", k < 16 ? first_hours[k / 4] : std::to_string(k / 4), k % 4 + 1);
    day += fmt::format(";{}", k + 1);
  }
  const std::string means = rising("2024-10-27T00:00:00+02:00", 100);
  CHECK(Column(stamped("Date;Hour;Quarter", "27.10.2024;", long_form)).means() == means);
  CHECK(Column(headings + day, {""}).means() == means);
}

TEST_CASE("hours may be ranges") {
  CHECK(Column(stamped(";Hours", "27.10.2024;", {"01 - 02", "02 - 03", "02 - 03", "03 - 04"}))
            .means() == rising("2024-10-27T01:00:00+02:00", 4, 4));
  CHECK(Column(stamped(";Hours", "13.05.2024;", {"22 - 23", "23 - 00"})).means() ==
        rising("2024-05-13T22:00:00+02:00", 2, 4));
}

TEST_CASE("a row may hold a whole day") {
  const auto row = [](std::string text, const std::vector<std::string>& cells) {
    for (const std::string& cell : cells) text += ';' + cell;
    return text + '\n';
  };
  const std::string days = row("26.10.2024", counted(1, 96)) + row("27.10.2024", counted(97, 196));
  for (const auto& headings : {clocks(0, 95), clocks(1, 96), counted(1, 100)})
    CHECK(Column(row("Datum", headings) + days, {""}).means() ==
          rising("2024-10-26T00:00:00+02:00", 196));
}

TEST_CASE("a second header is followed, also where it is glued to the row before") {
  for (const char* line_end : {"\n", ""}) {
    CHECK(Column(fmt::format("Zeit;CH\n31.05.2024 23:45;1,5{}Zeit;AT;CH\n01.06.2024 00:00;9;2",
                             line_end),
                 {"CH"})
              .means() == "2024-05-31T23:45:00+02:00 1.5 2");
  }
  const Column lost("Zeit;CH\n31.05.2024 23:45;1\nZeit;AT\n01.06.2024 00:00;9", {"CH"});
  CHECK(lost.means() == "2024-05-31T23:45:00+02:00 1");
  check_holds(lost.warnings(), R"(f.csv:3: this header has no column "CH")");
}

TEST_CASE("a column goes by its position where headings are equal or missing") {
  const char* twice = "time;mw;mw\n13.05.2024 14:00;1;2";
  check_holds(refusal_of(twice, {"mw"}), "give its position, 2 or 3");
  CHECK(Column(twice, {"3"}).samples.means[0] == 2);
  for (const char* column : {"3", ""})
    CHECK(Column("13.05.2024;14:00;1\n13.05.2024;14:15;2", {column}).means() ==
          "2024-05-13T14:00:00+02:00 1 2");
}

TEST_CASE("a filler in the skipped hour is left out, and another value is refused") {
  const auto spring = [](int skipped) {
    return fmt::format(
        "time;price\n31.03.2024 01:00;1\n31.03.2024 02:00;{}\n31.03.2024 03:00;2\n"
        "31.03.2024 04:00;3",
        skipped);
  };
  const std::string means = rising("2024-03-31T01:00:00+01:00", 3, 4);
  CHECK(Column(spring(0)).means() == means);
  CHECK(Column(spring(1)).means() == means);
  check_holds(refusal_of(spring(7)), "f.csv:3: this row's time does not exist in Europe/Berlin");
  CHECK(Column(spring(7), {.dialect = {find_time_zone("Europe/Berlin")}}).means() == means);
}

}  // namespace
}  // namespace railwatt::test
