#pragma once

// A national feed has millions of rows, and a railway uses few of them. So a bad row only marks
// the stop, route, service, trip or shape that it belongs to. It is an error once a train needs
// that.

#include <cstdint>
#include <string>

#include "model/error.hpp"

namespace railwatt::gtfs {

/// A fault in one row, after which the rest of its file can still be read.
class RowError : public InputError {
 public:
  using InputError::InputError;
};

/// The bad rows of a feed.
struct BadRows {
  std::int64_t count = 0;
  std::string first;  ///< its message

  /// Calls `read` for one row. Returns the message of its RowError; empty without one.
  template <class Read>
  std::string attempt(const Read& read) {
    try {
      read();
      return {};
    } catch (const RowError& error) {
      if (++count == 1) first = error.what();
      return error.what();
    }
  }

  /// The same, where `fault` keeps the first message about the thing that the row belongs to.
  template <class Read>
  void attempt(std::string& fault, const Read& read) {
    std::string message = attempt(read);
    if (fault.empty()) fault = std::move(message);
  }
};

}  // namespace railwatt::gtfs
