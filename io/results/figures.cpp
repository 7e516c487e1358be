#include "io/results/figures.hpp"

#include "io/results/digest.hpp"
#include "io/results/json.hpp"
#include "io/results/messages.hpp"

namespace railwatt::results {
namespace {

Json heading(const Provenance& origin, Status status, Time start, int stages) {
  const TimeZone& zone = origin.study.time.zone;
  Json json;
  json["format"] = result_format;
  json["name"] = origin.study.name;
  json["status"] = name(status);
  json["start"] = zone.iso(start);
  json["end"] = zone.iso(start + stages * stage_length);
  json["method"] = method_names[static_cast<int>(origin.method)];
  json["forecast"] = foresight_names[static_cast<int>(origin.foresight)];
  json["causal"] = origin.causal();
  json["overrides"] = origin.overrides;
  json["processes"] = origin.traffic.processes;
  json["rounds"] = origin.traffic.rounds;
  json["messages"] = origin.traffic.messages;
  json["bytes"] = origin.traffic.bytes;
  json["result_bytes"] = origin.traffic.result_bytes;
  return json;
}

void add_recovery(Json& json, const Recovery& recovery) {
  json["regen_available_mwh"] = recovery.available_mwh;
  json["regen_recovered_mwh"] = recovery.recovered_mwh;
  json["regen_spilled_mwh"] = recovery.spilled_mwh();
  json["regen_recovery_ratio"] = recovery.ratio() ? Json(*recovery.ratio()) : Json();
}

void add_areas(Json& json, const Grid& grid, const std::vector<Recovery>& recovery) {
  Json& areas = json["areas"] = Json::object();
  for (const Area& area : grid.areas) add_recovery(areas[area.id], recovery[area.area]);
}

/// Under the kind's plural, and then by id.
void add_item_totals(Json& json, const Grid& grid, const Kpis& kpis) {
  for_each_kind(grid, [&]<class Kind>(const std::vector<Kind>& items) {
    if (Kind::totals.empty() || (items.empty() && Kind::paper_quantities == 0)) return;
    Json& by_id = json[Kind::plural] = Json::object();
    for (const Kind& item : items) {
      for (std::size_t k = 0; k < Kind::totals.size(); ++k)
        by_id[item.id][Kind::totals[k].name] = kpis.totals[item.first_total + k];
    }
  });
}

void add_kpis(Json& json, const Grid& grid, const Kpis& kpis) {
  json["steps"] = kpis.steps;
  json["relaxed_steps"] = kpis.relaxed_steps;
  json["stopped_steps"] = kpis.stopped_steps;
  json["total_cost_eur"] = kpis.costs.total_eur();
  for (int part = 0; part < paid_part_count; ++part)
    json["costs"][cost_part_names[part]] = kpis.costs.eur[part] + 0.0;  // not -0
  json["grid_cost_eur"] = kpis.costs[CostPart::grid];
  json["plant_cost_eur"] = kpis.costs[CostPart::plant];
  json["dispatch_cost_eur"] = kpis.dispatch_cost_eur();
  for (const auto& [name, value] : kpis.sums) json[name] = value;
  add_recovery(json, recovery_of(kpis));
  add_item_totals(json, grid, kpis);
  for (const Area& area : grid.areas) {
    add_recovery(json["areas"][area.id],
                 {kpis(area, Area::regen_available), kpis(area, Area::regen_recovered)});
  }
}

void add_objective(Json& json, const CostByPart& objective) {
  json["objective_eur"] = objective.total_eur();
  for (std::size_t k = 0; k < objective.eur.size(); ++k) {
    const auto part = static_cast<CostPart>(k);
    if (part != CostPart::unserved) json[cost_key(part)] = objective[part] + 0.0;
  }
}

void add_security(Json& json, const Grid& grid, const SecurityDigest& security) {
  if (grid.security == Security::off) return;
  json["n1_loading"] = security.n1_loading;
  json["splitting_contingencies"] = security.splitting;
}

void add_troubles(Json& json, const Provenance& origin, const std::vector<Relaxation>& relaxed,
                  Time dispatched_until = {}) {
  const TimeZone& zone = origin.study.time.zone;
  json["warnings"] = origin.warnings;
  json["gave_way"] = in_plain_words(relaxed, zone, dispatched_until);
  Json& list = json["relaxed"] = Json::array();
  for (const Relaxation& relaxation : relaxed) {
    Json& entry = list.emplace_back();
    entry["constraint"] = relaxation.constraint->name;
    entry["asset"] = relaxation.id;
    entry["time"] = zone.iso(relaxation.time);
    entry["size"] = relaxation.size;
    entry["unit"] = relaxation.constraint->unit;
    entry["probability"] = relaxation.probability;
    entry["applied"] = relaxation.applied;
  }
}

}  // namespace

Json run_figures(const Provenance& origin, const Run& run) {
  const RunDigest all = digest(origin.study.grid, run);
  Json json = heading(origin, all.status, run.steps.front().time, run.kpis.steps);
  add_kpis(json, origin.study.grid, run.kpis);
  json["coverage_80"] = run.coverage_80 ? Json(*run.coverage_80) : Json();
  json["battery_start_mwh"] = all.battery_start_mwh;
  json["battery_end_mwh"] = all.battery_end_mwh;
  add_security(json, origin.study.grid, all.security);
  add_troubles(json, origin, all.relaxed, all.end);
  return json;
}

Json plan_figures(const Provenance& origin, const Fan& fan, const Plan& plan) {
  const Outcome& outcome = plan.outcome;
  Json json = heading(origin, outcome.status, fan.now, plan.stages);
  json["stages"] = plan.stages;
  json["scenarios"] = plan.scenarios;
  add_objective(json, outcome.objective);
  json["iterations"] = outcome.iterations;
  json["factorisations"] = outcome.factorisations;
  json["solve_seconds"] = outcome.solve_seconds;
  json["primal_residual"] = outcome.primal_residual;
  json["dual_residual"] = outcome.dual_residual;
  json["gap"] = outcome.gap;
  json["simultaneous_mw"] = outcome.simultaneous_mw;
  const PlanDigest expected = digest(origin.study.grid, fan, plan);
  json["motoring_mwh"] = expected.motoring_mwh;
  json["unserved_mwh"] = expected.unserved_mwh;
  json["loss_mwh"] = expected.loss_mwh;
  add_security(json, origin.study.grid, expected.security);
  add_recovery(json, expected.total_recovery);
  add_areas(json, origin.study.grid, expected.recovery);
  add_troubles(json, origin, outcome.relaxed);
  return json;
}

void write_kpis_json(ResultFolder& folder, const Provenance& origin, const Run& run) {
  write_summary(folder, "kpis.json", run_figures(origin, run));
}

void write_result_json(ResultFolder& folder, const Provenance& origin, const Fan& fan,
                       const Plan& plan) {
  write_summary(folder, "result.json", plan_figures(origin, fan, plan));
}

std::string write_result_json(ResultFolder& folder, const Provenance& origin, const Fan& fan,
                              const Plan& plan, const Kpis& kpis, int skipped_steps) {
  Json json = plan_figures(origin, fan, plan);
  json["substituted"] = origin.substituted;
  json["skipped_steps"] = skipped_steps;
  add_kpis(json["kpis"], origin.study.grid, kpis);
  return write_summary(folder, "result.json", std::move(json));
}

}  // namespace railwatt::results
