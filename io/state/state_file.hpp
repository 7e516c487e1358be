#pragma once

#include <filesystem>
#include <iosfwd>
#include <string>
#include <vector>

#include "io/state/live_state.hpp"

namespace railwatt {

/// The state in a file, or the case's own at `now` while there is no file. Values are matched by
/// id, so the case may have gained or lost items; `warnings` tells. Throws InputError for a file
/// that is damaged, of another format or of another grid.
[[nodiscard]] LiveState read_state(const std::filesystem::path& path, const Case& study, Time now,
                                   std::vector<std::string>& warnings);

/// The time of the last step as the file has it, for a caller that has not read the case yet.
[[nodiscard]] std::string read_last_instant(const std::filesystem::path& path);

/// Every number reads back bit for bit. The state must have a last step.
void write_state(std::ostream& out, const Case& study, const LiveState& live);

}  // namespace railwatt
