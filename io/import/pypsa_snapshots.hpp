#pragma once

#include <functional>
#include <map>
#include <string>

#include "io/import/pypsa_table.hpp"

namespace railwatt::importer {

/// What snapshots.csv says. PyPSA takes a snapshot's length from its weightings, not its stamp.
struct PypsaSnapshots {
  Snapshots periods;
  /// The objective's weighting over the snapshot's hours. Costs are multiplied by it.
  Profile cost_factor = 1;
  /// The files of series name their rows by the snapshot's number or by its stamp.
  std::map<std::string, int, std::less<>> by_label;

  [[nodiscard]] int count() const { return static_cast<int>(periods.stages.size()); }
};

/// A table without rows stands for PyPSA's default, one snapshot of an hour. Throws InputError.
[[nodiscard]] PypsaSnapshots read_snapshots(const PypsaTable& table, Omissions& omissions);

}  // namespace railwatt::importer
