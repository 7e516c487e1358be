#pragma once

#include <string>
#include <vector>

#include "cli/console.hpp"
#include "io/results/summary.hpp"

namespace railwatt::cli {

/// Results side by side. The first is the baseline.
class Comparison {
 public:
  /// Throws InputError unless the folders hold results that can be compared.
  explicit Comparison(std::vector<std::string> folders);

  /// With a heading, and a column for each result and for its change.
  [[nodiscard]] std::vector<Row> table() const;
  /// What a reader should know before trusting the differences.
  [[nodiscard]] std::vector<std::string> remarks() const;
  /// The text of report.html.
  [[nodiscard]] std::string page() const;

 private:
  std::vector<std::string> folders_;
  std::vector<results::Summary> summaries_;
};

}  // namespace railwatt::cli
