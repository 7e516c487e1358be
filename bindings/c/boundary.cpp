#include "bindings/c/boundary.hpp"

#include <array>
#include <new>
#include <stdexcept>

namespace railwatt::c {
namespace {

/// Of fixed size, so that running out of memory can be reported too.
thread_local std::array<char, 2048> last_message{};

railwatt_error report(railwatt_error code, std::string_view message) {
  if (message.size() >= last_message.size()) {
    std::size_t end = last_message.size() - 1;
    while (end > 0 && (message[end] & 0xC0) == 0x80) --end;  // not inside a UTF-8 character
    message = message.substr(0, end);
  }
  last_message[message.copy(last_message.data(), message.size())] = '\0';
  return code;
}

}  // namespace

railwatt_error report_exception() noexcept {
  try {
    throw;
  } catch (const InputError& error) {
    return report(RAILWATT_ERROR_INPUT, error.what());
  } catch (const std::invalid_argument& error) {
    return report(RAILWATT_ERROR_INPUT, error.what());
  } catch (const std::bad_alloc&) {
    return report(RAILWATT_ERROR_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return report(RAILWATT_ERROR_INTERNAL, error.what());
  } catch (...) {
    return report(RAILWATT_ERROR_INTERNAL, "an unknown exception");
  }
}

int within(int index, int count, std::string_view name) {
  if (index < 0 || index >= count)
    refuse("there is no {} {}: there are {}, counted from 0", name, index, count);
  return index;
}

SolverOptions solver_options(const railwatt_settings* settings) {
  const railwatt_settings given = settings != nullptr ? *settings : railwatt_default_settings();
  if (given.method != RAILWATT_METHOD_AREAS && given.method != RAILWATT_METHOD_CENTRAL)
    refuse("the method must be RAILWATT_METHOD_AREAS or RAILWATT_METHOD_CENTRAL");
  SolverOptions options;
  options.method = given.method == RAILWATT_METHOD_AREAS ? Method::areas : Method::central;
  options.settings.tolerance = given.tolerance;
  options.settings.time_limit_s = given.time_limit_s;
  options.settings.max_iterations = given.max_iterations;
  options.settings.threads = given.threads;
  engine::validate(options.settings);
  return options;
}

}  // namespace railwatt::c

const char* railwatt_error_message() {
  return railwatt::c::last_message.data();
}

const char* railwatt_version() {
  return RAILWATT_VERSION;
}

const char* railwatt_status_name(railwatt_status status) {
  constexpr std::array names{"optimal", "stopped", "relaxed", "infeasible", "unbounded"};
  const auto index = static_cast<std::size_t>(status);
  return index < names.size() ? names[index] : "unknown";
}

railwatt_settings railwatt_default_settings() {
  const railwatt::engine::Settings defaults;
  return {.tolerance = defaults.tolerance,
          .time_limit_s = defaults.time_limit_s,
          .max_iterations = defaults.max_iterations,
          .threads = 1,  // the host program decides where threads start
          .method = RAILWATT_METHOD_AREAS};
}
