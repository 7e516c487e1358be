#pragma once

#include <string>
#include <vector>

#include "cli/commands.hpp"
#include "io/case/read_case.hpp"
#include "io/results/provenance.hpp"

namespace railwatt::cli {

/// The case that a command works on, and what its results will say of their origin.
struct Job {
  /// Reads the case and prints its warnings.
  Job(const Arguments& arguments, Purpose purpose);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// Prints warnings and keeps them for the results.
  void warn(const std::vector<std::string>& warnings);

  /// The case file, and every file that was read for it.
  [[nodiscard]] const std::vector<std::filesystem::path>& input_files() const {
    return loaded.files;
  }

  const LoadedCase loaded;
  const Case& study = loaded.study;
  results::Provenance origin;
};

}  // namespace railwatt::cli
