#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>
#include <utility>

#include "engine/bounds.hpp"
#include "io/qps/draft.hpp"
#include "io/text/words.hpp"

namespace railwatt::mps {
namespace {

using engine::infinity;

class Parser {
 public:
  Parser(std::string_view text, Form form) : record_(text, form) {}

  Draft run() && {
    while (record_.next()) {
      drop_comment();
      read_record();
    }
    if (const auto line = record_.ignored_line())
      draft_.warnings.emplace_back(*line, "the text after ENDATA is ignored");
    if (const auto line = record_.maximising_comment(); line && !has_sense_) {
      draft_.maximises = true;
      draft_.warnings.emplace_back(
          *line,
          "the objective is maximised, as this comment says; most solvers need OBJSENSE MAX");
    }
    if (draft_.columns.empty()) record_.fail("the file has no variables");
    if (!objective_name_.empty() && draft_.objective < 0)
      record_.fail(fmt::format("OBJNAME {} is no row of type N", in_quotes(objective_name_)));
    return std::move(draft_);
  }

 private:
  /// After a record's first fields, a word that begins with $ or * and names nothing starts one.
  void drop_comment() {
    for (int k = record_.section() == Section::bounds ? 3 : 2; k < record_.size(); ++k) {
      const std::string_view word = record_[k];
      if ((word[0] == '$' || word[0] == '*') && !rows_.contains(word) && !columns_.contains(word))
        return record_.truncate(k);
    }
  }

  void read_record() {
    switch (record_.section()) {
      case Section::sense:
        return read_sense();
      case Section::objective_name:
        objective_name_ = record_[0];
        return;
      case Section::rows:
        return read_row();
      case Section::columns:
        return read_column();
      case Section::right_sides:
        return read_row_values(&Row::right_side);
      case Section::ranges:
        return read_row_values(&Row::range);
      case Section::bounds:
        return read_bound();
      default:
        return read_quadratic();
    }
  }

  void read_sense() {
    const std::string word = record_.keyword(0);
    expect(word.starts_with("MAX") || word.starts_with("MIN"), "MAX or MIN");
    draft_.maximises = word.starts_with("MAX");
    has_sense_ = true;
  }

  void read_row() {
    const std::string type = record_.keyword(0);
    expect(record_.size() == 2 && (type == "N" || type == "E" || type == "L" || type == "G"),
           "a type (N, E, L or G) and a row's name");
    const std::string_view name = record_[1];
    const int index = static_cast<int>(draft_.rows.size());
    if (!rows_.emplace(name, index).second)
      record_.fail(fmt::format("row {} is declared twice", in_quotes(name)));
    draft_.rows.push_back({.name = name, .type = type[0]});
    if (type == "N" && draft_.objective < 0 && (objective_name_.empty() || name == objective_name_))
      draft_.objective = index;
  }

  void read_column() {
    if (record_.size() == 3 && record_.keyword(1) == "'MARKER'") {
      integers_ = record_.keyword(2) == "'INTORG'";
      return;
    }
    expect(record_.size() == 1 || has_pairs(),
           "a variable, then one or two pairs of a row and a value");
    if (integers_) refuse_discrete(record_[0], "integer");
    const int index = declare_column(record_[0]);
    for (int k = 1; k < record_.size(); k += 2)
      draft_.linear.push_back({{row(k), index, record_.coefficient(k + 1)}, record_.line()});
  }

  void read_row_values(std::optional<double> Row::* member) {
    expect(record_.size() >= 2 && record_.size() <= 5, "one or two pairs of a row and a value");
    const int first = record_.size() % 2;
    if (first == 1 && !in_first_set(record_[0])) return;
    for (int k = first; k < record_.size(); k += 2) {
      const int index = row(k);
      Row& target = draft_.rows[index];
      const bool is_constant = index == draft_.objective && member == &Row::right_side;
      const double value = is_constant ? record_.coefficient(k + 1) : record_.bound(k + 1);
      if ((target.*member).value_or(value) != value)
        record_.fail(fmt::format("row {} has another value already", in_quotes(target.name)));
      if (target.type == 'N' && !is_constant && value != 0)
        warn(fmt::format("row {} is of type N, so this value is ignored", in_quotes(target.name)));
      target.*member = value;
      target.line = record_.line();
    }
  }

