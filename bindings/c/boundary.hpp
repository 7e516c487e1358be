#pragma once

// Where C meets C++: pointers are checked on the way in, exceptions become codes on the way out.

#include <fmt/core.h>
#include <railwatt/railwatt.h>

#include <string_view>
#include <utility>

#include "model/error.hpp"
#include "model/solve/options.hpp"

namespace railwatt::c {

/// Keeps the message of the exception being handled, and gives its code.
railwatt_error report_exception() noexcept;

/// The body of every C function that can fail.
template <class Body>
railwatt_error guarded(const Body& body) noexcept {
  try {
    body();
    return RAILWATT_OK;
  } catch (...) {
    return report_exception();
  }
}

template <class... Arguments>
[[noreturn]] void refuse(fmt::format_string<Arguments...> message, Arguments&&... arguments) {
  throw InputError(fmt::format(message, std::forward<Arguments>(arguments)...));
}

template <class T>
T* not_null(T* pointer, std::string_view name) {
  if (pointer == nullptr) refuse("the argument \"{}\" is NULL", name);
  return pointer;
}

/// Refuses an index outside [0, count).
int within(int index, int count, std::string_view name);

/// Checks the settings, and takes the defaults for NULL.
[[nodiscard]] SolverOptions solver_options(const railwatt_settings* settings);

}  // namespace railwatt::c
