// What the paper and the controller's interface claim of every grid, tried on seeded ones.

#include <random>

#include "model/control/kpis.hpp"
#include "tests/model/workbench.hpp"

namespace railwatt::test {
namespace {

/// A ring with a chord, and every kind of asset.
class Ring : public Workbench {
 public:
  Ring(int areas, int seed) : random_(seed) {
    grid.network.loss_price = 80;
    grid.costs.peak_price = 30;
    for (int k = 0; k < areas; ++k) give(area(draw(20, 60)), "braking_mw", draw(0, 40));
    for (int k = 0; k < areas; ++k) {
      line(k, (k + 1) % areas, 70, draw(500, 3000)[0]).resistance_ohm = 4;
      if (k % 2 == 1) continue;
      Converter& link = converter(k, 150, draw(-20, 120));
      link.ramp_mw = 60;
      give(link, "peak_target_mw", {70});
    }
    line(0, areas / 2, 15);
    battery(1, 20, 20, 10).charge_efficiency = 0.9;
    give(add<Plant>(grid, "hydro", 1), "generation_max_mw", draw(0, 30));
    give(add<Renewable>(grid, "sun", 2), "available_mw", draw(0, 30));
  }

  [[nodiscard]] Fan scattered_fan(int stages, int scenarios, int step = 0) {
    Fan made = fan(stages, scenarios, step);
    for (const Area& trains : grid.areas) {
      for (int m = 0; m < scenarios; ++m) {
        const Values loads = draw(20, 60);
        for (int t = 1; t < stages; ++t) made.set(trains.motoring_mw, t, m, loads[t]);
      }
    }
    return made;
  }

  void check_network(const Fan& fan, const Plan& plan, int t, int m, double accuracy) const {
    Values net(grid.areas.size());
    for (const Area& a : grid.areas) {
      net[a.area] =
          plan(a, Area::regen, t, m) + plan(a, Area::unserved, t, m) - fan(a.motoring_mw, t, m);
    }
    for (const Converter& c : grid.converters) net[c.area] += plan(c, Converter::power, t, m);
    const Battery& store = grid.batteries[0];
    net[1] += plan(store, Battery::discharge, t, m) - plan(store, Battery::charge, t, m) +
              plan(grid.plants[0], Plant::generation, t, m);
    net[2] += plan(grid.renewables[0], Renewable::power, t, m);
    for (const Line& l : grid.lines) {
      const double flow = plan(l, Line::flow, t, m);
      const double drop =
          plan(grid.areas[l.from], Area::angle, t, m) - plan(grid.areas[l.to], Area::angle, t, m);
      CHECK(std::abs(flow) <= fan(l.limit_mw, t, m));
      CHECK(std::abs(flow - l.susceptance(grid.network) * drop) <= accuracy);
      net[l.from] -= flow;
      net[l.to] += flow;
    }
    for (const double mismatch : net) CHECK(std::abs(mismatch) <= accuracy);
  }

 private:
  Values draw(double low, double high) {
    Values values(16);
    for (double& value : values) value = std::uniform_real_distribution(low, high)(random_);
    return values;
  }

