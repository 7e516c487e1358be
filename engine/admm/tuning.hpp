#pragma once

namespace railwatt::engine {

/// The constants of the method. They suit a kind of problem, never a single one.
struct Tuning {
  int test_interval = 20;  ///< iterations from one test to the next,
  double test_share = 0;   ///< or this share of those so far, up to five times as many

  /// Restart when the residual has fallen to this share of its value at the last restart,
  double sufficient_decay = 0.2;
  /// or to this share and is rising,
  double necessary_decay = 0.6;
  /// or when this share of all iterations has passed without a restart.
  double longest_epoch = 0.3;

  /// Adapting the columns' own rho costs a factorisation. A restart does so only once the number
  /// of iterations, earlier runs of the solve included, has grown by this factor since the last.
  double refactor_growth = 1;
  double largest_change = 10;  ///< of the overall rho at one restart
  double overall_range = 1e8;  ///< of the overall rho, either way from 1
  double own_range = 30;       ///< of a column's rho, either way from the overall one
  /// The share of the mean movement that is added to each column's, so that idle ones stay put.
  double damping = 0.01;
};

}  // namespace railwatt::engine
