#pragma once

namespace railwatt::synthesis {

/// c0 + c1 x + c2 x² + c3 x³. At constant acceleration, power is one in speed and in time.
struct Cubic {
  double c0 = 0;
  double c1 = 0;
  double c2 = 0;
  double c3 = 0;

  [[nodiscard]] double operator()(double x) const { return c0 + x * (c1 + x * (c2 + x * c3)); }

  [[nodiscard]] double slope(double x) const { return c1 + x * (2 * c2 + x * 3 * c3); }

  /// Simpson's rule, which is exact for a cubic.
  [[nodiscard]] double integral(double from, double to) const {
    const Cubic& f = *this;
    return (to - from) * (f(from) + 4 * f((from + to) / 2) + f(to)) / 6;
  }

  /// t ↦ f(start + rate · t)
  [[nodiscard]] Cubic along(double start, double rate) const {
    return {(*this)(start), slope(start) * rate, (c2 + 3 * c3 * start) * rate * rate,
            c3 * rate * rate * rate};
  }

  /// gain · f + offset
  [[nodiscard]] Cubic scaled(double gain, double offset) const {
    return {gain * c0 + offset, gain * c1, gain * c2, gain * c3};
  }
};

/// Where `f` changes sign, which it does at most once, by bisection; `to` if it does not.
template <class Function>
[[nodiscard]] double sign_change(const Function& f, double from, double to) {
  constexpr int halvings = 40;
  if (!(f(from) * f(to) < 0)) return to;
  const bool rises = f(from) < 0;
  for (int k = 0; k < halvings; ++k) {
    const double middle = (from + to) / 2;
    ((f(middle) < 0) == rises ? from : to) = middle;
  }
  return to;
}

}  // namespace railwatt::synthesis
