#include "model/scenarios/replay.hpp"

#include <doctest/doctest.h>

#include <set>

namespace railwatt::forecast {
namespace {

/// The later stages of a scenario that replays the start of `errors`, with a persistence of a half.
std::vector<double> replayed(const std::vector<double>& errors,
                             const std::vector<double>& forecast_mw) {
  Grid grid;
  const InputId id = add<Area>(grid, "a").motoring_mw;
  Fan fan(grid, static_cast<int>(forecast_mw.size()) + 1, 2);
  const auto forecast = [&](int stage) { return forecast_mw[stage - 1]; };
  Replay{errors, 0.5, 0, forecast}.fill(fan, id, 1, static_cast<int>(errors.size()) - 1);
  std::vector<double> values;
  for (int t = 1; t < fan.stages(); ++t) values.push_back(fan(id, t, 1));
  return values;
}

TEST_CASE("persistence is the slope of each error against the one before") {
  CHECK(persistence(std::vector<double>{116, 108, 104, unknown, 132, 116}, 0.7) ==
        doctest::Approx(0.5));
  CHECK(persistence(std::vector<double>{1, -1, 1, -1}, 0.7) == 0);
  CHECK(persistence(std::vector<double>{1, 2, 4, 8}, 0.7) == 1);
  CHECK(persistence(std::vector<double>{0.1, 0.1, 0.1, 5}, 0.7) == 0.7);
  CHECK(persistence(std::vector<double>{unknown}, 0.7) == 0.7);
}

TEST_CASE("a replay is the past stretch plus what remains of the difference at its start") {
  // The stretch starts from 4, and the present error is 12: 8 more, of which 4, 2 and 1 remain.
  CHECK(replayed({4, 10, -2, 0, 12}, {100, 100, 100}) == std::vector<double>{114, 100, 101});
  // Nothing is new in a gap, nor just after it.
  CHECK(replayed({4, unknown, -2, 0, 12}, {100, 100, 100}) == std::vector<double>{106, 103, 102.5});
  // No power is negative, and none flows where neither the forecast nor the past has any.
  CHECK(replayed({4, -50, -2, 0, 12}, {20, 20, 0}) == std::vector<double>{0, 20, 0});
}

TEST_CASE("stretches differ, lie wholly in the past, and begin with the same time of each day") {
  const int depth = 28 * stages_per_day;
  for (const int length : {16, 200}) {
    const Stretches stretches(depth, length, 5);
    std::set<int> lags;
    for (int k = 0; k < stretches.candidates(); ++k) {
      const int lag = stretches.lag(k);
      if (lag == 0) continue;
      REQUIRE((lag >= length && lag <= depth && lags.insert(lag).second));
      REQUIRE((lag % stages_per_day == 0) == (k < 28));
    }
    // 25 a day, less 12 before the record. Of the last two days, only lags 200 to 204 suit 200.
    CHECK(lags.size() == (length == 16 ? 688 : 688 - 2 * 25 + 5));
  }
}

}  // namespace
}  // namespace railwatt::forecast
