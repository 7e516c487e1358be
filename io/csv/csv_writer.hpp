#pragma once

#include <iosfwd>
#include <span>
#include <string>
#include <string_view>

namespace railwatt::results {

/// Writes rows of comma-separated cells.
class CsvWriter {
 public:
  explicit CsvWriter(std::ostream& out) : out_(&out) {}

  /// Quoted where needed. Text that a spreadsheet would run as a formula gets an apostrophe.
  CsvWriter& text(std::string_view cell);
  CsvWriter& texts(std::span<const std::string> cells);
  /// With as many digits as it takes to read back the same double. NaN leaves the cell empty.
  CsvWriter& number(double cell);
  CsvWriter& integer(long cell);
  void end_row();

 private:
  std::ostream* out_;
  std::string row_;  ///< each cell with a comma behind it
};

}  // namespace railwatt::results