  void read_bound() {
    expect(record_.size() >= 2 && record_.size() <= 4, "a bound's type, set, variable and value");
    const std::string type = record_.keyword(0);
    const bool valued = type == "LO" || type == "UP" || type == "FX";
    // The set's name may be missing, and a type that needs no value may have one.
    const bool named_set =
        record_.size() == 4 || (record_.size() == 3 && !valued &&
                                (columns_.contains(record_[2]) || !columns_.contains(record_[1])));
    const int field = named_set ? 2 : 1;
    if (type == "BV" || type == "LI" || type == "UI") refuse_discrete(record_[field], "integer");
    if (type == "SC" || type == "SI") refuse_discrete(record_[field], "semi-continuous");
    expect(valued || type == "FR" || type == "MI" || type == "PL",
           "a bound of type LO, UP, FX, FR, MI or PL");
    expect(!valued || (record_.size() > 2 && (named_set || columns_.contains(record_[1]) ||
                                              !columns_.contains(record_[2]))),
           "a value after the variable");
    if (named_set && !in_first_set(record_[1])) return;

    const double value = record_.size() > field + 1 ? record_.bound(field + 1) : 0;
    Column& target = draft_.columns[column(field)];
    if (type == "LO" || type == "FX") set_bound(target, target.lower, value);
    if (type == "UP" || type == "FX") set_bound(target, target.upper, value);
    if (type == "MI" || type == "FR") set_bound(target, target.lower, -infinity);
    if (type == "PL" || type == "FR") set_bound(target, target.upper, infinity);
  }

  void set_bound(Column& target, std::optional<double>& bound, double value) {
    if (bound && *bound != value && std::isfinite(*bound))
      warn(
          fmt::format("this replaces the bound {} of variable {}", *bound, in_quotes(target.name)));
    bound = value;
    target.line = record_.line();
  }

  void read_quadratic() {
    if (record_.size() == 1 &&
        rows_.contains(record_[0])) {  // the argument of QSECTION or QCMATRIX
      if (row(0) != draft_.objective)
        record_.fail(
            fmt::format("row {} is quadratic; only the objective may be", in_quotes(record_[0])));
      return;
    }
    expect(has_pairs(), "two variables and a value");
    const bool whole = record_.section() == Section::matrix;
    for (int k = 1; k < record_.size(); k += 2) {
      Entry entry{{column(0), column(k), record_.coefficient(k + 1)}, record_.line()};
      if (!whole && entry.row > entry.column) std::swap(entry.row, entry.column);
      (whole ? draft_.matrix : draft_.triangle).push_back(entry);
    }
  }

  /// A section may hold several named sets of values, of which the first counts.
  bool in_first_set(std::string_view name) {
    Sets& sets = sets_.try_emplace(record_.section(), Sets{name}).first->second;
    if (name == sets.first) return true;
    if (!std::exchange(sets.warned, true)) {
      warn(fmt::format("set {} is ignored; only this section's first, {}, is read", in_quotes(name),
                       in_quotes(sets.first)));
    }
    return false;
  }

  [[nodiscard]] int row(int field) const {
    const auto found = rows_.find(record_[field]);
    if (found == rows_.end())
      record_.fail(fmt::format("row {} is not declared under ROWS", in_quotes(record_[field])));
    return found->second;
  }

  /// Writers leave a variable out of COLUMNS if it has no linear term, but it may be a misspelling.
  [[nodiscard]] int column(int field) {
    const std::string_view name = record_[field];
    if (const auto found = columns_.find(name); found != columns_.end()) return found->second;
    warn(fmt::format("variable {} is not declared under COLUMNS, and is added", in_quotes(name)));
    return declare_column(name);
  }

  int declare_column(std::string_view name) {
    const auto [found, added] = columns_.try_emplace(name, draft_.columns.size());
    if (added) draft_.columns.push_back({.name = name});
    return found->second;
  }

  void warn(std::string cause) { draft_.warnings.emplace_back(record_.line(), std::move(cause)); }

  void expect(bool holds, std::string_view what) const {
    if (!holds) record_.fail(fmt::format("expected {}", what));
  }

  /// Whether the first field is followed by pairs of a name and a value.
  [[nodiscard]] bool has_pairs() const { return record_.size() > 1 && record_.size() % 2 == 1; }

  [[noreturn]] void refuse_discrete(std::string_view name, std::string_view kind) const {
    record_.fail(fmt::format("variable {} is {}; only continuous variables are supported",
                             in_quotes(name), kind));
  }

  struct Sets {
    std::string_view first;
    bool warned = false;
  };

  Records record_;
  Draft draft_;
  std::unordered_map<std::string_view, int> rows_;
  std::unordered_map<std::string_view, int> columns_;
  std::map<Section, Sets> sets_;
  std::string_view objective_name_;
  bool has_sense_ = false;
  bool integers_ = false;
};

}  // namespace

Draft parse(std::string_view text, Form form) {
  return Parser(text, form).run();
}

}  // namespace railwatt::mps
