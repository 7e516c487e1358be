#include "cli/summary.hpp"

#include <algorithm>

#include "cli/console.hpp"
#include "io/results/digest.hpp"
#include "io/results/messages.hpp"

namespace railwatt::cli {
namespace {

using results::counted;
using results::figure;

constexpr int most_sentences = 10;
constexpr std::size_t most_set_points = 40;
constexpr std::string_view label_value_unit_remark = "<><";

Row cost_row(const char* label, double total_eur, double grid_eur, double plant_eur) {
  std::string parts = fmt::format("public grid {}, plants {}", figure(grid_eur), figure(plant_eur));
  if (const std::string other = figure(total_eur - grid_eur - plant_eur); other != "0") {
    parts += ", other " + other;
  }
  return {label, figure(total_eur), "EUR", parts};
}

Row load_row(double motoring_mwh, double unserved_mwh) {
  const std::string lack = figure(unserved_mwh);
  return {"Train load", figure(motoring_mwh), "MWh",
          lack == "0" ? "all supplied" : lack + " MWh NOT supplied"};
}

Row recovery_row(const Recovery& recovery) {
  const std::string share = recovery.ratio()
                                ? fmt::format("{:.1f} % of {} MWh", 100 * *recovery.ratio(),
                                              figure(recovery.available_mwh))
                                : "no train braked";
  return {"Braking energy recovered", figure(recovery.recovered_mwh), "MWh", share};
}

Row solver_row(double seconds, long iterations) {
  return {"Solver", fmt::format("{:.2f}", seconds), "s", counted(iterations, "iteration")};
}

/// `complete_in` names the file with the whole list; without one, all of it is printed.
void print_what_gave_way(const std::vector<std::string>& sentences, std::string_view complete_in) {
  if (sentences.empty()) return;
  const long all = std::ssize(sentences);
  const long shown = complete_in.empty() ? all : std::min<long>(all, most_sentences);
  print("\nNot every constraint could be met. What gave way:");
  for (long k = 0; k < shown; ++k) print("  " + sentences[k]);
  if (shown < all) print(fmt::format("  and {} more, listed in {}", all - shown, complete_in));
}

void print_troubles(const Outcome& outcome, const TimeZone& zone, std::string_view complete_in) {
  print_what_gave_way(results::in_plain_words(outcome.relaxed, zone), complete_in);
  if (outcome.status != Status::stopped) return;
  print(fmt::format(
      "\nA limit stopped the solver, so the plan is not optimal and may miss constraints by {:.2g} "
      "MW or MWh.\nRaise --max-iterations or --time-limit.",
      outcome.primal_residual));
}

std::string statuses(const Kpis& kpis) {
  std::string text = counted(kpis.steps, "step");
  if (kpis.relaxed_steps > 0) text += fmt::format(", {} relaxed", kpis.relaxed_steps);
  if (kpis.stopped_steps > 0) text += fmt::format(", {} stopped", kpis.stopped_steps);
  return kpis.relaxed_steps + kpis.stopped_steps > 0 ? text : text + ", all optimal";
}

}  // namespace

void print_heading(const Case& study, Time start, int stages, const std::string& remark) {
  const TimeZone& zone = study.time.zone;
  if (!study.name.empty()) print(study.name);
  print(fmt::format("{} to {} ({}): {}\n", zone.readable(start),
                    zone.readable(start + stages * stage_length), zone.name, remark));
}

void print_run(const results::Provenance& origin, const Run& run) {
  const Case& study = origin.study;
  const Kpis& kpis = run.kpis;
  const results::RunDigest all = results::digest(study.grid, run);
  print_heading(study, study.time.start, kpis.steps, statuses(kpis));
  std::vector<Row> rows{
      cost_row("Dispatch cost", kpis.dispatch_cost_eur(), kpis.grid_cost_eur, kpis.plant_cost_eur),
      load_row(kpis.motoring_mwh, kpis.unserved_mwh),
      recovery_row(kpis.total_recovery()),
      {"Import", figure(kpis.import_mwh), "MWh", fmt::format("export {}", figure(kpis.export_mwh))},
  };
  if (!study.grid.batteries.empty()) {
    rows.push_back({"Battery throughput", figure(kpis.battery_throughput_mwh), "MWh",
                    fmt::format("{} stored at the start, {} at the end",
                                figure(all.battery_start_mwh), figure(all.battery_end_mwh))});
  }
  if (!study.grid.renewables.empty()) {
    rows.push_back({"Renewables curtailed", figure(kpis.curtailed_mwh), "MWh"});
  }
  rows.push_back(solver_row(all.solve_seconds, all.iterations));
  print_table(rows, label_value_unit_remark);
  print_what_gave_way(results::in_plain_words(all.relaxed, study.time.zone, all.end), "kpis.json");
  if (kpis.stopped_steps > 0) {
    print(fmt::format(
        "\nA limit stopped the solver in {}. That dispatch is balanced and within limits, but not "
        "optimal.\nRaise --max-iterations or --time-limit.",
        counted(kpis.stopped_steps, "step")));
  }
  if (!origin.causal()) print("\nNot causal: a perfect forecast reads future measurements.");
}

void print_plan(const Case& study, const Fan& fan, const Plan& plan) {
  const Outcome& outcome = plan.outcome;
  const Objective& cost = outcome.objective;
  const results::PlanDigest expected = results::digest(study.grid, fan, plan);
  print_heading(study, fan.now, plan.stages,
                fmt::format("{}, {}, {}", counted(plan.stages, "stage"),
                            counted(plan.scenarios, "scenario"), name(outcome.status)));
  print_table({cost_row("Expected cost", cost.total_eur(), cost.grid_eur, cost.plant_eur),
               load_row(expected.motoring_mwh, expected.unserved_mwh),
               recovery_row(expected.total_recovery),
               solver_row(outcome.solve_seconds, outcome.iterations)},
              label_value_unit_remark);
  print_troubles(outcome, study.time.zone, "result.json");
}

void print_set_points(const Case& study, const Fan& fan, const Plan& plan) {
  std::vector<Row> rows;
  for_each_asset(study.grid, [&]<class Kind>(const Kind& asset) {
    if constexpr (!std::is_same_v<Kind, Area>) {
      for (int k = 0; k < std::ssize(Kind::quantities); ++k) {
        const int quantity = asset.first_quantity + k;
        rows.push_back({study.grid.quantity_names[quantity], figure(plan(quantity, 0, 0))});
      }
    }
  });
  if (rows.empty() || rows.size() > most_set_points) return;
  print(fmt::format("\nTo apply from {}:", study.time.zone.readable(fan.now)));
  print_table(rows, "<>");
}

void print_day_ahead(const Case& study, const DayAhead& plan) {
  const Outcome& outcome = plan.outcome;
  const Objective& cost = outcome.objective;
  print_heading(study, plan.first, plan.rows,
                fmt::format("day-ahead plan, {}", name(outcome.status)));
  print_table({cost_row("Planned cost", cost.total_eur(), cost.grid_eur, cost.plant_eur),
               solver_row(outcome.solve_seconds, outcome.iterations)},
              label_value_unit_remark);
  print_troubles(outcome, study.time.zone, "");
}

}  // namespace railwatt::cli
