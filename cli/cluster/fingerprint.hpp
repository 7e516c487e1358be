#pragma once

#include <cstdint>

#include "cli/commands.hpp"
#include "io/case/read_case.hpp"

namespace railwatt::cli {

/// A hash of all that the processes of a job must have in common, wherever their files lie.
[[nodiscard]] std::uint64_t fingerprint(const LoadedCase& loaded, const Arguments& arguments);

/// Of the grid and of every value that one instant's problem reads.
[[nodiscard]] std::uint64_t fingerprint(const Grid& grid, const Fan& fan);

}  // namespace railwatt::cli
