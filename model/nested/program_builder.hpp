#pragma once

#include <initializer_list>
#include <string_view>
#include <vector>

#include "engine/qp/problem.hpp"
#include "engine/settings.hpp"
#include "model/grid/item.hpp"

namespace railwatt::paper {

/// The variables, or the rows, of one quantity: stages ascend within each scenario.
struct Block {
  int first = -1;
  int stages = 0;

  explicit operator bool() const { return first >= 0; }
  [[nodiscard]] int operator()(int stage, int scenario) const {
    return first + scenario * stages + stage;
  }
};

/// Writes a QP down term by term. Variables and rows are named <id>.<what>[<stage>,<scenario>].
class ProgramBuilder {
 public:
  struct Term {
    double weight = 0;
    int variable = 0;
  };
  struct Label {
    const Item& item;
    std::string_view what;
    int stage = 0;
    int scenario = 0;
  };

  explicit ProgramBuilder(int scenarios) : scenarios_(scenarios) {}

  /// Free variables without cost, for the stages from `first_stage` on.
  Block add_variables(const Item& item, std::string_view what, int stages, int first_stage = 0);
  void bound(int variable, double lower, double upper = engine::infinity);

  int add_row(const Label& label, double lower, std::initializer_list<Term> terms, double upper);
  int add_equation(const Label& label, std::initializer_list<Term> terms, double value) {
    return add_row(label, value, terms, value);
  }
  void add_term(int row, Term term) { a_.push_back({row, term.variable, term.weight}); }

  /// These add  price · (x − origin)  and  weight/2 · (Σ terms − target)²  to the objective.
  void add_cost(int variable, double price, double origin = 0);
  void add_square(double weight, std::initializer_list<Term> terms, double target = 0);
  /// weight/2 · ‖x‖² over a block.
  void add_squares(double weight, Block block);

  [[nodiscard]] qp::Problem problem() const;
  [[nodiscard]] const qp::Names& names() const { return names_; }

 private:
  int scenarios_;
  qp::Problem vectors_;
  std::vector<linalg::Triplet> p_;
  std::vector<linalg::Triplet> a_;
  qp::Names names_;
};

}  // namespace railwatt::paper
