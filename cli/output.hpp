#pragma once

#include <filesystem>
#include <vector>

#include "cli/commands.hpp"
#include "io/results/result_folder.hpp"
#include "io/results/trace.hpp"

namespace railwatt::cli {

/// Where a command's results go: the folder of --out and the file of --trace. Make it before the
/// work, so that a place that cannot be written fails first.
class Output {
 public:
  explicit Output(const Arguments& arguments);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;

  /// Names the files that the command has read, so that no output replaces or removes one.
  void spare(std::vector<std::filesystem::path> inputs);

  /// The command line's options, set to feed the trace. This object must outlive their use.
  [[nodiscard]] SolverOptions solver_options();
  void next_step() { trace_.next_step(); }

  /// The folder to write into. From the first call on, Ctrl-C waits for publish().
  [[nodiscard]] results::ResultFolder& folder();

  /// Puts all that was written in place, unless the user has interrupted meanwhile.
  /// `state` goes first, once nothing more can run out of space.
  void publish(results::StagedFile* state = nullptr);

  /// Says where the results are.
  void print_location() const;

 private:
  const Arguments* arguments_;
  results::ResultFolder folder_;
  results::Trace trace_;
};

}  // namespace railwatt::cli
