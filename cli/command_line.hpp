#pragma once

#include "cli/commands.hpp"

namespace railwatt::cli {

/// Fills `arguments` and returns the command to call, or null once help or the version has been
/// printed. Throws InputError for a wrong command line.
[[nodiscard]] Command parse_command_line(int argc, const char* const* argv, Arguments& arguments);

}  // namespace railwatt::cli
