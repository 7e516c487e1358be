#include <doctest/doctest.h>

#include <array>
#include <cmath>

#include "tests/bindings/device.hpp"
#include "tests/bindings/refusal.hpp"

namespace railwatt::test {
namespace {

using doctest::Approx;
using QpHandle = std::unique_ptr<railwatt_qp, Destroy>;

/// minimise x₀² + 2 x₁²  subject to  x₀ + x₁ = 60
struct Split {
  std::array<int, 3> starts{0, 1, 2};
  std::array<int, 2> p_rows{0, 1};
  std::array<int, 2> a_rows{0, 0};
  std::array<double, 2> p{2, 4};
  std::array<double, 2> a{1, 1};
  double load = 60;
  railwatt_qp_pattern pattern{2, 1, starts.data(), p_rows.data(), starts.data(), a_rows.data()};
  railwatt_qp_values values{.p = p.data(), .a = a.data(), .row_lower = &load, .row_upper = &load};
  QpHandle qp;

  railwatt_error create() {
    railwatt_settings settings = railwatt_default_settings();
    settings.tolerance = 1e-9;
    railwatt_qp* created = nullptr;
    const railwatt_error error = railwatt_qp_create(&pattern, &values, &settings, &created);
    qp.reset(created);
    return error;
  }
  railwatt_qp_solution solve(const railwatt_qp_values& update = {}) const {
    railwatt_qp_solution solution{};
    check(railwatt_qp_update(qp.get(), &update));
    check(railwatt_qp_solve(qp.get(), &solution));
    return solution;
  }
};

TEST_CASE_FIXTURE(Split, "a QP is solved, updated and solved again") {
  check(create());
  railwatt_qp_solution found = solve();
  CHECK(found.status == RAILWATT_OPTIMAL);
  CHECK(found.objective == Approx(40 * 40 + 2 * 20 * 20));
  CHECK(found.y[0] == Approx(-80));

  const std::array upper{30.0, HUGE_VAL};
  found = solve({.upper = upper.data()});
  CHECK(found.x[1] == Approx(30));
  CHECK(found.z[0] == Approx(4 * 30 - 2 * 30));

  p = {6, 2};
  check(railwatt_qp_warm_start(qp.get(), std::array{10.0, 50.0}.data(), nullptr));
  CHECK(solve({.p = p.data()}).x[0] == Approx(15));
}

TEST_CASE_FIXTURE(Split, "a QP without a solution ends with a status, not an error") {
  const std::array ones{1.0, 1.0};
  SUBCASE("infeasible") {
    check(create());
    CHECK(solve({.upper = ones.data()}).status == RAILWATT_INFEASIBLE);
  }
  SUBCASE("unbounded") {
    pattern = {.variables = 2};
    values = {.q = ones.data()};
    check(create());
    CHECK(solve().status == RAILWATT_UNBOUNDED);
  }
}

TEST_CASE_FIXTURE(Split, "a faulty QP is refused") {
  SUBCASE("falling starts") {
    starts = {0, 2, 1};
    CHECK_REFUSED(create(), "p_starts");
  }
  SUBCASE("no values") {
    values.a = nullptr;
    CHECK_REFUSED(create(), "a_rows or a is NULL");
  }
  SUBCASE("a row that does not exist") {
    a_rows[1] = 1;
    CHECK(create() == RAILWATT_ERROR_INPUT);
  }
  SUBCASE("not convex") {
    p[0] = -2;
    CHECK(create() == RAILWATT_ERROR_INPUT);
  }
  SUBCASE("NaN in an update") {
    check(create());
    load = NAN;
    CHECK(railwatt_qp_update(qp.get(), &values) == RAILWATT_ERROR_INPUT);
    CHECK(solve().x[0] == Approx(40));
  }
}

}  // namespace
}  // namespace railwatt::test
