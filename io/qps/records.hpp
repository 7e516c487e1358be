#pragma once

// The lines of an MPS file, as section headers and records of fields.

#include <exception>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace railwatt::mps {

enum class Form {
  free,   ///< blanks part the fields
  fixed,  ///< fields start in columns 2, 5, 15, 25, 40 and 50, so names may hold blanks
};

enum class Section {
  none,
  name,
  sense,
  objective_name,
  rows,
  columns,
  right_sides,
  ranges,
  bounds,
  triangle,     ///< one triangle of P
  matrix,       ///< all of P
  unsupported,  ///< holds what a continuous QP cannot
  end,
};

/// What is wrong with a file in one form. It may still be right in the other.
struct Fault : std::exception {
  Fault(int at_line, std::string why) : line(at_line), cause(std::move(why)) {}
  [[nodiscard]] const char* what() const noexcept override { return cause.c_str(); }

  int line;
  std::string cause;
};

class Records {
 public:
  Records(std::string_view text, Form form) : rest_(text), form_(form) {}

  /// Moves to the next record, past comments and headers. False at ENDATA, unless a quadratic
  /// section follows it, as in files that append one to an LP.
  [[nodiscard]] bool next();
  /// Drops the fields from this one on.
  void truncate(int field) { fields_.resize(field); }

  /// The line of PuLP's comment *SENSE:Maximize, if there has been one.
  [[nodiscard]] std::optional<int> maximising_comment() const { return maximising_comment_; }
  /// At the end: the first line after ENDATA that is neither blank nor a comment.
  [[nodiscard]] std::optional<int> ignored_line() const { return ignored_line_; }

  [[nodiscard]] Section section() const { return section_; }
  [[nodiscard]] int line() const { return line_; }
  /// Blank fields are left out.
  [[nodiscard]] int size() const { return static_cast<int>(fields_.size()); }
  [[nodiscard]] std::string_view operator[](int field) const { return fields_[field]; }
  [[nodiscard]] std::string keyword(int field) const;

  /// A number that may be infinite, as all from qp::huge_bound on are.
  [[nodiscard]] double bound(int field) const;
  [[nodiscard]] double coefficient(int field) const;

  [[noreturn]] void fail(std::string cause) const;

 private:
  [[nodiscard]] std::optional<std::string_view> next_line();
  [[nodiscard]] bool is_comment(std::string_view line) const;
  [[nodiscard]] bool quadratic_section_follows();
  [[nodiscard]] std::string_view take_line();
  void split_at_blanks(std::string_view line);
  void split_at_columns(std::string_view line);
  [[nodiscard]] bool take_header(bool indented);
  [[nodiscard]] double number(int field) const;

  std::string_view rest_;
  Form form_;
  Section section_ = Section::none;
  int line_ = 0;
  std::vector<std::string_view> fields_;
  std::string_view header_;   ///< the present section's word
  bool awaits_name_ = false;  ///< the argument of NAME may stand on the next line
  std::optional<int> maximising_comment_;
  std::optional<int> ignored_line_;
};

}  // namespace railwatt::mps
