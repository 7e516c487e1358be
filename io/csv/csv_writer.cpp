#include "io/csv/csv_writer.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <ostream>

namespace railwatt::results {
namespace {

bool looks_like_formula(std::string_view cell) {
  if (cell.find_first_of("=+-@\t\r") != 0) return false;
  const bool signed_number = (cell[0] == '+' || cell[0] == '-') &&
                             cell.find_first_not_of("0123456789.%", 1) == std::string_view::npos;
  return !signed_number;
}

}  // namespace

CsvWriter& CsvWriter::text(std::string_view cell) {
  const bool quoted = cell.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  if (quoted) row_ += '"';
  if (looks_like_formula(cell)) row_ += '\'';
  for (const char letter : cell) row_.append(letter == '"' ? 2 : 1, letter);
  row_ += quoted ? "\"," : ",";
  return *this;
}

CsvWriter& CsvWriter::texts(std::span<const std::string> cells) {
  for (const std::string& cell : cells) text(cell);
  return *this;
}

CsvWriter& CsvWriter::number(double cell) {
  if (!std::isnan(cell)) {
    std::array<char, 32> digits{};
    const double without_negative_zero = cell + 0.0;
    row_.append(digits.begin(),
                std::to_chars(digits.begin(), digits.end(), without_negative_zero).ptr);
  }
  row_ += ',';
  return *this;
}

CsvWriter& CsvWriter::integer(long cell) {
  return text(std::to_string(cell));
}

void CsvWriter::end_row() {
  row_.back() = '\n';
  *out_ << row_;
  row_.clear();
}

}  // namespace railwatt::results
