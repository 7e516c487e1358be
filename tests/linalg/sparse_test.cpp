#include "linalg/sparse.hpp"

#include <doctest/doctest.h>

namespace railwatt::linalg {
namespace {

using Values = std::vector<double>;

TEST_CASE("compression sorts rows, sums repeats and keeps zeros") {
  const std::vector<Triplet> entries{{1, 2, 4}, {0, 0, 1}, {0, 2, 0}, {1, 2, -1}};
  std::vector<int> places;
  const SparseMatrix a = compress(2, 3, entries, &places);
  CHECK(a.starts == std::vector{0, 1, 1, 3});
  CHECK(a.indices == std::vector{0, 0, 1});
  CHECK(a.values == Values{1, 0, 3});
  CHECK(places == std::vector{2, 0, 1, 2});
}

TEST_CASE("products add to what is there") {
  const std::vector<Triplet> entries{{0, 0, 1}, {0, 1, 2}, {1, 1, 3}};
  const SparseMatrix a = compress(2, 2, entries);
  const Values x{10, 100};
  Values plain{1, 1};
  Values transposed{1, 1};
  Values symmetric{1, 1};
  add_product(a, x, plain);
  add_transposed_product(a, x, transposed);
  add_symmetric_product(a, x, symmetric);
  CHECK(plain == Values{211, 301});
  CHECK(transposed == Values{11, 321});
  CHECK(symmetric == Values{211, 321});
}

}  // namespace
}  // namespace railwatt::linalg
