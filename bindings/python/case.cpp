#include <fmt/core.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "bindings/python/module.hpp"
#include "io/case/read_case.hpp"
#include "io/results/digest.hpp"
#include "io/results/figures.hpp"
#include "io/results/json.hpp"
#include "io/results/messages.hpp"
#include "io/results/summary.hpp"
#include "io/results/tables.hpp"
#include "io/state/live_state.hpp"
#include "model/control/controller.hpp"
#include "model/error.hpp"
#include "model/solve/simultaneous.hpp"

namespace railwatt::python {
namespace {

Purpose purpose_of(const std::string& at, bool ahead) {
  if (ahead) return Purpose::schedule;
  return at.empty() ? Purpose::run : Purpose::solve;
}

/// A case as it was read. Nothing changes it, so any number of threads may solve it at once.
struct ReadCase {
  ReadCase(const std::filesystem::path& path, std::vector<std::string> changes, std::string at,
           bool ahead)
      : options{
            .purpose = purpose_of(at, ahead), .at = std::move(at), .overrides = std::move(changes)},
        loaded(read_case(path, options)) {}

  ReadOptions options;
  LoadedCase loaded;
};

template <class Enum>
Enum choose(std::string_view what, std::string_view name, std::span<const std::string_view, 3> of) {
  const auto found = std::ranges::find(of, name);
  if (found != of.end()) return static_cast<Enum>(found - of.begin());
  throw InputError(
      fmt::format(R"(the {} is "{}", but must be {}, {} or {})", what, name, of[0], of[1], of[2]));
}

/// `zones` is empty for the default.
SolverOptions solver_options(std::string_view method, std::string_view zones,
                             engine::Settings settings, Signals& signals) {
  settings.interrupted = [&signals] { return signals.raised(); };
  SolverOptions options{.method = choose<Method>("method", method, results::method_names),
                        .settings = std::move(settings),
                        .zones = zones.empty() ? 0 : parse_zones(zones)};
  validate(options);
  return options;
}

results::Provenance origin_of(const ReadCase& read, Method method) {
  return {.study = read.loaded.study,
          .method = method,
          .overrides = read.options.overrides,
          .warnings = read.loaded.warnings};
}

void warn(results::Provenance& origin, const std::vector<std::string>& warnings) {
  origin.warnings.insert(origin.warnings.end(), warnings.begin(), warnings.end());
}

template <class Function>
nb::object column(std::size_t rows, const Function& value_at) {
  std::vector<double> values(rows);
  for (std::size_t row = 0; row < rows; ++row) values[row] = value_at(row);
  return to_array(std::move(values));
}

nb::dict inputs(const ReadCase& read) {
  const Case& study = read.loaded.study;
  nb::dict columns;
  for (const Input& input : study.grid.inputs) {
    columns[input.name.c_str()] = column(study.time.steps + study.time.horizon, [&](int row) {
      const Time time = study.time.start + row * stage_length;
      return is_level(input.role) ? input.series.level(time) : input.series.mean(time);
    });
  }
  return columns;
}

nb::dict trades_table(const Grid& grid, std::span<const Step> steps) {
  const std::vector<results::Trade> trades = results::trades_of(grid, steps);
  nb::dict table;
  const auto add = [&](const char* heading, const auto& value_of) {
    nb::list values;
    for (const results::Trade& trade : trades) values.append(value_of(trade));
    table[heading] = values;
  };
  add("time", [](const auto& trade) { return trade.time.time_since_epoch().count(); });
  add("group", [](const auto& trade) { return trade.group; });
  add("period", [](const auto& trade) { return trade.period.time_since_epoch().count(); });
  add("mwh", [](const auto& trade) { return trade.mwh; });
  return table;
}

nb::dict run_tables(const Grid& grid, const std::vector<Step>& steps) {
  nb::dict dispatch;
  for (const int q : result_columns(grid)) {
    dispatch[grid.quantity_names[q].c_str()] =
        column(steps.size(), [&](int k) { return steps[k].applied[q]; });
  }
  nb::dict outcomes;
  const auto add = [&](const char* heading, const auto& value_of) {
    nb::list values;
    for (const Step& step : steps) values.append(value_of(step.outcome));
    outcomes[heading] = values;
  };
  add("status", [](const Outcome& outcome) { return name(outcome.status); });
  add("objective_eur", [](const Outcome& outcome) { return outcome.objective.total_eur(); });
  add("iterations", [](const Outcome& outcome) { return outcome.iterations; });
  add("solve_seconds", [](const Outcome& outcome) { return outcome.solve_seconds; });

  nb::dict tables;
  tables["dispatch"] = dispatch;
  tables["steps"] = outcomes;
  tables["trades"] = trades_table(grid, steps);
  return tables;
}

nb::dict run(const ReadCase& read, std::string_view method, std::string_view zones,
             std::string_view forecast, const engine::Settings& settings) {
  const Case& study = read.loaded.study;
  Signals signals;
  const SolverOptions options = solver_options(method, zones, settings, signals);
  results::Provenance origin = origin_of(read, options.method);
  origin.foresight = choose<Foresight>("forecast", forecast, results::foresight_names);

  const Run done = without_gil([&] {
    return run_closed_loop(study, options, origin.foresight, [&](const Step&) {
      if (signals.raised()) signals.rethrow();
    });
  });
  warn(origin, done.warnings);
  nb::dict result = run_tables(study.grid, done.steps);
  result["figures"] = results::to_text(results::run_figures(origin, done));
  return result;
}

nb::dict plan_tables(const Grid& grid, const Fan& fan, const Plan& plan) {
  nb::dict quantities;
  for (const int q : result_columns(grid)) {
    quantities[grid.quantity_names[q].c_str()] = column(plan.scenarios * plan.stages, [&](int row) {
      return plan(q, row % plan.stages, row / plan.stages);
    });
  }
  nb::dict tables;
  tables["plan"] = quantities;
  tables["time"] = fan.now.time_since_epoch().count();
  tables["scenarios"] = fan.names;
  tables["probabilities"] = fan.probabilities;
  tables["trades"] = trades_table(grid, std::array{first_step(fan, plan)});
  return tables;
}

nb::dict solve(const ReadCase& read, std::string_view method, std::string_view zones,
               const engine::Settings& settings) {
  const Case& study = read.loaded.study;
  Signals signals;
  const SolverOptions options = solver_options(method, zones, settings, signals);
  Forecaster forecaster(study);
  const Fan* fan = nullptr;
  const Plan plan = without_gil([&] {
    fan = &forecaster.issue(read.loaded.first);
    Controller controller(study.grid, fan->stages(), fan->scenarios(), options);
    return Plan(controller.solve(*fan, initial_state_at(study, fan->now)));
  });
  signals.rethrow();

  results::Provenance origin = origin_of(read, options.method);
  warn(origin, forecaster.warnings());
  warn(origin, simultaneous_warnings(study.grid, *fan, plan, study.time.zone));
  nb::dict result = plan_tables(study.grid, *fan, plan);
  result["figures"] = results::to_text(results::plan_figures(origin, *fan, plan));
  return result;
}

nb::dict schedule(const ReadCase& read, std::string_view method, std::string_view zones,
                  const engine::Settings& settings) {
  const Case& study = read.loaded.study;
  Signals signals;
  const SolverOptions options = solver_options(method, zones, settings, signals);
  const DayAhead plan = without_gil([&] { return plan_day_ahead(study, options); });
  signals.rethrow();

  results::Provenance origin = origin_of(read, options.method);
  warn(origin, plan.warnings);
  results::Json figures;
  figures["status"] = name(plan.outcome.status);
  figures["objective_eur"] = plan.outcome.objective.total_eur();
  figures["warnings"] = origin.warnings;
  figures["gave_way"] = results::in_plain_words(plan.outcome.relaxed, study.time.zone);
  nb::dict columns;
  for (const auto& [heading, values] : plan.table.columns())
    columns[heading.c_str()] = to_array(values);
  std::ostringstream csv;
  results::write_day_ahead_csv(csv, plan, study.time.zone);

  nb::dict result;
  result["figures"] = results::to_text(figures);
  result["time"] = plan.first.time_since_epoch().count();
  result["rows"] = plan.table.rows();
  result["plan"] = columns;
  result["csv"] = csv.str();
  return result;
}

/// The kpis.json or result.json of a folder, once it is known to be in a format of this version.
std::filesystem::path find_summary(const std::filesystem::path& folder) {
  return folder / results::read_summary(folder).name;
}

void replace_file(const std::filesystem::path& path, const std::string& text) {
  results::require_writable_file(path);
  results::replace_file(path, [&](std::ostream& out) { out << text; });
}

}  // namespace

void bind_case(nb::module_& module) {
  const auto timeline = [](const ReadCase& read) {
    const Timeline& time = read.loaded.study.time;
    return nb::make_tuple(time.start.time_since_epoch().count(), time.zone.name, time.steps,
                          time.horizon);
  };
  nb::class_<ReadCase>(module, "Case")
      .def(nb::init<const std::filesystem::path&, std::vector<std::string>, std::string, bool>(),
           NoGil())
      .def("timeline", timeline)
      .def("inputs", inputs)
      .def("run", run)
      .def("solve", solve)
      .def("schedule", schedule);
  module.def("find_summary", find_summary);
  module.def("replace_file", replace_file, NoGil());
}

}  // namespace railwatt::python
