#pragma once

namespace railwatt::cli {

/// From now on Ctrl-C, SIGTERM and SIGHUP end the process at once, with a message and exit code 1.
/// That is safe for as long as a command has put nothing on the disk.
void catch_interrupts();

/// From now on they are only noted, so that drafts can be cleared away or committed as a whole.
void defer_interrupts();

[[nodiscard]] bool was_interrupted();
void throw_if_interrupted();

}  // namespace railwatt::cli
