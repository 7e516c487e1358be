#pragma once

// A call of `step` that returns to the last step: to repeat its answer, or to take it back.

#include "cli/live/live_instant.hpp"

namespace railwatt::cli {

/// Writes the last step's results again. They may already have been applied, so the instant is not
/// decided anew. Throws InputError if its inputs have changed since.
[[nodiscard]] Exit repeat_last_step(const Arguments& arguments, Job& job, Output& output,
                                    const LiveState& live);

/// The state from which --redo dispatches the job's instant. Throws InputError if there is none.
[[nodiscard]] LiveState undo_last_step(const Arguments& arguments, Job& job, const LiveState& live);

}  // namespace railwatt::cli
