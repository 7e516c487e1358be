#include <doctest/doctest.h>

#include <cmath>
#include <numeric>
#include <random>

#include "synthesis/counts.hpp"
#include "synthesis/meter.hpp"

using namespace railwatt;
using namespace railwatt::synthesis;
using doctest::Approx;

namespace {

constexpr double joules_per_mwh = 3.6e9;

/// 110 t of inertia against  2000 + 36 v + 12.96 v²  newtons at v m/s; kappa = 1.5.
const Train unit{.mass_t = 100,
                 .rotating_mass_factor = 1.1,
                 .davis_a_kn = 2,
                 .davis_b_kn_per_kmh = 0.01,
                 .davis_c_kn_per_kmh2 = 0.001,
                 .acceleration_ms2 = 0.5,
                 .braking_ms2 = 1,
                 .efficiency = 0.8,
                 .regen_fraction = 0.5};

/// Only its auxiliaries draw power, so its energy tells the time.
const Train lamp{.acceleration_ms2 = 0.5, .braking_ms2 = 1, .auxiliary_kw = 900};

Tally tally_of(const TrainRun& run) {
  Traction traction = idle_traction(2, Time{}, 40);
  Meter meter(traction);
  meter.add(run, Time{});
  return sum_within(meter.tallies(), {0, traction.quarter_hours});
}

Tally one_leg(const Train& train, double length_m, double booked_s, double gradient = 0) {
  return tally_of(drive(train, std::vector<TrackSection>{{length_m, gradient, {{0}}}},
                        std::vector<Call>{{0, 0}, {booked_s, booked_s}}));
}

/// Motoring and braking energy in MWh by the midpoint rule.
std::pair<double, double> sampled_mwh(const Train& t, const LegProfile& profile, double gradient) {
  constexpr int samples = 4000;
  double motoring_j = 0;
  double braking_j = 0;
  for (const Phase& phase : profile.phases) {
    const double dt = phase.duration_s / samples;
    for (int k = 0; k < samples; ++k) {
      const double v = phase.speed_ms + phase.acceleration_ms2 * (k + 0.5) * dt;
      const double force_kn = t.mass_t * t.rotating_mass_factor * phase.acceleration_ms2 +
                              t.mass_t * 9.81 * gradient + t.davis_a_kn +
                              3.6 * v * (t.davis_b_kn_per_kmh + t.davis_c_kn_per_kmh2 * 3.6 * v);
      const double braking_kw = std::max(t.regen_fraction * force_kn * v, -1e3 * t.max_power_mw);
      const double wheel_kw =
          force_kn >= 0 ? force_kn * v / t.efficiency : t.efficiency * braking_kw;
      const double power_w = 1e3 * (wheel_kw + t.auxiliary_kw);
      (power_w > 0 ? motoring_j : braking_j) += std::abs(power_w) * dt;
    }
  }
  return {motoring_j / joules_per_mwh, braking_j / joules_per_mwh};
}

void check_mw(const std::vector<double>& found, const std::vector<double>& expected) {
  REQUIRE(found.size() == expected.size());
  for (std::size_t k = 0; k < found.size(); ++k)
    CHECK(found[k] == Approx(expected[k]).epsilon(1e-9));
}

}  // namespace

TEST_CASE("a leg cruises at the smaller root") {
  const LegProfile leg = fit_leg(unit, 5400, 300);  // 1.5 v² - 300 v + 5400: 20 and 180
  CHECK(leg.cruise_ms() == Approx(20));
  CHECK(leg.duration_s() == Approx(300));
  CHECK_FALSE(leg.slowed);
  CHECK(leg.time_at(100) == Approx(20));
  CHECK(leg.time_at(1400) == Approx(90));
  CHECK(leg.time_at(5350) == Approx(290));
}

TEST_CASE("too short a time gives a triangle") {
  for (const double booked_s : {59.0, 0.0, -600.0}) {
    const LegProfile leg = fit_leg(unit, 600, booked_s);  // sqrt(600 / 1.5) = 20 m/s
    CHECK(leg.cruise_ms() == Approx(20));
    CHECK(leg.duration_s() == Approx(60));
    CHECK(leg.slowed);
  }
  CHECK_FALSE(fit_leg(unit, 600, 60).slowed);
}

TEST_CASE("the speed limit lengthens a leg") {
  Train slow = unit;
  slow.max_speed_kmh = 36;
  const LegProfile leg = fit_leg(slow, 5400, 300);
  CHECK(leg.duration_s() == Approx(5400 / 10.0 + 1.5 * 10));
  CHECK(leg.slowed);
}

