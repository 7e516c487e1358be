#pragma once

#include <railwatt/railwatt.h>

#include <string>

namespace railwatt::test {

/// The message of a call that was refused for its input.
inline std::string refusal(railwatt_error error) {
  return error == RAILWATT_ERROR_INPUT ? railwatt_error_message() : "(not refused)";
}

}  // namespace railwatt::test

#define CHECK_REFUSED(call, words) \
  CHECK(doctest::String(railwatt::test::refusal(call).c_str()) == doctest::Contains(words))
