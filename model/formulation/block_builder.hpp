#pragma once

#include <span>
#include <vector>

#include "engine/infeasibility/lexicographic.hpp"
#include "model/formulation/builder.hpp"
#include "model/network/partition.hpp"

namespace railwatt {

using engine::Piece;

/// Consecutive columns of one block.
struct ColumnGroup {
  int block = 0;
  int first = 0;
  int size = 0;
  int shift = 0;  ///< by how many places their meaning has moved since the previous instant
};

/// The engine's problem for a grid, and what the solve needs to know about its columns.
struct Formulation {
  engine::Problem problem;
  std::vector<engine::Elastic> elastics;  ///< ranked by Priority
  std::vector<ColumnGroup> column_groups;
};

/// Turns statements into the engine's problem, with a block for each zone of this process. It hears
/// them once to lay out the pattern, and then at every instant to fill in the values. Every process
/// makes all statements, and keeps what concerns its own zones.
class BlockBuilder final : public Builder {
 public:
  using Statements = engine::FunctionRef<void(BlockBuilder&)>;

  BlockBuilder(const Grid& grid, Partition partition, int stages, int scenarios,
               Statements statements);

  /// Sets all values, with the hard bounds for elastic columns. Nothing is allocated.
  void fill(const StepData& step, Statements statements);

  [[nodiscard]] Formulation& formulation() { return made_; }
  [[nodiscard]] const Formulation& formulation() const { return made_; }
  [[nodiscard]] const Partition& partition() const { return partition_; }
  /// The block that holds what has this label, or -1. A handle's `first` counts within it.
  [[nodiscard]] int block_of(const Label& label) const {
    return label.area < 0 ? -1 : partition_.block_of[label.area];
  }

  using Builder::set_cost;
  Variables add_variables(const Label& label, Shape shape, Origin origin = {},
                          Source source = Source::plan) override;
  Constraints add_equations(const Label& label, Shape shape) override;
  void add_coefficient(const Constraints& rows, int row, const Variables& variables, int position,
                       double value) override;
  void add_coefficient(const Constraints& rows, const Variables& variables, double value,
                       int lag = 0) override;
  void add_rhs(const Constraints& rows, Formula<double> value) override;
  void set_bounds(const Variables& variables, Formula<Bounds> bounds) override;
  void add_soft_bounds(const Variables& variables, const Constraint& constraint,
                       Formula<Bounds> bounds) override;
  void set_cost(const Variables& variables, std::initializer_list<CostTerm> terms) override;
  void add_constant(const Variables& variables, CostPart part, Formula<double> cost) override;

  // For statements that only the engine hears.

  /// Free variables without a name, one for each stage.
  Variables add_trajectory(int area, FirstStage first, engine::ColumnTraits traits = {});
  /// Makes two groups of variables equal. `peer` is the process of one that this process lacks.
  void add_consensus(const Variables& one, const Variables& other, int peer);
  /// Gives each variable a cost of `count` pieces, which is zero at its origin.
  void set_pieces(const Variables& variables, int count,
                  engine::FunctionRef<void(const ScenarioNode&, std::span<Piece>)> write);

 private:
  /// A block while it is laid out, and how far the statements have come in it.
  struct Draft {
    std::vector<engine::ColumnTraits> columns;
    std::vector<engine::Curve> curves;
    std::vector<linalg::Triplet> entries;
    std::vector<int> places;  ///< of the entries in A
    int next_column = 0;
    int next_row = 0;
    int next_entry = 0;
  };

  /// The terms that one zone adds to the rows of another.
  struct PartialSum {
    int home_zone = 0;
    int home_rows = 0;
    int zone = 0;
    Constraints rows;
  };

  void listen(const StepData& step, Statements statements);
  [[nodiscard]] engine::Block make_block(Draft& draft) const;
  [[nodiscard]] Constraints rows_beside(const Constraints& rows, const Variables& variables);
  void add_entry(int block, int row, int column, double value);
  void add_to_rhs(const Constraints& rows, int row, Formula<double> value, int stage);
  [[nodiscard]] ScenarioNode priced_node(int stage, int scenario, bool non_anticipative) const;

  Partition partition_;
  bool sketching_ = true;
  std::vector<Draft> drafts_;
  int foreign_rows_ = 0;  ///< counts those of other processes, so that each has its own `first`
  std::vector<PartialSum> partial_sums_;
  std::vector<Piece> pieces_;
  std::vector<double> lane_sums_;
  Formulation made_;
};

}  // namespace railwatt
