#pragma once

namespace railwatt::cli {

/// The whole program, with the arguments and the result of main(). It never throws.
/// It takes over the process's handling of SIGINT, SIGTERM and SIGHUP.
[[nodiscard]] int run_program(int argc, const char* const* argv);

}  // namespace railwatt::cli
