#pragma once

#include <stdexcept>

namespace railwatt {

/// A fault in what the user gave. The message says where, what and what to do; several faults
/// stand on a line each.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace railwatt
