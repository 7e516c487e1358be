#include "cli/summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/console.hpp"
#include "io/results/digest.hpp"
#include "io/results/messages.hpp"

namespace railwatt::cli {
namespace {

using results::counted;
using results::figure;

constexpr int most_sentences = 10;
constexpr std::size_t most_lines_named = 2;
constexpr std::size_t most_set_points = 40;
constexpr std::string_view label_value_unit_remark = "<><";

/// The total, and below it each part that is not zero.
std::vector<Row> cost_rows(const char* label, const CostByPart& costs) {
  std::vector<Row> rows{{label, figure(costs.total_eur()), "EUR"}};
  for (const auto& [part, eur] : results::notable_parts(costs))
    rows.push_back({fmt::format("  {}", part), figure(eur), "EUR"});
  return rows;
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

void add_network_rows(std::vector<Row>& rows, const Case& study, double loss_mwh,
                      const results::SecurityDigest& security) {
  if (study.grid.network.supplies_losses)
    rows.push_back({"Losses supplied", figure(loss_mwh), "MWh"});
  if (!security.line.empty()) {
    rows.push_back(
        {"Highest N-1 loading", fmt::format("{:.1f}", 100 * security.n1_loading), "%",
         fmt::format("line \"{}\", {}", security.line, study.time.zone.readable(security.time))});
  }
  if (const std::span all = security.splitting; !all.empty()) {
    const std::span named = all.first(std::min(all.size(), most_lines_named));
    rows.push_back({"Lines without a backup", std::to_string(all.size()), "",
                    fmt::format("the loss of {}{} splits the grid", fmt::join(named, " or "),
                                named.size() < all.size() ? " or another" : "")});
  }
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
  std::vector<Row> rows = cost_rows("Total cost", kpis.costs);
  rows.push_back(load_row(kpis.sum("motoring_mwh"), kpis.sum("unserved_mwh")));
  rows.push_back(recovery_row(recovery_of(kpis)));
  rows.push_back({"Import", figure(kpis.sum("import_mwh")), "MWh",
                  fmt::format("export {}", figure(kpis.sum("export_mwh")))});
  if (!study.grid.plants.empty()) {
    rows.push_back({"Generation", figure(kpis.sum("generation_mwh")), "MWh",
                    fmt::format("pumping {}", figure(kpis.sum("pumping_mwh")))});
  }
  if (!study.grid.batteries.empty()) {
    rows.push_back({"Battery throughput", figure(kpis.sum("battery_throughput_mwh")), "MWh",
                    fmt::format("{} stored at the start, {} at the end",
                                figure(all.battery_start_mwh), figure(all.battery_end_mwh))});
  }
  if (!study.grid.renewables.empty()) {
    rows.push_back({"Renewables curtailed", figure(kpis.sum("curtailed_mwh")), "MWh"});
  }
  add_network_rows(rows, study, kpis.sum("loss_mwh"), all.security);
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
  const results::PlanDigest expected = results::digest(study.grid, fan, plan);
  print_heading(study, fan.now, plan.stages,
                fmt::format("{}, {}, {}", counted(plan.stages, "stage"),
                            counted(plan.scenarios, "scenario"), name(outcome.status)));
  std::vector<Row> rows = cost_rows("Expected cost", outcome.objective);
  rows.push_back(load_row(expected.motoring_mwh, expected.unserved_mwh));
  rows.push_back(recovery_row(expected.total_recovery));
  add_network_rows(rows, study, expected.loss_mwh, expected.security);
  rows.push_back(solver_row(outcome.solve_seconds, outcome.iterations));
  print_table(rows, label_value_unit_remark);
  print_troubles(outcome, study.time.zone, "result.json");
}

void print_set_points(const Case& study, const Fan& fan, const Plan& plan) {
  for (const results::Trade& trade :
       results::trades_of(study.grid, std::array{first_step(fan, plan)})) {
    print(fmt::format("\nTo {} now for balance group \"{}\": {} MWh for the period from {}",
                      trade.mwh > 0 ? "buy" : "sell", trade.group, figure(std::abs(trade.mwh)),
                      study.time.zone.readable(trade.period)));
  }
  std::vector<Row> rows;
  for_each_asset(study.grid, [&]<class Kind>(const Kind& asset) {
    if constexpr (!std::is_same_v<Kind, Area>) {
      for (int k = 0; k < Kind::paper_quantities; ++k) {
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
  print_heading(study, plan.first, plan.table.rows(),
                fmt::format("day-ahead plan, {}", name(outcome.status)));
  std::vector<Row> rows = cost_rows("Planned cost", outcome.objective);
  rows.push_back(solver_row(outcome.solve_seconds, outcome.iterations));
  print_table(rows, label_value_unit_remark);
  print_troubles(outcome, study.time.zone, "");
}

}  // namespace railwatt::cli
