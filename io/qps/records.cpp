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
constexpr std::string_view end_of_dos_file = "\x1a";
/// More than a record may have, so a longer line is refused unless the rest is a comment.
constexpr std::size_t most_fields = 8;

struct Header {
  std::string_view keyword;
  Section section = Section::none;
  bool has_argument = false;
};

constexpr auto headers = std::to_array<Header>({
    {"NAME", Section::name, true},
    {"OBJSENSE", Section::sense, true},
    {"OBJSENS", Section::sense, true},
    {"OBJNAME", Section::objective_name, true},
    {"ROWS", Section::rows},
    {"LAZYCONS", Section::rows},
    {"COLUMNS", Section::columns},
    {"RHS", Section::right_sides},
    {"RANGES", Section::ranges},
    {"BOUNDS", Section::bounds},
    {"QUADOBJ", Section::triangle},
    {"QSECTION", Section::triangle, true},
    {"QMATRIX", Section::matrix},
    {"ENDATA", Section::end},
    {"QCMATRIX", Section::matrix, true},
    {"CSECTION", Section::unsupported, true},
    {"SOS", Section::unsupported},
    {"INDICATORS", Section::unsupported},
});

const Header* find_header(std::string_view word) {
  const auto* header = std::ranges::find(headers, word, &Header::keyword);
  return header == headers.end() ? nullptr : header;
}

/// Zero or infinity, for a number that a double cannot hold, such as 1.79769313486232e308.
double beyond_range(std::string_view text) {
  const std::size_t mark = text.find_first_of("eE");
  const bool tiny = mark == std::string_view::npos ? text[text.find_first_not_of("+-0")] == '.'
                                                   : text[mark + 1] == '-';
  if (tiny) return 0;
  return text.starts_with('-') ? -engine::infinity : engine::infinity;
}

}  // namespace

bool Records::next() {
  while (const auto line = next_line()) {
    if (!take_header(fields_[0].data() != line->data())) {
      if (section_ == Section::name && std::exchange(awaits_name_, false)) continue;
      if (section_ <= Section::name)
        fail("expected a section such as ROWS, not " + in_quotes(*line));
      if (section_ == Section::unsupported) {
        fail(std::string(header_) +
             " is not supported: only continuous variables and linear constraints are");
      }
      if (form_ == Form::fixed && section_ >= Section::rows) split_at_columns(*line);
      return true;
    }
    if (section_ == Section::end) {
      if (!quadratic_section_follows()) return false;
    } else if (section_ != Section::name && !fields_.empty()) {
      return true;
    }
  }
  fail("the file ends without ENDATA, so it is cut short or is no MPS file");
}

/// The next line that has fields and is no comment.
std::optional<std::string_view> Records::next_line() {
  while (!rest_.empty()) {
    const std::string_view line = take_line();
    split_at_blanks(line);
    if (fields_.empty()) continue;
    if (!is_comment(line)) return line;
    if (keyword(0).starts_with("*SENSE:MAX")) maximising_comment_ = line_;
  }
  return std::nullopt;
}

/// Once there are names, one may begin with a comment's mark.
bool Records::is_comment(std::string_view line) const {
  const std::string_view first = fields_[0];
  const bool marked = first[0] == '*' || first[0] == '#';
  return line.starts_with('*') || first == end_of_dos_file ||
         (marked && (first.size() == 1 || section_ <= Section::rows));
}

/// Looks ahead, past a second NAME.
bool Records::quadratic_section_follows() {
  Records ahead = *this;
  if (!ahead.next_line()) return false;
  const int first_line = ahead.line_;
  Records before_section = *this;
  if (ahead.keyword(0) == "NAME") {
    before_section = ahead;
    (void)ahead.next_line();
  }
  const Header* header = ahead.fields_.empty() ? nullptr : find_header(ahead.keyword(0));
  if (header == nullptr ||
      (header->section != Section::triangle && header->section != Section::matrix)) {
    ignored_line_ = first_line;
    return false;
  }
  *this = std::move(before_section);
  return true;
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
  for (line = trimmed(line); !line.empty() && fields_.size() < most_fields;) {
    const std::string_view field = line.substr(0, line.find_first_of(blanks));
    if (field == "$") return;  // the rest is a comment
    if (!field.empty()) fields_.push_back(field);
    line = trimmed(line.substr(std::min(field.size() + 1, line.size())));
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
  const Header* header = find_header(keyword(0));
  if (header == nullptr) {
    if (size() == 1 && !indented && section_ >= Section::rows)
      fail("unknown section " + in_quotes(fields_[0]));
    return false;
  }
  if (header->section == Section::name) {
    if (section_ >= Section::rows) return false;
  } else if (size() > 1 && !(header->has_argument && (size() == 2 || !indented))) {
    return false;
  }
  section_ = header->section;
  header_ = header->keyword;
  awaits_name_ = size() == 1;
  fields_.erase(fields_.begin(),
                section_ == Section::unsupported ? fields_.end() : fields_.begin() + 1);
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
  if (error == std::errc::invalid_argument || stop != end || std::isnan(value))
    fail("expected a number such as -1.5e3, not " + in_quotes(fields_[field]));
  if (error == std::errc::result_out_of_range) return beyond_range(text);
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
