#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

#include "engine/settings.hpp"
#include "io/qps/draft.hpp"
#include "io/text/words.hpp"

namespace railwatt::mps {
namespace {

using engine::infinity;

class Parser {
 public:
  Parser(std::string_view text, Form form) : record_(text, form) {}

  Draft run() && {
    while (record_.next()) read_record();
    if (draft_.columns.empty()) record_.fail("the file has no variables");
    if (!objective_name_.empty() && draft_.objective < 0)
      record_.fail(fmt::format("OBJNAME {} is no row of type N", in_quotes(objective_name_)));
    return std::move(draft_);
  }

 private:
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
    expect_pairs("a variable, then one or two pairs of a row and a value");
    if (integers_) refuse_discrete(record_[0], "integer");
    const auto [found, added] = columns_.emplace(record_[0], draft_.columns.size());
    if (added) draft_.columns.push_back({.name = record_[0]});
    for (int k = 1; k < record_.size(); k += 2)
      draft_.linear.push_back(
          {{row(k), found->second, record_.coefficient(k + 1)}, record_.line()});
  }

  void read_row_values(std::optional<double> Row::* member) {
    expect(record_.size() >= 2 && record_.size() <= 5, "one or two pairs of a row and a value");
    const int first = record_.size() % 2;
    if (first == 1 && !in_first_set(record_[0])) return;
    for (int k = first; k < record_.size(); k += 2) {
      const int index = row(k);
      Row& target = draft_.rows[index];
      if (target.*member)
        record_.fail(fmt::format("row {} has a value already", in_quotes(record_[k])));
      target.*member =
          index == draft_.objective ? record_.coefficient(k + 1) : record_.bound(k + 1);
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

    Column& target = draft_.columns[column(field)];
    if (type == "LO" || type == "FX") target.lower = record_.bound(field + 1);
    if (type == "UP" || type == "FX") target.upper = record_.bound(field + 1);
    if (type == "MI" || type == "FR") target.lower = -infinity;
    if (type == "PL" || type == "FR") target.upper = infinity;
    target.line = record_.line();
  }

  void read_quadratic() {
    if (record_.size() == 1 && rows_.contains(record_[0])) {  // the argument of QSECTION
      if (row(0) != draft_.objective)
        record_.fail(
            fmt::format("row {} is quadratic; only the objective may be", in_quotes(record_[0])));
      return;
    }
    expect_pairs("two variables and a value");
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
      draft_.warnings.emplace_back(
          record_.line(), fmt::format("set {} is ignored; only this section's first, {}, is read",
                                      in_quotes(name), in_quotes(sets.first)));
    }
    return false;
  }

  [[nodiscard]] int row(int field) const {
    const auto found = rows_.find(record_[field]);
    if (found == rows_.end())
      record_.fail(fmt::format("row {} is not declared under ROWS", in_quotes(record_[field])));
    return found->second;
  }

  [[nodiscard]] int column(int field) const {
    const auto found = columns_.find(record_[field]);
    if (found == columns_.end())
      record_.fail(
          fmt::format("variable {} is not declared under COLUMNS", in_quotes(record_[field])));
    return found->second;
  }

  void expect(bool holds, std::string_view what) const {
    if (!holds) record_.fail(fmt::format("expected {}", what));
  }

  void expect_pairs(std::string_view what) const {
    expect(record_.size() == 3 || record_.size() == 5, what);
  }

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
  bool integers_ = false;
};

}  // namespace

Draft parse(std::string_view text, Form form) {
  return Parser(text, form).run();
}

}  // namespace railwatt::mps
