// Finding the header, the times and the numbers in a series file.

#include <doctest/doctest.h>

#include "tests/io/series/column.hpp"

namespace railwatt::test {
namespace {

TEST_CASE("every ordinary layout gives the same series") {
  for (const std::string text : {
           "time,price\n2024-05-13T14:00+02:00,1459.75\n2024-05-13T14:15+02:00,-2",
           "time,price\n2024-05-13T14:15+02:00,-2\n2024-05-13T14:00+02:00,1459.75",
           "price,time\n1459.75,2024-05-13 14:00\n-2,2024-05-13 14:15",
           ",time,price\n0,2024-05-13 14:00,1459.75\n1,2024-05-13 14:15,-2",
           ",price\n2024-05-13 14:00,1459.75\n2024-05-13 14:15,-2",
           "# time,price\n2024-05-13 14:00,1459.75\n2024-05-13 14:15,-2",
           "Zeit;PRICE [€/MWh]\n13.05.2024 14:00;1.459,75\n13.05.2024 14:15;-2",
           "Zeit,Price\n13.05.2024 14:00,\"1459,75\"\n13.05.2024 14:15,-2",
           "Prices of May\nFrom;01.05.2024\nTo;31.05.2024\n\nZeit;Price\n;EUR/MWh\n"
           "13.05.2024 14:00;1'459.75\n\nZeit;Price\n13.05.2024 14:15;-2\nSum;1457.75\nSource: "
           "own, 2024",
           "Exported,2024-06-01 09:12,version,2\nwhen,price\n2024-05-13 14:00,1459.75\n2024-05-13 "
           "14:15,-2",
           "Time zone: UTC\ntime,price\n2024-05-13 12:00,1459.75\n2024-05-13 12:15,-2",
           "time_utc,price\n2024-05-13 12:00,1459.75\n2024-05-13 12:15,-2",
           "Date (GMT+1),price\n2024-05-13 13:00,1459.75\n2024-05-13 13:15,-2",
           "HourDK,HourUTC,price\n2024-05-13 14:00,2024-05-13 12:00,1459.75\n2024-05-13 "
           "14:15,2024-05-13 12:15,-2",
           "Datum;Uhrzeit;Price\n13.05.2024;14:00;1459,75\n13.05.2024;14:15;-2",
           "Datum;Uhrzeit;Price\n13.05.2024;14.00;1459,75\n;14.15;-2",
           "Date,Time,Price\n5/13/2024 0:00,2:00 PM,1459.75\n5/13/2024 0:00,2:15 PM,-2",
           "Datum;Zeit;Price\n13.05.2024;14:00 - 14:15;1459,75\n13.05.2024;14:15 - 14:30;-2",
           "Datum;Zeit;Price\n13.05.2024;14:00:00-14:15:00;1459,75\n13.05.2024;14:15:00-14:30:00;-"
           "2",
           "Datum;von;Zeitzone von;bis;Zeitzone bis;Price\n"
           "13.05.2024;12:00;UTC;12:15;UTC;1459,75\n13.05.2024;12:15;UTC;12:30;UTC;-2",
           "End;Start;Price\n13.05.2024 14:15;13.05.2024 14:00;1459,75\n13.05.2024 "
           "14:30;13.05.2024 14:15;-2",
           "von;bis;Price\n13.05.2024 14:00;13.05.2024 14:14;1459,75\n13.05.2024 14:15;13.05.2024 "
           "14:29;-2",
           "MTU (UTC),Price\n13/05/2024 12:00:00 - 13/05/2024 12:15:00,1459.75\n"
           "13/05/2024 12:15:00 - 13/05/2024 12:30:00,-2",
           "issued,time,price\n2024-05-12 12:00,2024-05-13 14:00,1459.75\n2024-05-12 "
           "12:00,2024-05-13 14:15,-2",
           "Made 2024-06-01 09:12 UTC\ntime,price\n2024-05-13 14:00,1459.75\n2024-05-13 14:15,-2",
           "time,region,offset,price\n2024-05-13 14:00,West,-5,1459.75\n2024-05-13 "
           "14:15,West,-5,-2",
           "unix,price\n1715601600,1459.75\n1715602500,-2",
           "time;price\n45425,5833333;1459,75\n45425,59375;-2",
           "time,price\n2024-05-13 13:59:58,1459.75\n2024-05-13 14:15:03,-2",
       }) {
    INFO(text);
    CHECK(refusal_of(text) == "accepted");
    CHECK_NOTHROW(CHECK(Column(text).means() == "2024-05-13T14:00:00+02:00 1459.75 -2"));
  }
}

TEST_CASE("a column goes by its heading, or by the start of just one") {
  const char* text = "time,Price,price,Prix net,Prix brut,Tide\n2024-05-13 14:00,1,2,3,4,5";
  CHECK(Column(text, {"price"}).samples.means[0] == 2);
  CHECK(Column(text, {"PRIX N"}).samples.means[0] == 3);
  CHECK(Column(text, {"ti"}).samples.means[0] == 5);
  check_holds(refusal_of(text, {"Prix"}), R"(ambiguous: it fits "Prix net" and "Prix brut")");
  check_holds(refusal_of(text, {"Tdie"}),
              R"(f.csv:1: column "Tdie" is missing; did you mean "Tide"?)");
}

TEST_CASE("a heading is found in another code page, and with combining accents") {
  const char* text = "time,Èesko [EUR],Zu\u0308rich\n2024-05-13 14:00,1,2";  // Č of Windows-1250
  CHECK(Column(text, {"Česko"}).samples.means[0] == 1);
  CHECK(Column(text, {"Zürich"}).samples.means[0] == 2);
}

TEST_CASE("the order of day and month is told from all rows, or asked for") {
  const auto first = [](const char* text, const Keys& keys = {}) {
    return Column(text, keys).means().substr(0, 10);
  };
  CHECK(first("time,price\n05/12/2024,1\n05/13/2024,2") == "2024-05-12");
  CHECK(first("time,price\n05/06/2024 23:00,1\n05/07/2024 00:00,2") == "2024-05-06");
  CHECK(first("time,price\n05/06/2024 23:00,1\n06/06/2024 00:00,2") == "2024-06-05");
  CHECK(first("MTU (CET/CEST),price\n05/06/2024 01:00 - 05/06/2024 02:00,1") == "2024-06-05");
  const char* one_day = "time,price\n05/06/2024 01:00,1\n05/06/2024 02:00,2";
  check_holds(refusal_of(one_day), "is ambiguous; set date_format");
  CHECK(first(one_day, {.dialect = {.date_order = date_order("%m/%d/%Y")}}) == "2024-05-06");
}

TEST_CASE("1.459 is settled by other cells or by custom, or else asked about") {
  const auto first = [](const char* text, const Keys& keys = {}) {
    return Column(text, keys).samples.means[0];
  };
  CHECK(first("time,price\n13.05.2024,1.459") == 1.459);
  CHECK(first("time;price\n13.05.2024;1,459") == 1.459);
  CHECK(first("time;price\n13.05.2024;1.459\n14.05.2024;2,5") == 1459);
  CHECK(first("time;price;other\n13.05.2024;1.459;0,5") == 1459);
  CHECK(first("time;price;other\nMay 13, 2024;1,459;0.5") == 1459);
  CHECK(first("time;price\n13.05.2024;1.459\n14.05.2024;2000") == 1.459);
  CHECK(first("time;price\n13.05.2024;1.459", {.dialect = {.decimal_mark = ','}}) == 1459);
  check_holds(refusal_of("time;price\n13.05.2024;1.459"), "decimals or thousands; set decimal");
  check_holds(refusal_of("time,price\n2024-05-13,\"1,459\""), "set decimal");
  CHECK(Column("time;price\n2024-05-13;1.459").findings.warnings().size() == 1);
}

TEST_CASE("a file that cannot be read names its line and cause") {
  check_holds(refusal_of(""), "f.csv: is empty");
  check_holds(refusal_of("time,price"), "no rows below its header");
  check_holds(refusal_of("2024-05-13,1\n2024-05-14,2"),
              "the file has no header, so give the column's position");
  check_holds(refusal_of("time,price\n14:00,1"), "f.csv:2: no column holds dates");
  check_holds(refusal_of("time,price\n2024-02-29,1\n2024-02-30,2"),
              "f.csv:3: \"2024-02-30\" is not a date");
  check_holds(refusal_of("time,price\n2024-02-30,1\n2024-03-01,2"),
              "f.csv:2: \"2024-02-30\" is not a date");
  check_holds(refusal_of("time,price\n2024-05-13,1,5"), "f.csv:2: the row has more cells");
  const char* two =
      "a,b,price\n2024-05-10 12:00,2024-05-13 14:00,1\n2024-05-10 13:00,2024-05-13 15:00,2";
  check_holds(refusal_of(two), "set time_column");
  CHECK(Column(two, {.selection = {{"b"}}}).means().starts_with("2024-05-13T14:00"));
}

}  // namespace
}  // namespace railwatt::test
