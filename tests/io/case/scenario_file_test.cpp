#include <doctest/doctest.h>

#include <array>

#include "tests/io/case/small_case.hpp"

namespace railwatt::test {
namespace {

struct FanCase : SmallCase {
  FanCase() {
    toml += "[scenarios]\nfile = \"fan.csv\"\n";
    options.purpose = Purpose::solve;
    scenarios = R"(issued,scenario,probability,time,bern.motoring_mw
2024-05-13 14:00,low,0.2499,2024-05-13 14:15,1
2024-05-13 14:00,low,0.2499,2024-05-13 14:30,2
2024-05-13 14:00,high,0.7497,2024-05-13 14:15,3
2024-05-13 14:00,high,0.7497,2024-05-13 14:30,4.5
)";
  }

  void check_fan() const {
    const LoadedCase loaded = read();
    const ScenarioSet& issue = loaded.study.scenarios.table->issues.at(loaded.first);
    CHECK(issue.names == std::vector<std::string>{"low", "high"});
    CHECK(issue.probabilities[0] == doctest::Approx(0.25).epsilon(1e-12));
    CHECK(std::vector(issue.values.begin() + 2, issue.values.end()) ==
          std::vector{1.0, 3.0, 2.0, 4.5});
  }
};

TEST_CASE_FIXTURE(FanCase, "scenarios are read by stage, and their probabilities normalised") {
  check_fan();
}

TEST_CASE_FIXTURE(FanCase, "scenarios as a German spreadsheet saves them") {
  scenarios =
      "\uFEFFFan of Monday\r\nTime;Scenario;Issued;Probability;Bern.Motoring_MW;Notiz\r\n;;;;MW\r\n"
      "13.05.2024 14:30;low;13.05.2024 14:00;0,25;2;Ferien\r\n13.05.2024 14:15;high;13.05.2024 "
      "14:00;0,75;3\r\n"
      "13.05.2024 14:15;low;13.05.2024 14:00;0,25;1\r\n13.05.2024 14:30;high;13.05.2024 "
      "14:00;0,75;4,5\r\n;;;;\r\n";
  check_fan();
}

TEST_CASE("a fault in a scenario file is named") {
  for (const auto& [from, to, message] : std::vector<std::array<std::string, 3>>{
           {"probability", "weight", "fan.csv:1: column \"probability\" is missing"},
           {"bern.motoring_mw", "bern.motoring", "did you mean \"bern.motoring_mw\"?"},
           {"bern.motoring_mw", "thun.motoring_mw", "column \"bern.motoring_mw\" is missing"},
           {"0.2499", "0.3", "the probabilities sum to 1.0497"},
           {"0.2499", "-0.25", "fan.csv:2: the probability must be a positive number"},
           {"14:30,2", "14:15,2", "fan.csv:3: is a duplicate of line 2"},
           {"14:30,2", "13:30,2", "fan.csv:3: its time lies before it was issued"},
           {"14:30,2", "14:31,2", "is not on a quarter-hour"},
           {",4.5", ",-4", "fan.csv:5: bern.motoring_mw is -4, but must not be negative"},
           {",4.5", ",four", "fan.csv:5: bern.motoring_mw is \"four\", which is not a number"},
           {",4.5", ",", "no value for 2024-05-13 14:30 in scenario \"high\""},
       }) {
    FanCase fan;
    change(fan.scenarios, from, to);
    check_holds(fan.faults(), message);
  }
}

TEST_CASE_FIXTURE(FanCase, "each instant of a run needs its scenarios") {
  options.purpose = Purpose::run;
  check_holds(faults(), "no row has \"issued\" = 2024-05-13T14:15:00+02:00, which step 2");
}

}  // namespace
}  // namespace railwatt::test
