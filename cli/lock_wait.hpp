#pragma once

namespace railwatt::cli {

/// From now on a wait for a lock is announced, ends at an interrupt, and lasts at most the seconds
/// in RAILWATT_LOCK_TIMEOUT, if that is set. Throws InputError if they are not a number.
void set_lock_policy();

}  // namespace railwatt::cli
