#pragma once

#include <iosfwd>
#include <utility>
#include <vector>

#include "engine/settings.hpp"

namespace railwatt::results {

/// The solver's tests, over one solve or over each step of a run.
class Trace {
 public:
  void add(const engine::TraceRow& row) { rows_.emplace_back(step_, row); }
  void next_step() { ++step_; }

  /// step,iteration,primal_residual,dual_residual,objective,weight,restarted
  void write_csv(std::ostream& out) const;

 private:
  int step_ = 0;
  std::vector<std::pair<int, engine::TraceRow>> rows_;
};

}  // namespace railwatt::results
