#include "io/results/tables.hpp"

#include <algorithm>

#include "io/csv/csv_writer.hpp"
#include "io/results/digest.hpp"

namespace railwatt::results {
namespace {

void end_header(CsvWriter& csv, const Provenance& origin) {
  if (!origin.causal()) csv.text("forecast");
  csv.end_row();
}

void end_row(CsvWriter& csv, const Provenance& origin) {
  if (!origin.causal()) csv.text("perfect (not causal)");
  csv.end_row();
}

}  // namespace

void write_plan_csv(std::ostream& out, const Case& study, const Fan& fan, const Plan& plan) {
  const std::vector<int> columns = result_columns(study.grid);
  CsvWriter csv(out);
  csv.text("scenario").text("time");
  for (const int q : columns) csv.text(study.grid.quantity_names[q]);
  csv.end_row();
  for (int m = 0; m < plan.scenarios; ++m) {
    for (int t = 0; t < plan.stages; ++t) {
      csv.text(fan.names[m]).text(study.time.zone.iso(fan.time(t)));
      for (const int q : columns) csv.number(plan(q, t, m));
      csv.end_row();
    }
  }
}

void write_scenarios_csv(std::ostream& out, const Case& study, const Fan& fan) {
  const TimeZone& zone = study.time.zone;
  std::vector<InputId> columns;
  for (int k = 0; k < std::ssize(study.grid.inputs); ++k) {
    if (study.grid.inputs[k].uncertain) columns.push_back({k});
  }
  CsvWriter csv(out);
  csv.text("issued").text("scenario").text("probability").text("time");
  for (const InputId id : columns) csv.text(study.grid[id].name);
  csv.end_row();
  for (int m = 0; m < fan.scenarios(); ++m) {
    for (int t = 0; t < fan.stages(); ++t) {
      csv.text(zone.iso(fan.now)).text(fan.names[m]).number(fan.probabilities[m]);
      csv.text(zone.iso(fan.time(t)));
      for (const InputId id : columns) csv.number(fan(id, t, m));
      csv.end_row();
    }
  }
}

void write_dispatch_csv(std::ostream& out, const Provenance& origin, std::span<const Step> steps) {
  const std::vector<int> columns = result_columns(origin.study.grid);
  CsvWriter csv(out);
  csv.text("time");
  for (const int q : columns) csv.text(origin.study.grid.quantity_names[q]);
  end_header(csv, origin);
  for (const Step& step : steps) {
    csv.text(origin.study.time.zone.iso(step.time));
    for (const int q : columns) csv.number(step.applied[q]);
    end_row(csv, origin);
  }
}

void write_steps_csv(std::ostream& out, const Provenance& origin, std::span<const Step> steps) {
  CsvWriter csv(out);
  for (const char* column :
       {"time", "status", "objective_eur", "iterations", "solve_seconds", "factorisations",
        "primal_residual", "dual_residual", "gap", "relaxed_applied", "relaxed_foreseen"}) {
    csv.text(column);
  }
  end_header(csv, origin);
  for (const Step& step : steps) {
    const Outcome& outcome = step.outcome;
    const auto applied = std::ranges::count_if(outcome.relaxed, &Relaxation::applied);
    csv.text(origin.study.time.zone.iso(step.time)).text(name(outcome.status));
    csv.number(outcome.objective.total_eur()).integer(outcome.iterations);
    csv.number(outcome.solve_seconds).integer(outcome.factorisations);
    csv.number(outcome.primal_residual).number(outcome.dual_residual).number(outcome.gap);
    csv.integer(applied).integer(std::ssize(outcome.relaxed) - applied);
    end_row(csv, origin);
  }
}

void write_trades_csv(ResultFolder& folder, const Case& study, std::span<const Step> steps) {
  const auto may_trade = [](const BalanceGroup& group) { return bool(group.trading_cost); };
  if (std::ranges::none_of(study.grid.balance_groups, may_trade)) return;
  folder.write("trades.csv", [&](std::ostream& out) {
    const TimeZone& zone = study.time.zone;
    CsvWriter csv(out);
    csv.text("time").text("group").text("period").text("mwh").end_row();
    for (const Trade& trade : trades_of(study.grid, steps)) {
      csv.text(zone.iso(trade.time)).text(trade.group).text(zone.iso(trade.period));
      csv.number(trade.mwh).end_row();
    }
  });
}

void write_day_ahead_csv(std::ostream& out, const DayAhead& plan, const TimeZone& zone) {
  CsvWriter csv(out);
  csv.text("time");
  for (const DayAheadTable::Column& column : plan.table.columns()) csv.text(column.name);
  csv.end_row();
  for (int row = 0; row < plan.table.rows(); ++row) {
    csv.text(zone.iso(plan.time(row)));
    for (const DayAheadTable::Column& column : plan.table.columns()) csv.number(column.values[row]);
    csv.end_row();
  }
}

}  // namespace railwatt::results
