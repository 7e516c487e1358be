// The commands in one process, so that the sanitizers see them. tests/e2e checks their figures.

#include "cli/program.hpp"

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "io/results/summary.hpp"
#include "tests/support/folders.hpp"

namespace railwatt::cli {
namespace {

int call(const std::vector<std::string>& words) {
  std::vector<const char*> argv{"railwatt"};
  for (const std::string& word : words) argv.push_back(word.c_str());
  return run_program(static_cast<int>(argv.size()), argv.data());
}

TEST_CASE("every command works on the case of init") {
  const test::ScratchFolder scratch;
  const std::string study = scratch.path() / "case";
  const std::string out = scratch.path() / "out";
  const auto on_case = [&](std::vector<std::string> words) {
    words.insert(words.end(), {study, "--out", out, "--set", "time.steps=2", "--set",
                               "time.horizon=4", "--set", "scenarios.count=2"});
    return call(words);
  };
  REQUIRE(call({"init", study}) == 0);
  CHECK(call({"check", study}) == 0);
  CHECK(on_case({"synth"}) == 0);
  CHECK(on_case({"schedule"}) == 0);
  CHECK(on_case({"solve", "--trace", scratch.path() / "trace.csv"}) == 0);
  CHECK(on_case({"run", "--set", "city.motoring_mw=500"}) == 3);
  CHECK(results::read_summary(out).numbers.at("relaxed_steps") == 2);
  CHECK(call({"compare", out, out}) == 0);

  const auto step = [&](const std::string& clock) {
    return on_case({"step", "--at", "2025-05-14T" + clock, "--state", scratch.path() / "state"});
  };
  for (const char* clock : {"08:00", "08:15", "08:15", "09:00"}) CHECK(step(clock) == 0);
  CHECK(step("08:30") == 2);
  CHECK(results::read_summary(out).numbers.at("skipped_steps") == 2);
}

}  // namespace
}  // namespace railwatt::cli
