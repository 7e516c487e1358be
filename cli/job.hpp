#pragma once

#include <string>
#include <vector>

#include "cli/commands.hpp"
#include "io/case/read_case.hpp"
#include "io/results/origin.hpp"

namespace railwatt::cli {

/// The case that a command works on, and what its results will say of their origin.
struct Job {
  /// Reads the case and prints its warnings.
  Job(const Arguments& arguments, Purpose purpose);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// Prints warnings and keeps them for the results.
  void warn(const std::vector<std::string>& warnings);

  /// The case file, and the series and scenario files that it has read.
  [[nodiscard]] std::vector<std::filesystem::path> input_files() const;

  const LoadedCase loaded;
  const Case& study = loaded.study;
  results::Origin origin;

 private:
  std::filesystem::path path_;  ///< of the case file or its folder
};

}  // namespace railwatt::cli
