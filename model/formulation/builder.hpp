#pragma once

// Assets state their part of the engine's problem through a Builder. Costs are in EUR per hour, so
// that the multipliers of balance rows are prices in EUR/MWh.
//
// The same statements serve twice: once to sketch the problem's pattern, and then at every instant
// to overwrite its values. They must therefore make the same calls, and each formula must read the
// same inputs, whatever the instant.

#include <array>
#include <span>
#include <vector>

#include "engine/function_ref.hpp"
#include "engine/infeasibility/lexicographic.hpp"
#include "model/formulation/step_data.hpp"
#include "model/network/partition.hpp"

namespace railwatt {

using engine::Piece;

/// Consecutive columns or rows of one block, as a rule one for each stage.
struct Track {
  int block = -1;
  int first = 0;
  int size = 0;
  int shift = 0;  ///< by how many places its meaning has moved since the previous instant

  explicit operator bool() const { return block >= 0; }
};

/// Whether a track's first stage is the same in all scenarios.
enum class FirstStage { common, free };

/// The engine's problem for a grid, and where things are in it.
struct Formulation {
  engine::Problem problem;
  std::vector<engine::Elastic> elastics;  ///< ranked by Constraint
  std::vector<Track> tracks;              ///< all columns
  std::vector<Track> balances;            ///< rows, by area
  std::vector<Track> quantities;  ///< columns, for those of Grid::quantity_names that have any
};

class Builder {
 public:
  using Statements = engine::FunctionRef<void(Builder&)>;
  template <class Result>
  using Formula = engine::FunctionRef<Result(const ScenarioNode&)>;

  /// Sketches the problem of the areas that `partition` gives this process.
  Builder(const Grid& grid, Partition partition, int stages, int scenarios, Statements statements);

  /// Sets all values, with the hard bounds for elastic columns. Nothing is allocated.
  void fill(const StepData& instant, Statements statements);

  [[nodiscard]] Formulation& formulation() { return made_; }
  [[nodiscard]] const Formulation& formulation() const { return made_; }

  // The rest is for the statements.

  [[nodiscard]] const StepData& instant() const { return *instant_; }
  [[nodiscard]] const Partition& partition() const { return partition_; }
  [[nodiscard]] int stages() const { return stages_; }

  /// A free column without cost for each stage, with the weight and reach of `like`.
  Track trajectory(int area, FirstStage first = FirstStage::common, engine::ColumnTraits like = {});
  /// Such columns that belong to no stage.
  Track columns(int area, int count, int shift = 0, engine::ColumnTraits like = {});
  /// A trajectory that enters the area's balance with `sign`, and gives the result `quantity`.
  Track control(const Asset& asset, int quantity, double sign = 1);
  /// Rows that sum to zero.
  Track rows(int area, int count);
  [[nodiscard]] Track balance(int area) const { return made_.balances[area]; }

  void publish(const Item& item, int quantity, Track track);
  /// Makes two trajectories equal. The second is empty if `peer`, another process, has it.
  void tie(Track one, Track other, int peer);

  /// Adds to one coefficient.
  void link(Track rows, int row, Track columns, int column, double value);
  /// Adds to the coefficient of column t - lag in each row t.
  void link(Track rows, Track columns, double value, int lag = 0);

  void require(Track rows, Formula<double> right_side);
  void bound(Track columns, Formula<Bounds> bounds);
  /// Lets a column leave `soft`, within its bounds, if the problem has no solution otherwise.
  void soften(Track columns, int column, Constraint constraint, Bounds soft);

  /// Gives each column a cost of `count` pieces, which is zero at zero.
  void price(Track columns, int count,
             engine::FunctionRef<void(const ScenarioNode&, std::span<Piece>)> write);
  /// The same for a formula that returns an array of pieces.
  template <class Pieces>
  void price(Track columns, const Pieces& pieces) {
    price(columns, std::tuple_size_v<std::invoke_result_t<Pieces, ScenarioNode>>,
          [&](const ScenarioNode& at, std::span<Piece> out) {
            std::ranges::copy(pieces(at), out.data());
          });
  }
  /// Adds what the columns cost at zero.
  void charge(Track columns, Formula<double> cost);

 private:
  /// A block while it is sketched, and how far the statements have come in it.
  struct Draft {
    std::vector<engine::ColumnTraits> columns;
    std::vector<engine::Curve> curves;
    std::vector<linalg::Triplet> entries;
    std::vector<int> places;  ///< of the entries in A
    int next_column = 0;
    int next_row = 0;
    int next_entry = 0;
  };

  void state(const StepData& instant, Statements statements);
  [[nodiscard]] engine::Block make_block(Draft& draft) const;
  [[nodiscard]] ScenarioNode moment(int stage, int scenario, bool common) const;
  template <class Visit>
  void for_each_moment(Track track, const Visit& visit);

  Partition partition_;
  int stages_;
  bool sketching_ = true;
  const StepData* instant_ = nullptr;
  std::vector<Draft> drafts_;
  std::vector<Piece> pieces_;
  Formulation made_;
};

}  // namespace railwatt
