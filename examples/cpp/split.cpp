// Splits a load between two plants with the QP solver:
//   minimise x₀² + 2 x₁²  subject to  x₀ + x₁ = load,  x₀ ≤ 50

#include <railwatt/railwatt.h>

#include <array>
#include <iostream>
#include <limits>
#include <memory>
#include <stdexcept>

namespace {

void check(railwatt_error error) {
  if (error != RAILWATT_OK) throw std::runtime_error(railwatt_error_message());
}

using Qp = std::unique_ptr<railwatt_qp, decltype(&railwatt_qp_destroy)>;

Qp set_up() {
  const std::array starts{0, 1, 2};
  const std::array p_rows{0, 1}, a_rows{0, 0};
  const std::array p{2.0, 4.0}, a{1.0, 1.0}, upper{50.0, std::numeric_limits<double>::infinity()};
  const railwatt_qp_pattern pattern{
      2, 1, starts.data(), p_rows.data(), starts.data(), a_rows.data()};
  const railwatt_qp_values values{.p = p.data(), .a = a.data(), .upper = upper.data()};
  railwatt_settings settings = railwatt_default_settings();
  settings.tolerance = 1e-8;
  railwatt_qp* qp = nullptr;
  check(railwatt_qp_create(&pattern, &values, &settings, &qp));
  return {qp, railwatt_qp_destroy};
}

}  // namespace

int main() try {
  const Qp qp = set_up();
  std::cout.precision(4);
  for (const double load : {60.0, 90.0}) {
    const railwatt_qp_values values{.row_lower = &load, .row_upper = &load};
    railwatt_qp_solution solution;
    check(railwatt_qp_update(qp.get(), &values));
    check(railwatt_qp_solve(qp.get(), &solution));
    std::cout << railwatt_status_name(solution.status) << ": " << solution.x[0] << " + "
              << solution.x[1] << " MW at " << -solution.y[0] << " EUR/MWh\n";
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
