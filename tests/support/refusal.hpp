#pragma once

#include <doctest/doctest.h>

#include <string>
#include <string_view>

#include "model/error.hpp"

namespace railwatt::test {

/// The message of the InputError that `action` throws, or "accepted".
template <class Action>
std::string refusal(const Action& action) {
  try {
    static_cast<void>(action());
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline void check_holds(const std::string& message, const std::string& part) {
  CHECK_MESSAGE(message.find(part) != std::string::npos, "«", part, "» is not in «", message, "»");
}

}  // namespace railwatt::test
