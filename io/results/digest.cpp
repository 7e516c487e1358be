#include "io/results/digest.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace railwatt::results {
namespace {

void keep_one_of_each(std::vector<Relaxation>& relaxed) {
  const auto place = [](const Relaxation& r) {
    return std::tuple(r.time, r.constraint->order(), r.id);
  };
  std::ranges::sort(relaxed, {}, [&](const Relaxation& r) {
    return std::tuple(place(r), !r.applied, -std::abs(r.size), -r.probability);
  });
  relaxed.erase(std::ranges::unique(relaxed, {}, place).begin(), relaxed.end());
}

void keep_highest(SecurityDigest& all, const Line& line, Time time, double n1_loading) {
  if (n1_loading <= all.n1_loading) return;
  all.n1_loading = n1_loading;
  all.line = line.id;
  all.time = time;
}

SecurityDigest security_of(const Grid& grid, const Run& run) {
  SecurityDigest all;
  for (std::size_t k = 0; k < grid.lines.size() && grid.security != Security::off; ++k) {
    const Line& line = grid.lines[k];
    for (const Step& step : run.steps)
      keep_highest(all, line, step.time, step.applied[line.first_quantity + Line::n1_loading]);
    const auto splits = [&](const Step& step) { return step.outcome.splitting_stages[k] == 0; };
    if (std::ranges::any_of(run.steps, splits)) all.splitting.push_back(line.id);
  }
  return all;
}

SecurityDigest security_of(const Grid& grid, const Fan& fan, const Plan& plan) {
  SecurityDigest all;
  for (std::size_t k = 0; k < grid.lines.size() && grid.security != Security::off; ++k) {
    const Line& line = grid.lines[k];
    for (int t = 0; t < plan.stages; ++t) {
      keep_highest(all, line, fan.time(t),
                   std::ranges::max(plan.slice(line.first_quantity + Line::n1_loading, t, t + 1)));
    }
    if (plan.outcome.splitting_stages[k] != Outcome::never) all.splitting.push_back(line.id);
  }
  return all;
}

double expected_loss_mwh(const Grid& grid, const Fan& fan, const Plan& plan) {
  double mwh = 0;
  for (int t = 0; t < plan.stages; ++t) {
    for (int m = 0; m < plan.scenarios; ++m) {
      const double hours = stage_hours * fan.probabilities[m];
      for (const Line& line : grid.lines) mwh += hours * plan(line, Line::loss, t, m);
      for (const Converter& converter : grid.converters)
        mwh += hours * plan(converter, Converter::loss, t, m);
    }
  }
  return mwh;
}

}  // namespace

RunDigest digest(const Grid& grid, const Run& run) {
  RunDigest all{.security = security_of(grid, run), .end = run.steps.back().time + stage_length};
  for (const Step& step : run.steps) {
    const Outcome& outcome = step.outcome;
    all.status = std::max(all.status, outcome.status);
    all.iterations += outcome.iterations;
    all.solve_seconds += outcome.solve_seconds;
    all.relaxed.insert(all.relaxed.end(), outcome.relaxed.begin(), outcome.relaxed.end());
  }
  keep_one_of_each(all.relaxed);
  for (const Battery& battery : grid.batteries) {
    all.battery_start_mwh += battery.initial_mwh;
    all.battery_end_mwh += run.steps.back().applied[battery.first_quantity + Battery::energy];
  }
  return all;
}

std::vector<Trade> trades_of(const Grid& grid, std::span<const Step> steps) {
  std::vector<Trade> trades;
  for (const Step& step : steps) {
    for (const BalanceGroup& group : grid.balance_groups) {
      const double mwh = step.applied[group.first_quantity + BalanceGroup::trade];
      if (mwh == 0) continue;
      const int k = closing_period(grid.market, step.time);
      const int begin = settlement_period(grid.market, step.time, 1, k).begin;
      trades.push_back({step.time, group.id, step.time + begin * stage_length, mwh});
    }
  }
  return trades;
}

PlanDigest digest(const Grid& grid, const Fan& fan, const Plan& plan) {
  PlanDigest all{.loss_mwh = expected_loss_mwh(grid, fan, plan),
                 .security = security_of(grid, fan, plan)};
  for (const Area& area : grid.areas) {
    Recovery& recovery = all.recovery.emplace_back();
    for (int t = 0; t < plan.stages; ++t) {
      for (int m = 0; m < plan.scenarios; ++m) {
        const double hours = stage_hours * fan.probabilities[m];
        all.motoring_mwh += hours * fan(area.motoring_mw, t, m);
        all.unserved_mwh += hours * std::max(plan(area, Area::unserved, t, m), 0.0);
        recovery.available_mwh += hours * fan(area.braking_mw, t, m);
        recovery.recovered_mwh += hours * plan(area, Area::regen, t, m);
      }
    }
    all.total_recovery.available_mwh += recovery.available_mwh;
    all.total_recovery.recovered_mwh += recovery.recovered_mwh;
  }
  return all;
}

}  // namespace railwatt::results
