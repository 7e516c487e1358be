#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace railwatt::importer {

/// The assignments of a MATPOWER case file, such as  mpc.bus = [ ... ];
struct MatpowerFile {
  struct Row {
    int line = 0;
    std::vector<double> values;
  };
  /// A number is one row with one value. Texts and cell arrays have no rows.
  using Matrix = std::vector<Row>;

  std::string function;                               ///< the name after `function mpc =`
  std::map<std::string, Matrix, std::less<>> fields;  ///< by name, without "mpc."
};

/// Throws InputError, naming `name` and the line, for any statement that takes MATLAB to evaluate.
[[nodiscard]] MatpowerFile parse_matpower(std::string_view text, const std::string& name);

}  // namespace railwatt::importer
