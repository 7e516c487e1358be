#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "io/csv/csv_reader.hpp"
#include "io/csv/csv_table.hpp"
#include "io/files/text_file.hpp"
#include "io/text/number.hpp"
#include "model/limits.hpp"
#include "tests/support/folders.hpp"
#include "tests/support/refusal.hpp"

namespace railwatt::test {
namespace {

using namespace std::string_literals;

/// "line:cell|cell " for each row.
std::string shown(std::string_view text) {
  const CsvTable table(text, "f.csv");
  std::string result;
  for (int row = 0; row < table.rows(); ++row) {
    result += std::to_string(table.line(row));
    for (int k = 0; k < table.width(row); ++k) (result += k == 0 ? ':' : '|') += table.cell(row, k);
    result += ' ';
  }
  return result;
}

TEST_CASE("text is decoded from each common encoding") {
  for (const std::string& bytes :
       {"Zü€"s, "\uFEFF\uFEFFZü€"s, "Z\xFC\x80"s, "\xFF\xFEZ\0\xFC\0\xAC\x20"s,
        "Z\0\xFC\0\xAC\x20"s, "\xFE\xFF\0Z\0\xFC\x20\xAC"s,
        "\xFF\xFE\0\0Z\0\0\0\xFC\0\0\0\xAC\x20\0\0"s, "Zü€\x1A"s})
    CHECK(decode_text(bytes, "f") == "Zü€");
  CHECK(decode_text("Zü\nZ\xFC", "f") == "Zü\nZü");
}

TEST_CASE("what is no text is refused as what it is") {
  const auto decoding = [](const std::string& bytes) {
    return refusal([&] { return decode_text(bytes, "f"); });
  };
  check_holds(decoding("PK\x03\x04zip"), "f: is a workbook");
  check_holds(decoding("\x1F\x8Bzip"), "f: is compressed");
  check_holds(decoding("\xFF\xFEx\0y"s), "cut short");
  check_holds(decoding("time\nx\0y"s), "f:2: holds a zero byte");
}

TEST_CASE("a file beyond the limit is refused unread") {
  const ScratchFolder folder;
  const auto path = folder.write("big.csv", "");
  std::filesystem::resize_file(path, limits::csv_bytes + 1);
  check_holds(refusal([&] { return CsvTable::read(path); }), "larger than the limit of 1024 MiB");
}

TEST_CASE("the separator is told from the text") {
  for (const char* text : {"a,b\n1,2", "a;b\r\n1;2\r\n", "a\tb\r1\t2\r", "a|b\n1|2",
                           " a , b ,,\n1,\t2", "\"a\";\"b\"\n\"1\";\"2\"", "\"a;b\"\n\"1;2\""})
    CHECK(shown(text) == "1:a|b 2:1|2 ");
  CHECK(shown("a;b\n1,5;2,5") == "1:a|b 2:1,5|2,5 ");
  CHECK(shown("sep=;\na;b,c") == "2:a|b,c ");
}

TEST_CASE("quotes, comments and blank rows keep the lines right") {
  CHECK(shown("a,\"b\nc\"\n\n,,\n# note\n\"1,5\",\"x\"\"y\"") == "1:a|b\nc 6:1,5|x\"y ");
  CHECK(shown("# made by hand\n# a,b\n1,2") == "2:a|b 3:1|2 ");
  check_holds(refusal([] { return shown("a,b\n1,\"2\n3,4"); }), "f.csv:2: a quote opens");
}

TEST_CASE("records may straddle the reader's buffer") {
  std::string text;
  for (int k = 0; k < 20'000; ++k) text += std::to_string(k) + ",\"a\"\"\r\nb\"\r\n";
  int count = 0;
  for (CsvReader reader(memory_source(text), "f"); reader.next(); ++count) {
    if (reader.field(0) != std::to_string(count) || reader.field(1) != "a\"\r\nb" ||
        reader.line() != 2 * count + 1)
      break;
  }
  CHECK(count == 20'000);
}

TEST_CASE("numbers are read with their marks") {
  for (const char* text : {"-1459.75", "-1,459.75", "-1'459.75", "-1’459.75", "−1 459.75",
                           "-1\u00A0459.75", "1459.75-", "-1.45975E+03", "-1459.75 €"})
    CHECK_MESSAGE(parse_number(text, '.') == -1459.75, std::string(text));
  for (const char* text : {"1459,75", "1.459,75", "+1 459,75", "1,45975e3"})
    CHECK_MESSAGE(parse_number(text, ',') == 1459.75, std::string(text));
  for (const char* text :
       {"", "-", "1,5", "1,23,456", "0,123", "1.2.3", "inf", "nan", "1e999", "0x10", "12 MW"})
    CHECK_MESSAGE(!parse_number(text, '.'), std::string(text));
}

}  // namespace
}  // namespace railwatt::test
