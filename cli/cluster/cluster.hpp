#pragma once

// The processes of one job meet once, when each has read the case or failed to. Any fault up to
// there is reported by the first process alone, and all end in order. A fault while they solve is
// reported where it happens, and ends the job at once. Afterwards only the first has work left.

#include <memory>
#include <optional>
#include <string>

#include "cli/cluster/world.hpp"
#include "cli/commands.hpp"
#include "io/case/read_case.hpp"

namespace railwatt::cli {

struct Failure {
  Exit exit = Exit::failed;
  std::string message;
};

/// This process's part in a job. Without a world it is the whole job, and does nothing.
class Cluster {
 public:
  explicit Cluster(std::unique_ptr<World> world = nullptr);

  /// Whether this is the process that prints and writes.
  [[nodiscard]] bool leads() const { return !world_ || world_->process() == 0; }

  /// Meets the others, and sets `options` to solve with them. Throws if any cannot take part.
  void begin(Purpose purpose, const LoadedCase& loaded, const Arguments& arguments,
             SolverOptions& options);
  /// After the last solve.
  [[nodiscard]] results::Traffic end();

  /// All that a process does for a command if it does not lead.
  void follow(Command command, const Arguments& arguments);

  /// To be called last. Prints the failure if that falls to this process, and returns its exit
  /// code.
  [[nodiscard]] Exit leave(Exit exit, const std::optional<Failure>& failure);

 private:
  enum class Phase { reading, solving, done };

  /// The first failure or difference among the processes' reports.
  [[nodiscard]] std::optional<Failure> meet(Exit exit, const std::string& text);

  std::unique_ptr<World> world_;
  Phase phase_ = Phase::reading;
};

}  // namespace railwatt::cli
