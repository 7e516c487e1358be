#include "model/nested/program_builder.hpp"

#include <fmt/core.h>

#include <string>

namespace railwatt::paper {
namespace {

std::string name(const ProgramBuilder::Label& label) {
  return fmt::format("{}.{}[{},{}]", label.item.id, label.what, label.stage, label.scenario);
}

}  // namespace

Block ProgramBuilder::add_variables(const Item& item, std::string_view what, int stages,
                                    int first_stage) {
  const Block block{vectors_.variables(), stages};
  for (int m = 0; m < scenarios_; ++m) {
    for (int t = 0; t < stages; ++t)
      names_.variables.push_back(name({item, what, first_stage + t, m}));
  }
  vectors_.q.resize(names_.variables.size());
  vectors_.lower.resize(names_.variables.size(), -engine::infinity);
  vectors_.upper.resize(names_.variables.size(), engine::infinity);
  return block;
}

void ProgramBuilder::bound(int variable, double lower, double upper) {
  vectors_.lower[variable] = lower;
  vectors_.upper[variable] = upper;
}

int ProgramBuilder::add_row(const Label& label, double lower, std::initializer_list<Term> terms,
                            double upper) {
  const int row = static_cast<int>(names_.rows.size());
  names_.rows.push_back(name(label));
  vectors_.row_lower.push_back(lower);
  vectors_.row_upper.push_back(upper);
  for (const Term& term : terms) {
    if (term.weight != 0) add_term(row, term);
  }
  return row;
}

void ProgramBuilder::add_cost(int variable, double price, double origin) {
  vectors_.q[variable] += price;
  vectors_.constant -= price * origin;
}

void ProgramBuilder::add_square(double weight, std::initializer_list<Term> terms, double target) {
  if (weight == 0) return;
  vectors_.constant += weight / 2 * target * target;
  for (const Term& left : terms) {
    vectors_.q[left.variable] -= weight * left.weight * target;
    for (const Term& right : terms) {
      if (left.variable <= right.variable)
        p_.push_back({left.variable, right.variable, weight * left.weight * right.weight});
    }
  }
}

void ProgramBuilder::add_squares(double weight, Block block) {
  for (int k = 0; k < block.stages * scenarios_; ++k) add_square(weight, {{1, block.first + k}});
}

qp::Problem ProgramBuilder::problem() const {
  qp::Problem problem = vectors_;
  problem.p = linalg::compress(problem.variables(), problem.variables(), p_);
  problem.a = linalg::compress(static_cast<int>(names_.rows.size()), problem.variables(), a_);
  return problem;
}

}  // namespace railwatt::paper
