#include "cli/report/formulas.hpp"
#include "cli/report/page.hpp"
#include "cli/report/page_data.hpp"
#include "cli/report/panels.hpp"
#include "cli/report/report.hpp"
#include "io/results/figures.hpp"
#include "io/results/messages.hpp"

namespace railwatt::cli {
namespace {

using results::Json;

Json supply(const TimeSeries& series, const Grid& grid) {
  const auto sum = [&](const auto& items, auto what) {
    return series.curve(total(series, items, what));
  };
  Json json;
  json["motoring"] = sum(grid.areas, &Area::motoring_mw);
  json["regen"] = sum(grid.areas, Area::regen);
  json["unserved"] = sum(grid.areas, Area::unserved);
  json["import"] = series.curve(exchange(series, grid, 1));
  json["export"] = series.curve(exchange(series, grid, -1));
  json["generation"] = sum(grid.plants, Plant::generation);
  json["pumping"] = sum(grid.plants, Plant::pumping);
  json["discharge"] = sum(grid.batteries, Battery::discharge);
  json["charge"] = sum(grid.batteries, Battery::charge);
  json["renewable"] = sum(grid.renewables, Renewable::power);
  return json;
}

Formula mean_import_price(const TimeSeries& series, const Grid& grid) {
  return divided(total(series, grid.converters, &Converter::import_price), grid.converters.size());
}

Json prices(const TimeSeries& series, const Grid& grid) {
  Json json;
  json["import"] = series.curve(mean_import_price(series, grid));
  json["nodal"] = series.curve(divided(total(series, grid.areas, Area::price), grid.areas.size()));
  json["lowest"] = series.curve(extreme_price(series, grid, -1));
  json["highest"] = series.curve(extreme_price(series, grid, 1));
  return json;
}

/// What it would cost to buy the load, less the braking power that is recovered, at the mean import
/// price. Unknown without a converter.
double baseline_eur(const TimeSeries& series, const Grid& grid) {
  const Formula price = mean_import_price(series, grid);
  const Formula load = sum_over(grid.areas, [&](const Area& area, Place at) {
    return series(area.motoring_mw, at) + series(area.other_load_mw, at) -
           series(area, Area::regen, at);
  });
  return series.over_time([&](Place at) { return std::max(load(at), 0.0) * price(at); });
}

Json cost_parts(const CostByPart& costs) {
  Json parts = Json::array();
  for (const auto& [label, eur] : results::notable_parts(costs))
    parts.push_back({{"label", label}, {"eur", eur}});
  return parts;
}

Json solver_health(const TimeAxis& axis, const Run& run) {
  const auto highest = [&](const auto& value) {
    return axis.curve([&](int t) { return value(run.steps[t].outcome); }, Pooling::highest);
  };
  Json json;
  json["iterations"] = highest([](const Outcome& outcome) { return outcome.iterations; });
  json["status"] = highest([](const Outcome& outcome) { return static_cast<int>(outcome.status); });
  double seconds = 0;
  double slowest_seconds = 0;
  double residual = 0;
  for (const Step& step : run.steps) {
    seconds += step.outcome.solve_seconds;
    slowest_seconds = std::max(slowest_seconds, step.outcome.solve_seconds);
    residual = std::max(residual, step.outcome.primal_residual);
  }
  json["seconds"] = seconds;
  json["slowest_seconds"] = slowest_seconds;
  json["primal_residual"] = residual;
  return json;
}

Json dispatch_data(const char* kind, const results::Provenance& origin, const TimeSeries& series,
                   Json figures) {
  const Grid& grid = origin.study.grid;
  Json data = page_data(kind, origin, series.axis());
  figures.erase("relaxed");  // gave_way says the same in far less
  data["figures"] = std::move(figures);
  data["supply"] = supply(series, grid);
  data["prices"] = prices(series, grid);
  data["baseline_eur"] = baseline_eur(series, grid);
  add_item_panels(data, series, grid);
  data["network"] = network_panel(series, grid);
  data["security"] = security_panel(series, grid);
  return data;
}

}  // namespace

std::string run_report(const results::Provenance& origin, const Run& run) {
  const TimeSeries series(origin.study.grid, run);
  Json data = dispatch_data("run", origin, series, results::run_figures(origin, run));
  data["costs"] = cost_parts(run.kpis.costs);
  data["solver"] = solver_health(series.axis(), run);
  return assemble_page(origin.study.name.empty() ? "Dispatch" : origin.study.name,
                       results::to_text(data, -1));
}

std::string plan_report(const results::Provenance& origin, const Fan& fan, const Plan& plan) {
  const TimeSeries series(origin.study.grid, fan, plan);
  Json data = dispatch_data("solve", origin, series, results::plan_figures(origin, fan, plan));
  data["fan"] = fan_panels(series, origin.study.grid);
  data["costs"] = cost_parts(plan.outcome.objective);
  return assemble_page(origin.study.name.empty() ? "Plan" : origin.study.name,
                       results::to_text(data, -1));
}

}  // namespace railwatt::cli