TEST_CASE("one leg's energy equals a calculation by hand") {
  // 400 m up to 20 m/s, 4800 m at 7904 N, 200 m to a stop. The kinetic energy is 22 MJ. While the
  // speed changes, the mean resistance over distance is 2000 + 36·20·2/3 + 12.96·400/2 = 5072 N.
  const Tally level = one_leg(unit, 5400, 300);
  CHECK(level.motoring_mwh * joules_per_mwh == Approx((22e6 + 5072 * 400 + 7904 * 4800) / 0.8));
  CHECK(level.braking_mwh * joules_per_mwh == Approx((22e6 - 5072 * 200) * 0.8 * 0.5));
  CHECK(level.train_km == Approx(5.4));

  // Down 20 per mille, gravity pulls with 19,620 N and the train brakes while it cruises.
  const Tally down = one_leg(unit, 5400, 300, -0.02);
  CHECK(down.motoring_mwh * joules_per_mwh == Approx((22e6 + (5072 - 19620) * 400) / 0.8));
  CHECK(down.braking_mwh * joules_per_mwh ==
        Approx(((19620 - 7904) * 4800 + 22e6 + (19620 - 5072) * 200) * 0.4));
}

TEST_CASE("the closed form agrees with fine sampling wherever the power changes sign") {
  std::mt19937 random(1);
  const auto draw = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int trial = 0; trial < 300; ++trial) {
    Train train = unit;
    train.acceleration_ms2 = draw(0.05, 1);
    train.braking_ms2 = draw(0.05, 1);
    train.auxiliary_kw = trial % 3 == 0 ? 0 : draw(0, 200);
    if (trial % 10 == 0) train.max_power_mw = draw(0.5, 2);
    const double length_m = draw(200, 30'000);
    const double booked_s = draw(0, 900);
    const double gradient = draw(-0.04, 0.04);
    const auto [motoring, braking] =
        sampled_mwh(train, fit_leg(train, length_m, booked_s, gradient), gradient);
    const Tally tally = one_leg(train, length_m, booked_s, gradient);
    CHECK(tally.motoring_mwh == Approx(motoring).epsilon(1e-6).scale(0.01));
    CHECK(tally.braking_mwh == Approx(braking).epsilon(1e-6).scale(0.01));
  }
}

TEST_CASE("at the power limit, kinetic energy grows in step with time") {
  // 100 t reach 1 MW at 10 m/s, after 10 s and 50 m. From there to 40 m/s they take
  // m (40² - 10²) / 2P = 75 s and m (40³ - 10³) / 3P = 2100 m. Braking takes 40 s and 800 m.
  const Train train{.mass_t = 100,
                    .acceleration_ms2 = 1,
                    .braking_ms2 = 1,
                    .max_speed_kmh = 144,
                    .max_power_mw = 1,
                    .regen_fraction = 1};
  const LegProfile fastest = fit_leg(train, 6950, 200);
  CHECK(fastest.slowed);
  CHECK(fastest.time_at(2150) == Approx(85).epsilon(1e-3));
  CHECK(fastest.duration_s() == Approx(85 + 100 + 40).epsilon(1e-3));

  // 30 m/s are reached after 50 s and 916.7 m, and given up in 30 s and 450 m.
  const double booked_s = 80 + (6950 - 916.7 - 450) / 30;
  const LegProfile on_time = fit_leg(train, 6950, booked_s);
  CHECK_FALSE(on_time.slowed);
  CHECK(on_time.cruise_ms() == Approx(30).epsilon(1e-3));
  CHECK(on_time.duration_s() == Approx(booked_s));

  // The electric brake takes 1 MW for 30 s, and all of the last 5 MJ.
  const Tally tally = one_leg(train, 6950, 200);
  CHECK(tally.motoring_mwh * joules_per_mwh == Approx(80e6));
  CHECK(tally.braking_mwh * joules_per_mwh == Approx(35e6));
  CHECK(tally.train_km == Approx(6.95));
}

TEST_CASE("a weak train climbs at its balancing speed") {
  // At 20 m/s, 7,904 N of resistance and 19,620 N of slope take 550,480 W.
  Train weak = unit;
  weak.max_power_mw = 0.55048;
  CHECK(fit_leg(weak, 50e3, 600, 0.02).cruise_ms() == Approx(20));
}

