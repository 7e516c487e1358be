#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "model/case.hpp"
#include "synthesis/result.hpp"

namespace railwatt {

/// The job that a case is read for. It decides which values must be there.
enum class Purpose {
  run,       ///< every instant from `start` on
  solve,     ///< one instant
  step,      ///< one live instant, from files that may be late, half written or noisy
  schedule,  ///< as `run`, but before anything is measured
  synth,     ///< only the timetable: it needs no lines, assets or connected grid
  check,     ///< `synth` for a case that has a timetable but no lines or assets, else `run`
};

struct ReadOptions {
  Purpose purpose = Purpose::run;
  /// The one instant as the user wrote it, or "now"; `start` if empty.
  std::string at;
  /// Each as key=value, such as time.steps=4, bern.max_mwh=0 or battery.bern.max_mwh=0.
  /// Without a value it removes the key, table or item.
  std::vector<std::string> overrides;
};

struct LoadedCase {
  Case study;
  Purpose purpose = Purpose::run;              ///< never Purpose::check, but what that stood for
  Time first{};                                ///< the job's first instant: `at`, or `start`
  Time last{};                                 ///< its last instant
  std::vector<std::filesystem::path> files;    ///< the case file and all that it names
  std::optional<synthesis::Result> timetable;  ///< what the timetable gives, if the case has one
  std::vector<std::string> warnings;
};

/// Reads a case file, or the case.toml of a folder, and the files that it names. The grid is valid.
/// Throws InputError with every fault on a line, the gaps and bad values that the job would meet
/// among them.
[[nodiscard]] LoadedCase read_case(const std::filesystem::path& path,
                                   const ReadOptions& options = {});

}  // namespace railwatt
