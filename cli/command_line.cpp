#include "cli/command_line.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <array>
#include <sstream>
#include <stdexcept>

#include "cli/console.hpp"
#include "io/results/provenance.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace {

constexpr const char* solver_group = "Solver";
constexpr const char* nested_group = "With --method nested";

/// An option that takes the name of an enumerator.
template <class Enum, std::size_t count>
CLI::Option* add_choice(CLI::App& app, const std::string& flag, Enum& choice,
                        const std::array<std::string_view, count>& names, const std::string& help) {
  const auto choose = [&choice, &names, flag](const std::string& name) {
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) {
      const std::vector<std::string> known(names.begin(), names.end());
      throw CLI::ValidationError(flag, in_quotes(name) + " is unknown" + suggestion(name, known));
    }
    choice = static_cast<Enum>(found - names.begin());
  };
  return app.add_option_function<std::string>(flag, choose, help)->type_name("NAME");
}

template <class Number>
CLI::Option* add_number(CLI::App& app, const char* flag, Number& value, const char* help) {
  return app.add_option(flag, value, help)
      ->type_name(std::is_integral_v<Number> ? "N" : "X")
      ->capture_default_str();
}

void add_assignments(CLI::App& app, const char* flag, std::vector<std::string>& list,
                     const char* help) {
  app.add_option(flag, list, help)->type_name("KEY=VALUE")->allow_extra_args(false);
}

void a_case(CLI::App& app, Arguments& to) {
  app.add_option("CASE", to.input, "A case file, or the folder of a case.toml")
      ->type_name("")
      ->required();
  add_assignments(app, "--set", to.overrides,
                  "Override a value of the case, such as time.steps=8 or <id>.max_mwh=20");
}

void out_folder(CLI::App& app, Arguments& to) {
  app.add_option("-o,--out", to.out, "The folder for the results")->type_name("DIR")->required();
}

void new_folder(CLI::App& app, Arguments& to) {
  app.add_option("DIR", to.out, "The folder for the case")->type_name("")->required();
}

void a_problem(CLI::App& app, Arguments& to) {
  app.add_option("FILE", to.input, "QPS or MPS, in fixed or free form, plain or gzipped")
      ->type_name("")
      ->required();
}

void a_foreign_grid(CLI::App& app, Arguments& to) {
  app.add_option("FILE", to.input, "A MATPOWER file, or the folder of PyPSA's CSV export")
      ->type_name("")
      ->required();
  app.add_option("-o,--out", to.out, "The folder for the case")->type_name("DIR")->required();
  app.add_flag("--admittance", to.admittance,
               "Take MATPOWER's susceptances as x/(r² + x²), as PGLib does; else 1/(x·tap)");
}

void out_file(CLI::App& app, Arguments& to) {
  app.add_option("-o,--out", to.out, "The file to write")->type_name("FILE")->required();
}

void instant(CLI::App& app, Arguments& to) {
  app.add_option("--at", to.at, "The instant, such as 2024-05-13T14:00; else the case's start")
      ->type_name("TIME");
}

void live_state(CLI::App& app, Arguments& to) {
  app.add_option("--at", to.at, "The instant: now, or such as 2024-05-13T14:00+02:00")
      ->type_name("TIME");
  app.add_flag("--redo", to.redo, "Take the last step back first; without --at, decide it again");
  app.add_option("--state", to.state, "The state to continue and update; the first step makes it")
      ->type_name("FILE")
      ->required();
  add_assignments(app, "--measured", to.measured,
                  "Override the state: <id>.energy_mwh, <id>.previous_mw or <id>.delivered_mwh");
}

void forecast(CLI::App& app, Arguments& to) {
  add_choice(app, "--forecast", to.foresight, results::foresight_names,
             "What the controller sees: scenarios (default), their mean, or perfect (not causal)");
}

void result_folders(CLI::App& app, Arguments& to) {
  app.add_option("DIR", to.folders, "Two or more folders of results; the first is the baseline")
      ->type_name("")
      ->required();
  app.add_option("-o,--out", to.out, "A folder for the comparison as a page")->type_name("DIR");
}

void engine_flags(CLI::App& app, Arguments& to) {
  engine::Settings& settings = to.solver.settings;
  for (CLI::Option* option : {
           add_number(app, "--threads", settings.threads, "Threads to use; 0 is one for each core"),
           add_number(app, "--tolerance", settings.tolerance, "Relative accuracy of the cost"),
           add_number(app, "--max-iterations", settings.max_iterations, "Stop a solve after these"),
           app.add_option("--time-limit", settings.time_limit_s, "Stop a solve after this time")
               ->type_name("SECONDS"),
           app.add_option("--trace", to.trace, "Write residuals, objective and weights as CSV")
               ->type_name("FILE"),
           app.add_flag_callback(
               "--no-restarts", [&settings] { settings.restarts = false; },
               "Switch restarts off, to study their effect"),
           app.add_flag_callback(
               "--no-reweighting", [&settings] { settings.adaptive_rho = false; },
               "Keep the penalty weights fixed, likewise"),
       }) {
    option->group(solver_group);
  }
}