TEST_CASE("power goes to the area and quarter-hour in which the train is") {
  // Leaves at 850 s, crosses into area 1 after 90 s, stands from 1150 s to 1750 s, and leaves all
  // areas after another 90 s.
  const double border = 1400 / 5400.0;
  const TrainRun run = drive(
      lamp,
      std::vector<TrackSection>{{5400, 0, {{0, border}, {1}}}, {5400, 0, {{1, border}, {no_area}}}},
      std::vector<Call>{{0, 0}, {300, 900}, {1200, 2000}});
  const Time departure{std::chrono::seconds(850)};
  Traction traction = idle_traction(2, Time{}, 4);
  Meter(traction).add(run, departure);
  check_mw(traction.areas[0].motoring_mw, {0.05, 0.04, 0, 0});
  check_mw(traction.areas[1].motoring_mw, {0, 0.86, 0.04, 0});
  CHECK(tally_of(run).out_of_reach_mwh == Approx(0.9 * 210 / 3600));

  Traction cut = idle_traction(2, Time{stage_length}, 1);
  Meter meter(cut);
  meter.add(run, departure);
  check_mw(cut.areas[1].motoring_mw, {0.86});
  CHECK(meter.tallies()[0].trips == 0);
  CHECK(meter.tallies()[0].train_km == Approx(5.4));  // less the first 50 s, plus the next leg's
}

TEST_CASE("a late train leaves once it has arrived, and catches up") {
  // 600 m take at least 60 s.
  const std::vector<TrackSection> tracks(2, {600, 0, {{0}}});
  const std::vector<Call> calls{{0, 0}, {10, 20}, {150, 150}};
  const TrainRun run = drive(lamp, tracks, calls);
  for (std::size_t k = 1; k < run.loads.size(); ++k) {
    CHECK(run.loads[k].segment.begin_s == Approx(run.loads[k - 1].segment.end_s));
  }
  CHECK(run.arrival_s == Approx(150));
  CHECK(run.slowed_legs == 1);
  CHECK(run.worst_delay_s == Approx(50));
  CHECK(drive(lamp, tracks, calls, 45).arrival_s == Approx(60 + 45 + 60));
}

TEST_CASE("the minimum dwell comes out of the running time before the stop") {
  const std::vector<TrackSection> tracks(2, {5400, 0, {{0}}});
  const Tally dwelling =
      tally_of(drive(unit, tracks, std::vector<Call>{{}, {330, 330}, {630, 630}}, 30));
  CHECK(dwelling.motoring_mwh * joules_per_mwh ==
        Approx(2 * (22e6 + 5072 * 400 + 7904 * 4800) / 0.8));
  CHECK(dwelling.slowed_trips == 0);
}

TEST_CASE("counted trains follow the clock face") {
  // Two legs of five minutes with one between: 660 s.
  Category category{.leg_km = 5.4, .leg_minutes = 5, .legs = 2, .dwell_minutes = 1};
  AreaPower power{std::vector<double>(8), std::vector<double>(8)};
  const auto count = [&](int hour, double trains) {
    add_trains(*clock_face(lamp, category), hour, trains, power);
  };

  SUBCASE("departures run on into the next hour") {
    category.departure_minutes = {0, 55};
    count(-1, 2);
    count(0, 4);
    check_mw(power.motoring_mw, {0.36 + 1.32, 0, 0, 0.6, 0.72, 0, 0, 0});
  }
  SUBCASE("arrivals reach back into the hour before") {
    category.arrival_minutes = {1};
    count(1, 1);
    check_mw(power.motoring_mw, {0, 0, 0, 0.6, 0.06, 0, 0, 0});
  }
  SUBCASE("steady traffic without minutes is flat") {
    for (int hour = -1; hour < 2; ++hour) count(hour, 4);
    check_mw(power.motoring_mw, std::vector(8, 0.66));
  }
}

TEST_CASE("half of the counted trains climb and half descend") {
  const ClockFace face =
      *clock_face(unit, {.leg_km = 5.4, .leg_minutes = 5, .gradient_permille = 20});
  const double up_j = (22e6 + (5072 + 19620) * 400 + (7904 + 19620) * 4800) / 0.8;
  const double down_j = (22e6 + (5072 - 19620) * 400) / 0.8;
  const double sum_mw =
      std::accumulate(face.power.motoring_mw.begin(), face.power.motoring_mw.end(), 0.0);
  CHECK(sum_mw * stage_hours * joules_per_mwh == Approx((up_j + down_j) / 2));
  CHECK(tally_within(face, 0, {0, 4}).trips == Approx(1));
}