  std::mt19937 random_;
};

TEST_CASE("areas that agree on their lines reach the optimum of the whole network") {
  for (int seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    Ring ring(4 + seed, seed);
    ring.grid.costs.regularization = seed % 3 == 2 ? 1e-3 : 0;
    const Fan fan = ring.scattered_fan(4, 1 + seed);
    const Plan areas = ring.solve(fan, {.zones = seed % 2 == 0 ? 3 : limits::areas});
    const Plan central = ring.solve(fan, {Method::central, {.tolerance = 1e-7}});
    REQUIRE(areas.outcome.status == Status::optimal);
    REQUIRE(central.outcome.status == Status::optimal);
    CHECK(areas.outcome.objective.total_eur() ==
          doctest::Approx(central.outcome.objective.total_eur()).epsilon(1e-4));
    for (int t = 0; t < 4; ++t) {
      for (int m = 0; m <= seed; ++m) ring.check_network(fan, areas, t, m, 0.01);
    }
  }
}

TEST_CASE("areas are not misled by lines a thousand times shorter or longer than the rest") {
  for (int seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    Ring ring(8, seed);
    for (int k = seed % 3; k < 9; k += 3) {
      *ring.grid.lines[k].susceptance_mw_per_rad *= seed == 5 ? 1e-3 : 1e3;
    }
    for (const Line& line : ring.grid.lines)
      ring.grid[line.limit_mw].series = Series::constant(300);
    const Fan fan = ring.scattered_fan(4, 2);
    const Plan areas = ring.solve(fan, {.zones = limits::areas});
    const Plan central = ring.solve(fan, {Method::central, {.tolerance = 1e-7}});
    CHECK(areas.outcome.status == Status::optimal);
    CHECK(areas.outcome.objective.total_eur() ==
          doctest::Approx(central.outcome.objective.total_eur()).epsilon(1e-4));
  }
}

TEST_CASE("a step that is stopped at any point can be applied") {
  for (const int limit : {1, 5, 20, 60}) {
    CAPTURE(limit);
    Ring ring(6, limit);
    Controller controller(ring.grid, 4, 3, {.settings = {.max_iterations = limit}});
    State state = initial_state(ring.grid);
    for (int step = 0; step < 3; ++step) {
      const Fan fan = ring.scattered_fan(4, 3, step);
      const Plan& plan = controller.step(fan, state);
      CHECK(plan.outcome.status == Status::stopped);
      CHECK(plan.outcome.iterations == limit);
      CHECK(plan.outcome.relaxed.empty());
      ring.check_network(fan, plan, 0, 0, 1e-3);
    }
  }
}

TEST_CASE("the plan is the same to the last bit on any number of threads") {
  Ring ring(10, 1);
  const Fan fan = ring.scattered_fan(8, 17);
  for (const int zones : {1, 3, 10}) {
    const auto values = [&](int threads) {
      return ring
          .solve(fan, {.settings = {.max_iterations = 100, .threads = threads}, .zones = zones})
          .values;
    };
    CHECK(values(1) == values(3));
  }
}

TEST_CASE("a new controller continues from a saved warm start, and ignores a spoilt one") {
  Ring ring(5, 2);
  State state = initial_state(ring.grid);
  Controller first(ring.grid, 4, 3);
  first.step(ring.scattered_fan(4, 3), state);
  Values saved(first.warm_start_size());
  first.save_warm_start(saved);
  const Fan next = ring.scattered_fan(4, 3, 1);
  const auto continued = [&](const Values& warm_start) {
    Controller second(ring.grid, 4, 3);
    second.restore_warm_start(warm_start);
    return second.solve(next, state).values;
  };
  CHECK(continued(saved) == first.solve(next, state).values);
  CHECK(continued(saved) != continued({}));
  saved.back() = unknown;
  CHECK(continued(saved) == continued({}));
}

TEST_CASE("the KPIs keep the paper's identities and the energy balance at every step") {
  Ring ring(5, 3);
  Controller controller(ring.grid, 4, 2);
  State state = initial_state(ring.grid);
  Kpis kpis(ring.grid);
  double offered_mwh = 0;
  double others_mwh = 0;
  for (int step = 0; step < 8; ++step) {
    const Fan fan = ring.scattered_fan(4, 2, step);
    const State before = state;
    const Plan& plan = controller.step(fan, state);
    const Kpis earlier = kpis;
    kpis.add({ring.grid, fan, before}, plan);

    for (const Area& area : ring.grid.areas) offered_mwh += fan(area.braking_mw, 0) / 4;
    others_mwh += (plan(ring.grid.plants[0], Plant::generation, 0, 0) +
                   fan(ring.grid.renewables[0].available_mw, 0) +
                   plan(ring.grid.batteries[0], Battery::discharge, 0, 0) -
                   plan(ring.grid.batteries[0], Battery::charge, 0, 0)) /
                  4;
    const Recovery all = recovery_of(kpis);
    CHECK(all.recovered_mwh + all.spilled_mwh() == doctest::Approx(offered_mwh));
    CHECK(*all.ratio() >= 0);
    CHECK(*all.ratio() <= 1);
    for (const Converter& link : ring.grid.converters)
      CHECK(earlier(link, Converter::peak_import) <= kpis(link, Converter::peak_import));
    for (const Line& line : ring.grid.lines) CHECK(kpis(line, Line::utilisation) <= 1);
    CHECK(kpis.sum("import_mwh") + all.recovered_mwh + others_mwh - kpis.sum("curtailed_mwh") ==
          doctest::Approx(kpis.sum("motoring_mwh")).epsilon(3e-4));
  }
}

}  // namespace
}  // namespace railwatt::test
