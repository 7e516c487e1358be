#pragma once

#include <string>
#include <vector>

#include "engine/parallel/communicator.hpp"
#include "io/results/traffic.hpp"

namespace railwatt::cli {

/// The processes of a job. All of them call each function, except abort().
class World : public engine::Communicator {
 public:
  /// How many run on this one's machine.
  [[nodiscard]] virtual int processes_here() const = 0;
  /// Whether MPI lets the process have further threads, which never call it.
  [[nodiscard]] virtual bool allows_threads() const = 0;
  /// Every process's text, in their order.
  [[nodiscard]] virtual std::vector<std::string> gather(const std::string& text) = 0;
  [[nodiscard]] virtual results::Traffic traffic() = 0;
  /// Ends them all, wherever they are.
  virtual void abort(int exit_code) = 0;
};

}  // namespace railwatt::cli

/// The one entry point of the module that links MPI. The caller deletes what it returns.
extern "C" [[gnu::visibility("default")]] railwatt::cli::World* railwatt_join_world();
