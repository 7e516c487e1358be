#include <doctest/doctest.h>

#include <sstream>
#include <stdexcept>

#include "io/csv/csv_writer.hpp"
#include "io/files/text_file.hpp"
#include "io/results/messages.hpp"
#include "io/results/result_folder.hpp"
#include "model/formulation/ramp.hpp"
#include "model/series.hpp"
#include "tests/support/folders.hpp"

namespace railwatt::results {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

std::string text_of(const fs::path& file) {
  return read_text_file(file, 1000);
}

long count_files(const fs::path& folder) {
  return std::distance(fs::directory_iterator(folder), {});
}

TEST_CASE("cells keep every digit, and text stays text in a spreadsheet") {
  std::ostringstream out;
  CsvWriter csv(out);
  csv.number(0.1 + 0.2).number(-0.0).number(unknown).integer(-3).end_row();
  csv.text("a,b").text("say \"x\"").text("=1+1").text("-10%").text("").end_row();
  CHECK(out.str() == "0.30000000000000004,0,,-3\n\"a,b\",\"say \"\"x\"\"\",'=1+1,-10%,\n");
}

TEST_CASE("figures have at least three digits") {
  CHECK(figure(-1234567.8) == "-1,234,568");
  CHECK(figure(-123.4) == "-123");
  CHECK(figure(12.34) == "12.3");
  CHECK(figure(9.9999) == "10.0");
  CHECK(figure(0.1234) == "0.123");
  CHECK(figure(-1e-9) == "0");
  CHECK(counted(1, "step") == "1 step");
  CHECK(counted(35136, "step") == "35,136 steps");
}

TEST_CASE("what gave way is told spell by spell, facts first and the gravest first") {
  const Time late = std::chrono::sys_days(2024y / 5 / 13) + 23h;
  const std::vector<Relaxation> relaxed{
      {&Area::load, "area", "bern", late + 2h, 15min, -7, 0.25, false},
      {&Ramp::constraint, "converter", "kerzers", late, 0min, 1.5, 1, true},
      {&Area::load, "area", "bern", late + 45min, 15min, -2, 1, true},
      {&Area::load, "area", "bern", late, 15min, -4, 1, true},
      {&Area::load, "area", "bern", late + 30min, 15min, -6, 1, true},
  };
  const std::vector<std::string> sentences = in_plain_words(relaxed, {});
  REQUIRE(sentences.size() == 4);
  CHECK(sentences[0] ==
        "2024-05-13 23:00 to 23:15: in area \"bern\", 4.00 MW of train load is not supplied "
        "(1.00 MWh in all)");
  CHECK(sentences[1] ==
        "2024-05-13 23:30 to 2024-05-14 00:00: in area \"bern\", up to 6.00 MW of train load is "
        "not supplied (2.00 MWh in all)");
  CHECK(sentences[2] ==
        "2024-05-13 23:00: converter \"kerzers\" rises 1.50 MW further than its ramp allows");
  CHECK(sentences[3].ends_with("not supplied (only foreseen, with probability 25 %)"));
  CHECK(in_plain_words(relaxed, {}, late + 2h).back() == sentences[3]);
  CHECK(in_plain_words(relaxed, {}, late + 3h).back().ends_with("(foreseen, but avoided)"));
}

TEST_CASE("a spell of missed market energy lasts to the end of its last period") {
  const Time eight = std::chrono::sys_days(2024y / 5 / 13) + 8h;
  const std::vector<Relaxation> relaxed{
      {&Converter::market_energy, "converter", "east", eight, 1h, -20, 1, true},
      {&Converter::market_energy, "converter", "east", eight + 1h, 1h, -20, 1, true}};
  CHECK(in_plain_words(relaxed, {}).at(0).starts_with("2024-05-13 08:00 to 10:00: converter"));
}

TEST_CASE("a folder changes only when its results are committed") {
  const test::ScratchFolder scratch;
  const fs::path file = scratch.write("plan.csv", "old");
  {
    ResultFolder folder(scratch.path());
    folder.write("plan.csv", "new");
    CHECK(text_of(file) == "old");
    const Writer failing = [](std::ostream&) { throw std::runtime_error("halfway"); };
    CHECK_THROWS_WITH(folder.write("report.html", failing), "halfway");
  }
  CHECK(text_of(file) == "old");
  CHECK(count_files(scratch.path()) == 1);

  ResultFolder folder(scratch.path());
  folder.write("plan.csv", "new");
  folder.commit();
  CHECK(text_of(file) == "new");
  CHECK(count_files(scratch.path()) == 1);
}

TEST_CASE("a commit that ends between two renames leaves no mix, and the next one clears up") {
  const test::ScratchFolder scratch;
  const auto stage = [](ResultFolder& folder, const std::string& text) {
    for (const char* name : {"dispatch.csv", "steps.csv", "report.html", "kpis.json"})
      folder.write(name, text);
  };
  ResultFolder earlier(scratch.path());
  stage(earlier, "old");
  earlier.commit();
  {
    ResultFolder cut_short(scratch.path());
    stage(cut_short, "new");
    fs::remove(scratch.path() / ".report.html.partial");
    CHECK_THROWS(cut_short.commit());
  }
  CHECK(text_of(scratch.path() / "dispatch.csv") == "new");
  CHECK(text_of(scratch.path() / "steps.csv") == "new");
  CHECK(!fs::exists(scratch.path() / "report.html"));
  CHECK(!fs::exists(scratch.path() / "kpis.json"));

  ResultFolder other(scratch.path());
  other.write("plan.csv", "of another command");
  other.commit();
  CHECK(count_files(scratch.path()) == 1);
}

TEST_CASE("a replaced file keeps its permissions and the links to it") {
  const test::ScratchFolder scratch;
  const fs::path file = scratch.write("state.json", "old");
  const fs::perms private_to_owner = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(file, private_to_owner);
  fs::create_symlink(file, scratch.path() / "link");
  scratch.write(".state.json.partial", "the longer draft of a process that was killed");

  replace_file(scratch.path() / "link", [](std::ostream& out) { out << "new"; });
  CHECK(text_of(file) == "new");
  CHECK(fs::status(file).permissions() == private_to_owner);
  CHECK(fs::is_symlink(scratch.path() / "link"));
  CHECK(count_files(scratch.path()) == 2);
}

}  // namespace
}  // namespace railwatt::results
