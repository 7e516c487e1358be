#include "bindings/python/module.hpp"

#include <unistd.h>

#include <cstring>
#include <memory>
#include <stdexcept>
#include <utility>

#include "engine/settings.hpp"
#include "model/error.hpp"

namespace railwatt::python {
namespace {

/// Taking the GIL may mean waiting for another thread, so it is done seldom.
constexpr std::chrono::milliseconds between_looks(50);

/// This thread's Python state, while it has released the GIL.
thread_local PyThreadState* released_state = nullptr;

void release_gil() {
  released_state = PyEval_SaveThread();
}

/// While Python exits, versions before 3.14 end a daemon thread that asks for the GIL by unwinding
/// its stack, which aborts the process in C++ code. Here it waits for the exit, as in later ones.
void take_gil() {
  try {
    PyEval_RestoreThread(std::exchange(released_state, nullptr));
  } catch (...) {
    for (;;) ::pause();
  }
}

/// Holds the GIL for its lifetime, whether or not it had been released.
class HeldGil {
 public:
  HeldGil() {
    if (was_released_) take_gil();
  }
  HeldGil(const HeldGil&) = delete;
  HeldGil& operator=(const HeldGil&) = delete;
  ~HeldGil() {
    if (was_released_) release_gil();
  }

 private:
  bool was_released_ = released_state != nullptr;
};

void translate(const std::exception_ptr& thrown, void* input_error) {
  const auto raise = [&](const char* message) {
    // A message may quote bytes of a file that are not UTF-8.
    const nb::object text =
        nb::steal(PyUnicode_DecodeUTF8(message, std::strlen(message), "replace"));
    PyErr_SetObject(static_cast<PyObject*>(input_error), text.ptr());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise(error.what());
  } catch (const std::invalid_argument& error) {
    raise(error.what());
  }
}

void bind_errors(nb::module_& module) {
  PyObject* input_error =
      PyErr_NewExceptionWithDoc("railwatt.InputError", "A fault in a case, a file or an argument.",
                                PyExc_ValueError, nullptr);
  module.attr("InputError") = nb::handle(input_error);
  nb::register_exception_translator(translate, input_error);
}

void bind_settings(nb::module_& module) {
  using engine::Settings;
  nb::class_<Settings>(module, "Settings")
      .def(nb::init<>())
      .def_rw("tolerance", &Settings::tolerance)
      .def_rw("max_iterations", &Settings::max_iterations)
      .def_rw("time_limit", &Settings::time_limit_s)
      .def_rw("threads", &Settings::threads);
}

}  // namespace

nb::object to_array(std::vector<double> values) {
  using Values = std::vector<double>;
  auto owned = std::make_unique<Values>(std::move(values));
  const nb::capsule owner(owned.get(), [](void* p) noexcept { delete static_cast<Values*>(p); });
  Values& kept = *owned.release();
  return nb::ndarray<nb::numpy, double>(kept.data(), {kept.size()}, owner).cast();
}

ReleasedGil::ReleasedGil() {
  release_gil();
}

ReleasedGil::~ReleasedGil() {
  take_gil();
}

bool Signals::raised() {
  const auto now = std::chrono::steady_clock::now();
  if (!raised_ && now >= next_look_) {
    const HeldGil gil;
    raised_ = PyErr_CheckSignals() != 0;
    next_look_ = now + between_looks;
  }
  return raised_;
}

void Signals::rethrow() {
  if (!std::exchange(raised_, false)) return;
  const HeldGil gil;
  throw nb::python_error();
}

}  // namespace railwatt::python

NB_MODULE(_native, module) {
  using namespace railwatt::python;
  nb::set_leak_warnings(false);  // a daemon thread holds its objects to the end
  bind_errors(module);
  bind_settings(module);
  bind_case(module);
  bind_qp(module);
}
