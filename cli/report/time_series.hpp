#pragma once

#include <functional>
#include <vector>

#include "cli/report/time_axis.hpp"
#include "model/control/closed_loop.hpp"

namespace railwatt::cli {

struct Place {
  int stage = 0;
  int scenario = 0;
};

using Formula = std::function<double(Place)>;

/// Decisions and inputs by stage and scenario, so that one report serves a plan and a run alike.
/// A run is a single scenario. What it is made from must outlive it.
class TimeSeries {
 public:
  TimeSeries(const Grid& grid, const Run& run);
  TimeSeries(const Grid& grid, const Fan& fan, const Plan& plan);

  template <class Kind>
  [[nodiscard]] double operator()(const Kind& item, typename Kind::Quantity which, Place at) const {
    return quantity_(item.first_quantity + which, at);
  }
  /// Unknown for an input that the case does not have.
  [[nodiscard]] double operator()(InputId id, Place at) const {
    return id ? input_(id, at) : unknown;
  }

  /// Of the formula's expected value.
  [[nodiscard]] std::vector<double> curve(const Formula& formula,
                                          Pooling pooling = Pooling::mean) const;

  /// Of the least value at or below which this share of the probability lies.
  [[nodiscard]] std::vector<double> quantile_curve(const Formula& formula, double share,
                                                   Pooling pooling = Pooling::mean) const;
  /// The expected integral: MWh from MW, or EUR from EUR per hour.
  [[nodiscard]] double over_time(const Formula& formula) const;

  struct Peak {
    double value = -infinity;
    Place at;
  };
  /// Over all stages and scenarios.
  [[nodiscard]] Peak highest(const Formula& formula) const;

  [[nodiscard]] const TimeAxis& axis() const { return axis_; }

 private:
  [[nodiscard]] double expected(const Formula& formula, int stage) const;

  TimeAxis axis_;
  std::vector<double> probabilities_;
  std::function<double(int, Place)> quantity_;
  std::function<double(InputId, Place)> input_;
};

}  // namespace railwatt::cli
