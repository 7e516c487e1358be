#pragma once

#include <string_view>

#include "model/nested/program.hpp"

namespace railwatt::paper {

/// One area's part of a program, as its assets see it.
struct AreaTerms {
  const Grid& grid;
  const Fan& fan;
  const State& state;
  ProgramBuilder& builder;
  std::vector<Program::Quantity>& quantities;
  Block balance;

  /// Calls `visit` with each stage and scenario, in the order of a Block.
  template <class Visit>
  void for_each_node(const Visit& visit) const {
    for (int m = 0; m < fan.scenarios(); ++m) {
      for (int t = 0; t < fan.stages(); ++t) visit(t, m);
    }
  }

  /// Turns EUR per hour in one stage of a scenario into expected EUR.
  [[nodiscard]] double hours(int scenario) const {
    return stage_hours * fan.probabilities[scenario];
  }

  /// A block of the local vector, regularised.
  [[nodiscard]] Block add_variables(const Item& item, std::string_view what, int stages,
                                    int first_stage = 0) const;

  /// A block that feeds the balance with `sign` and is common to all scenarios at stage 0.
  [[nodiscard]] Block add_control(const Item& item, int quantity, double sign) const;
};

/// Each adds an asset's variables, rows and costs.
void add_terms(const AreaTerms& terms, const Area& area);
void add_terms(const AreaTerms& terms, const Converter& converter);
void add_terms(const AreaTerms& terms, const Battery& battery);
void add_terms(const AreaTerms& terms, const Plant& plant);
void add_terms(const AreaTerms& terms, const Renewable& renewable);

}  // namespace railwatt::paper