void solver_flags(CLI::App& app, Arguments& to) {
  add_choice(app, "--method", to.solver.method, results::method_names,
             "areas (default), central, or nested (the paper's Algorithm 1)")
      ->group(solver_group);
  app.add_option_function<std::string>(
         "--zones", [&to](const std::string& text) { to.solver.zones = parse_zones(text); },
         "Group the areas into so many zones; else as the case names them, or as suits the grid")
      ->type_name("N|each")
      ->group(solver_group);
  engine_flags(app, to);
  NestedOptions& nested = to.solver.nested;
  for (CLI::Option* option : {
           app.add_option("--rho", nested.rho,
                          "Penalty on the angle copies, in EUR/rad²; else suited to the lines")
               ->type_name("X"),
           add_number(app, "--absolute-tolerance", nested.absolute_tolerance, "Of both residuals"),
           app.add_option("--relative-tolerance", nested.relative_tolerance,
                          "Of both residuals; else a tenth of --tolerance")
               ->type_name("X"),
           app.add_option("--angle-tolerance", nested.angle_tolerance_rad,
                          "Of each copy, in rad; else what keeps every area in balance")
               ->type_name("X"),
       }) {
    option->group(nested_group);
  }
}

struct Entry {
  const char* name;
  Command command;
  const char* purpose;
  const char* example;
  std::vector<void (*)(CLI::App&, Arguments&)> options;
};

std::vector<Entry> entries() {
  // clang-format off
  return {
      {"init", init_command, "Write a small commented case to start from",
       "my-grid", {new_folder}},
      {"import", import_command, "Write a case from a MATPOWER file or a PyPSA network",
       "case118.m --out my-grid", {a_foreign_grid}},
      {"check", check_command, "Report every fault in a case and its files",
       "my-grid", {a_case}},
      {"run", run_command, "Dispatch every step of a case in closed loop",
       "my-grid --out results", {a_case, out_folder, forecast, solver_flags}},
      {"solve", solve_command, "Plan one instant over its horizon and scenarios",
       "my-grid --at 2024-05-13T14:00 --out plan", {a_case, out_folder, instant, solver_flags}},
      {"step", step_command, "Dispatch one live instant and update a state file",
       "my-grid --at now --state state.json --out now",
       {a_case, out_folder, live_state, solver_flags}},
      {"synth", synth_command, "Turn a timetable into traction power by area and quarter-hour",
       "my-grid --out traction", {a_case, out_folder}},
      {"schedule", schedule_command, "Make a day-ahead plan from the forecasts",
       "my-grid --out my-grid", {a_case, out_folder, solver_flags}},
      {"compare", compare_command, "Set results side by side",
       "with-battery without-battery", {result_folders}},
      {"export", export_command, "Write one instant's problem as a QPS file, for any solver",
       "my-grid --out instant.qps", {a_case, out_file, instant}},
      {"qp", qp_command, "Solve a convex quadratic or linear program from a QPS or MPS file",
       "problem.qps.gz --tolerance 1e-6 --out solved", {a_problem, out_folder, engine_flags}},
  };
  // clang-format on
}

void check_solver_flags(const CLI::App& command, const SolverOptions& solver) {
  for (const CLI::Option* option : command.get_options()) {
    if (option->get_group() != nested_group || option->count() == 0) continue;
    if (solver.method != Method::nested) {
      throw InputError(option->get_name() + " only applies to --method nested");
    }
    if (const auto value = option->as<double>(); !(value > 0 && value < engine::infinity)) {
      throw InputError(option->get_name() + " must be positive and finite");
    }
  }
  try {
    validate(solver);
  } catch (const std::invalid_argument& fault) {
    throw InputError(fault.what());
  }
}

std::string usage_fault(CLI::App& app, const CLI::ParseError& error) {
  const std::vector<CLI::App*> chosen = app.get_subcommands();
  const std::vector<std::string> strays = app.remaining(/*recurse=*/true);
  std::vector<std::string> known;
  if (chosen.empty()) {
    if (strays.empty()) return "a command is missing; railwatt --help lists them";
    for (const Entry& entry : entries()) known.emplace_back(entry.name);
    return fmt::format("{} is not a command{}", in_quotes(strays[0]), suggestion(strays[0], known));
  }
  std::string cause = error.what();
  if (!strays.empty()) {
    for (const CLI::Option* option : chosen[0]->get_options()) known.push_back(option->get_name());
    const std::optional<std::string> meant = nearest_name(strays[0], known);
    cause = fmt::format("{} is not expected", in_quotes(strays[0]));
    if (meant) return fmt::format("{}; did you mean {}?", cause, *meant);
  }
  return fmt::format("{}; see railwatt {} --help", cause, chosen[0]->get_name());
}

}  // namespace

Command parse_command_line(int argc, const char* const* argv, Arguments& arguments) {
  CLI::App app("Intraday energy management for 16.7 Hz railway power grids", "railwatt");
  app.set_version_flag("--version", "railwatt " RAILWATT_VERSION, "Print the version and exit");
  app.require_subcommand(1);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->column_width(32);
  app.footer(
      "Start with: railwatt init my-grid && railwatt run my-grid --out results\n"
      "Exit codes: 0 done and optimal; 2 bad input, nothing written;\n"
      "            3 results written, but not all optimal; 1 anything else");

  Command chosen = nullptr;
  for (const Entry& entry : entries()) {
    CLI::App& command = *app.add_subcommand(entry.name, entry.purpose)->group("Commands");
    command.footer(fmt::format("Example: railwatt {} {}", entry.name, entry.example));
    command.callback([&chosen, called = entry.command] { chosen = called; });
    for (const auto add_options : entry.options) add_options(command, arguments);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text);
    print(text.view().substr(0, text.view().size() - 1));
    return nullptr;
  } catch (const CLI::ParseError& error) {
    throw InputError(usage_fault(app, error));
  }
  check_solver_flags(*app.get_subcommands().front(), arguments.solver);
  return chosen;
}

}  // namespace railwatt::cli
