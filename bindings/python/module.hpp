#pragma once

// railwatt._native: thin, and internal. The package beside it gives it its shape and its types.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <chrono>
#include <span>
#include <vector>

namespace railwatt::python {

namespace nb = nanobind;

void bind_case(nb::module_& module);
void bind_qp(nb::module_& module);

template <class T>
using Array = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
[[nodiscard]] std::span<const T> view(const Array<T>& array) {
  return {array.data(), array.size()};
}

template <class T>
[[nodiscard]] std::vector<T> copy(const Array<T>& array) {
  return {array.data(), array.data() + array.size()};
}

/// A NumPy array that takes the values over.
[[nodiscard]] nb::object to_array(std::vector<double> values);

/// Releases the GIL for its lifetime. Unlike nb::gil_scoped_release it is safe in a daemon thread
/// while Python exits.
class ReleasedGil {
 public:
  ReleasedGil();
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil();
};

using NoGil = nb::call_guard<ReleasedGil>;

template <class Work>
decltype(auto) without_gil(const Work& work) {
  const ReleasedGil released;
  return work();
}

/// Lets Python's signal handlers run during long work without the GIL. Only the thread that
/// released it may call this.
class Signals {
 public:
  /// Whether a handler has raised an exception, as that of Ctrl-C does.
  bool raised();

  /// Throws that exception on, if there is one.
  void rethrow();

 private:
  std::chrono::steady_clock::time_point next_look_;
  bool raised_ = false;
};

}  // namespace railwatt::python
