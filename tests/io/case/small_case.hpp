#pragma once

#include <string>

#include "io/case/read_case.hpp"
#include "tests/support/folders.hpp"
#include "tests/support/refusal.hpp"

namespace railwatt::test {

/// Two areas over two steps with three stages each. Tests name the lines of these texts.
struct SmallCase {
  std::string toml = R"(format = 1
[time]
start = 2024-05-13T14:00:00+02:00
steps = 2
horizon = 3
[[area]]
id = "bern"
motoring_mw = { file = "day.csv", column = "load", scale = 2, offset = 1 }
[[area]]
id = "thun"
[[line]]
id = "aare"
from = "bern"
to = "thun"
susceptance_mw_per_rad = 500
limit_mw = 40
[[converter]]
id = "wimmis"
area = "thun"
max_mw = 60
import_price = { file = "day.csv", column = "price" }
[[battery]]
id = "depot"
area = "bern"
max_mwh = 10
power_mw = 5
initial_mwh = 4
)";
  std::string csv = R"(time,load,price
2024-05-13 14:00,10,50
2024-05-13 14:15,11,60
2024-05-13 14:30,,70
2024-05-13 14:45,13,80
)";
  std::string scenarios;
  ReadOptions options;
  ScratchFolder folder;

  [[nodiscard]] LoadedCase read() const {
    folder.write("case.toml", toml);
    folder.write("day.csv", csv);
    folder.write("fan.csv", scenarios);
    return read_case(folder.path(), options);
  }

  /// Without the scratch folder's name.
  [[nodiscard]] std::string faults() const {
    std::string message = refusal([&] { return read(); });
    const std::string prefix = folder.path().string() + "/";
    while (message.find(prefix) != std::string::npos)
      message.erase(message.find(prefix), prefix.size());
    return message;
  }
};

inline void change(std::string& text, std::string_view from, std::string_view to) {
  REQUIRE(text.find(from) != std::string::npos);
  text.replace(text.find(from), from.size(), to);
}

}  // namespace railwatt::test
