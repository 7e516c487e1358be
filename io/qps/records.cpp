#include "io/qps/records.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "engine/qp/problem.hpp"
#include "io/text/words.hpp"

namespace railwatt::mps {
namespace {

constexpr std::string_view blanks = " \t\f\v";
constexpr std::size_t most_fields = 6;

struct Header {
  std::string_view keyword;
  Section section = Section::none;  ///< none for what a continuous QP cannot hold
  bool has_argument = false;
};

constexpr auto headers = std::to_array<Header>({
    {"NAME", Section::name, true},
    {"OBJSENSE", Section::sense, true},
    {"OBJSENS", Section::sense, true},
    {"OBJNAME", Section::objective_name, true},
    {"ROWS", Section::rows},
    {"COLUMNS", Section::columns},
    {"RHS", Section::right_sides},
    {"RANGES", Section::ranges},
    {"BOUNDS", Section::bounds},
    {"QUADOBJ", Section::triangle},
    {"QSECTION", Section::triangle, true},
    {"QMATRIX", Section::matrix},
    {"ENDATA", Section::end},
    {"QCMATRIX", Section::none, true},
    {"CSECTION", Section::none, true},
    {"SOS"},
    {"INDICATORS"},
});

}  // namespace

bool Records::next() {
  while (!rest_.empty()) {
    const std::string_view line = take_line();
    split_at_blanks(line);
    if (fields_.empty() || line.starts_with('*') || fields_[0] == "*") continue;
    if (!take_header(fields_[0].data() != line.data())) {
      if (section_ <= Section::name)
        fail("expected a section such as ROWS, not " + in_quotes(line));
      if (form_ == Form::fixed && section_ >= Section::rows) split_at_columns(line);
      return true;
    }
    if (section_ == Section::end) return false;
    if (section_ != Section::name && !fields_.empty()) return true;
  }
  fail("the file ends without ENDATA, so it is cut short or is no MPS file");
}

std::string_view Records::take_line() {
  const auto end = std::ranges::find_if(rest_, [](char c) { return c == '\n' || c == '\r'; });
  const std::string_view line(rest_.begin(), end);
  rest_.remove_prefix(line.size());
  if (!rest_.empty()) rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : 1);
  ++line_;
  return line;
}

void Records::split_at_blanks(std::string_view line) {
  fields_.clear();
  for (line = trimmed(line); !line.empty() && fields_.size() <= most_fields;) {
    const std::string_view field = line.substr(0, line.find_first_of(blanks));
    if (field == "$") return;  // the rest is a comment
    fields_.push_back(field);
    line = trimmed(line.substr(field.size()));
  }
}

void Records::split_at_columns(std::string_view line) {
  constexpr auto starts = std::to_array<std::size_t>({0, 4, 14, 24, 39, 49, std::string::npos});
  fields_.clear();
  for (std::size_t k = 0; starts[k] < line.size(); ++k) {
    if (k > 0 && line[starts[k] - 1] != ' ') fail("the fields are not in their fixed columns");
    const std::string_view field = trimmed(line.substr(starts[k], starts[k + 1] - starts[k]));
    if (field.starts_with('$') && k > 2) return;
    if (!field.empty()) fields_.push_back(field);
  }
}

/// Leaves the header's argument, if any, as the fields. A record may start with a header's word,
/// as in "RHS row 1", and need not be indented.
bool Records::take_header(bool indented) {
  const std::string word = keyword(0);
  const auto* header = std::ranges::find(headers, word, &Header::keyword);
  if (header == headers.end()) {
    if (size() == 1 && !indented && section_ >= Section::rows)
      fail("unknown section " + in_quotes(fields_[0]));
    return false;
  }
  if (header->section == Section::name) {
    if (section_ >= Section::rows) return false;
  } else if (size() > 1 && !(header->has_argument && (size() == 2 || !indented))) {
    return false;
  }
  if (header->section == Section::none)
    fail(word + " is not supported: only continuous variables and linear constraints are");
  section_ = header->section;
  fields_.erase(fields_.begin());
  return true;
}

std::string Records::keyword(int field) const {
  std::string word(fields_[field].substr(0, 16));
  for (char& c : word) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return word;
}

double Records::number(int field) const {
  std::string text(fields_[field]);
  std::ranges::replace_if(text, [](char c) { return c == 'D' || c == 'd'; }, 'e');  // Fortran's
  const char* begin = text.data() + (text.starts_with('+') && !text.starts_with("+-") ? 1 : 0);
  const char* end = text.data() + text.size();
  double value = 0;
  const auto [stop, error] = std::from_chars(begin, end, value);
  if (error != std::errc() || stop != end || std::isnan(value))
    fail("expected a number such as -1.5e3, not " + in_quotes(fields_[field]));
  return value;
}

double Records::bound(int field) const {
  return qp::widened(number(field));
}

double Records::coefficient(int field) const {
  const double value = number(field);
  if (std::abs(value) > qp::largest_coefficient)
    fail("the coefficient " + in_quotes(fields_[field]) + " is too large");
  return value;
}

void Records::fail(std::string cause) const {
  throw Fault{std::max(line_, 1), std::move(cause)};
}

}  // namespace railwatt::mps
