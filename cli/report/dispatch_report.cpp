#include <fmt/core.h>

#include <numeric>

#include "cli/report/formulas.hpp"
#include "cli/report/page.hpp"
#include "cli/report/page_data.hpp"
#include "cli/report/report.hpp"
#include "io/results/figures.hpp"

namespace railwatt::cli {
namespace {

using results::Json;

constexpr std::size_t most_scenarios_drawn = 60;

Json supply(const TimeSeries& course, const Grid& grid) {
  const auto sum = [&](const auto& items, auto what) {
    return course.curve(total(course, items, what));
  };
  Json json;
  json["motoring"] = sum(grid.areas, &Area::motoring_mw);
  json["regen"] = sum(grid.areas, Area::regen);
  json["unserved"] = sum(grid.areas, Area::unserved);
  json["import"] = course.curve(exchange(course, grid, 1));
  json["export"] = course.curve(exchange(course, grid, -1));
  json["generation"] = sum(grid.plants, Plant::generation);
  json["pumping"] = sum(grid.plants, Plant::pumping);
  json["discharge"] = sum(grid.batteries, Battery::discharge);
  json["charge"] = sum(grid.batteries, Battery::charge);
  json["renewable"] = sum(grid.renewables, Renewable::power);
  return json;
}

Json prices(const TimeSeries& course, const Grid& grid) {
  Json json;
  json["import"] = course.curve(
      divided(total(course, grid.converters, &Converter::import_price), grid.converters.size()));
  json["nodal"] = course.curve(divided(total(course, grid.areas, Area::price), grid.areas.size()));
  json["lowest"] = course.curve(extreme_price(course, grid, -1));
  json["highest"] = course.curve(extreme_price(course, grid, 1));
  return json;
}

void add_curves(Json& json, const TimeSeries& course, std::span<const Converter> group) {
  const Formula power = total(course, group, Converter::power);
  json["power"] = course.curve(power);
  json["highest"] = course.curve(power, Pooling::highest);
  json["schedule"] = course.curve(total(course, group, &Converter::schedule_mw));
  json["target"] = course.curve(total(course, group, &Converter::peak_target_mw));
}

void add_curves(Json& json, const TimeSeries& course, std::span<const Battery> group) {
  json["energy"] = course.curve(total(course, group, Battery::energy));
  json["setpoint"] = course.curve(total(course, group, &Battery::setpoint_mwh));
  json["capacity"] = std::transform_reduce(group.begin(), group.end(), 0.0, std::plus(),
                                           [](const Battery& battery) { return battery.max_mwh; });
}

void add_curves(Json& json, const TimeSeries& course, std::span<const Plant> group) {
  json["power"] = course.curve(
      difference(total(course, group, Plant::generation), total(course, group, Plant::pumping)));
  json["schedule"] = course.curve(sum_over(group, [&](const Plant& plant, Place at) {
    const double pumping = plant.pumping_schedule_mw ? course(plant.pumping_schedule_mw, at) : 0;
    return course(plant.generation_schedule_mw, at) - pumping;
  }));
}

/// Each asset of a kind, after their sum if there are several.
template <class Kind>
Json assets(const TimeSeries& course, const std::vector<Kind>& all) {
  Json list = Json::array();
  const auto add = [&](const std::string& label, std::span<const Kind> group) {
    Json& entry = list.emplace_back();
    entry["label"] = label;
    add_curves(entry, course, group);
  };
  if (all.size() > 1) add(fmt::format("All {} together", all.size()), all);
  for (const Kind& one : all) add(one.id, {&one, 1});
  return list;
}

Json network(const TimeSeries& course, const Grid& grid) {
  Json json{{"areas", Json::array()}, {"lines", Json::array()}};
  for (const Area& area : grid.areas) {
    Json& entry = json["areas"].emplace_back();
    entry["id"] = area.id;
    entry["points"] = Json::array();
    for (const GeoPoint& point : area.feed_points) {
      entry["points"].push_back({point.latitude_deg, point.longitude_deg});
    }
    entry["price"] = course.curve([&](Place at) { return course(area, Area::price, at); });
  }
  for (const Line& line : grid.lines) {
    Json& entry = json["lines"].emplace_back();
    entry["id"] = line.id;
    entry["ends"] = {line.from, line.to};
    entry["limit"] = course.curve(
        [&](Place at) { return course(line.in_service, at) * course(line.limit_mw, at); },
        Pooling::highest);
    entry["flow"] =
        course.curve([&](Place at) { return course(line, Line::flow, at); }, Pooling::extreme);
  }
  return json;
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

Json scenario_fans(const TimeSeries& course, const Grid& grid, const Fan& fan) {
  const auto drawn = static_cast<int>(std::min(fan.names.size(), most_scenarios_drawn));
  Json json;
  const auto add = [&](const char* side, const char* label, const char* unit, const Formula& f) {
    Json& entry = json[side].emplace_back();
    entry["label"] = label;
    entry["unit"] = unit;
    entry["expected"] = course.curve(f);
    for (int m = 0; m < drawn; ++m) {
      entry["scenarios"].push_back(course.axis().curve([&](int t) { return f({t, m}); }));
    }
  };
  add("inputs", "Train load", "MW", total(course, grid.areas, &Area::motoring_mw));
  add("inputs", "Braking power", "MW", total(course, grid.areas, &Area::braking_mw));
  if (!grid.renewables.empty()) {
    add("inputs", "Renewables available", "MW",
        total(course, grid.renewables, &Renewable::available_mw));
  }
  add("decisions", "Net import", "MW", total(course, grid.converters, Converter::power));
  if (!grid.plants.empty()) {
    add("decisions", "Plant generation", "MW", total(course, grid.plants, Plant::generation));
  }
  if (!grid.batteries.empty()) {
    add("decisions", "Battery energy", "MWh", total(course, grid.batteries, Battery::energy));
  }
  return json;
}

Json dispatch_data(const char* kind, const results::Provenance& origin, const TimeSeries& course,
                   Json figures) {
  const Grid& grid = origin.study.grid;
  Json data = page_data(kind, origin, course.axis());
  figures.erase("relaxed");  // gave_way says the same in far less
  data["figures"] = std::move(figures);
  data["supply"] = supply(course, grid);
  data["prices"] = prices(course, grid);
  data["converters"] = assets(course, grid.converters);
  data["batteries"] = assets(course, grid.batteries);
  data["plants"] = assets(course, grid.plants);
  data["network"] = network(course, grid);
  return data;
}

}  // namespace

std::string run_report(const results::Provenance& origin, const Run& run) {
  const TimeSeries course(origin.study.grid, run);
  Json data = dispatch_data("run", origin, course, results::run_figures(origin, run));
  data["solver"] = solver_health(course.axis(), run);
  return assemble_page(origin.study.name.empty() ? "Dispatch" : origin.study.name,
                       results::to_text(data, -1));
}

std::string plan_report(const results::Provenance& origin, const Fan& fan, const Plan& plan) {
  const TimeSeries course(origin.study.grid, fan, plan);
  Json data = dispatch_data("solve", origin, course, results::plan_figures(origin, fan, plan));
  data["fan"] = scenario_fans(course, origin.study.grid, fan);
  return assemble_page(origin.study.name.empty() ? "Plan" : origin.study.name,
                       results::to_text(data, -1));
}

}  // namespace railwatt::cli
