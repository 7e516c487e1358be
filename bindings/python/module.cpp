#include "bindings/python/module.hpp"

#include <cstring>
#include <memory>
#include <stdexcept>

#include "engine/settings.hpp"
#include "model/error.hpp"

namespace railwatt::python {
namespace {

/// Taking the GIL may mean waiting for another thread, so it is done seldom.
constexpr std::chrono::milliseconds between_looks(50);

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

bool Signals::raised() {
  const auto now = std::chrono::steady_clock::now();
  if (!raised_ && now >= next_look_) {
    const nb::gil_scoped_acquire gil;
    raised_ = PyErr_CheckSignals() != 0;
    next_look_ = now + between_looks;
  }
  return raised_;
}

void Signals::rethrow() {
  if (!std::exchange(raised_, false)) return;
  const nb::gil_scoped_acquire gil;
  throw nb::python_error();
}

}  // namespace railwatt::python

NB_MODULE(_native, module) {
  using namespace railwatt::python;
  bind_errors(module);
  bind_settings(module);
  bind_case(module);
  bind_qp(module);
}
