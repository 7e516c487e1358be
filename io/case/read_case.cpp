#include "io/case/read_case.hpp"

#include <fmt/core.h>

#include <chrono>
#include <limits>
#include <system_error>

#include "io/case/case_file.hpp"
#include "io/case/case_table.hpp"
#include "io/case/needs.hpp"
#include "io/case/read_grid.hpp"
#include "io/case/scenario_file.hpp"
#include "io/tabular/documents.hpp"
#include "io/time/time_zone.hpp"
#include "io/timetable/read_timetable.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

constexpr int newest_format = 1;
constexpr std::int64_t any_size = std::numeric_limits<std::int64_t>::max();

/// What a newer format or an oversized case holds besides is not worth reading.
void refuse_at_once(const CaseTable& top, const Findings& findings) {
  if (const auto format = top.number("format", Range::any); format > newest_format) {
    top.fault("format", fmt::format("format {} is newer than this railwatt, which reads format {}",
                                    *format, newest_format));
    findings.throw_faults();
  }
  const auto areas = std::ssize(top.tables(Area::kind));
  if (const auto fault = count_fault(areas, count_item_tables(top)); fault && areas > 0) {
    top.fault("", *fault);
    findings.throw_faults();
  }
}

/// False if the timeline has a fault.
bool read_timeline(const CaseTable& table, Timeline& timeline) {
  const std::optional<std::string> start = table.text("start", Need::required);
  const std::optional<std::int64_t> horizon =
      table.integer("horizon", 1, limits::stages, Need::required);
  timeline.horizon = horizon.value_or(1);
  timeline.steps = table.integer("steps", 1, limits::steps).value_or(1);
  timeline.measurement_delay = table.integer("measurement_delay", 0, 1).value_or(0);
  std::optional<TimeZone> zone = table.time_zone("timezone");
  if (!start || table.has_fault("timezone")) return false;

  const std::optional<TimeSpan> written = parse_time_span(*start);
  if (!zone && written && !written->start.offset) {
    table.fault("start", "start has no offset like +02:00; add one, or set timezone");
    return false;
  }
  if (!zone && written) zone = fixed_time_zone(*written->start.offset);
  timeline.zone = zone.value_or(TimeZone());
  try {
    timeline.start = parse_instant(*start, timeline.zone);
  } catch (const InputError& error) {
    table.fault("start", fmt::format("start {}", error.what()));
  }
  return horizon && !table.has_fault("start") && !table.has_fault("steps");
}

Time find_instant(const std::string& at, const Timeline& timeline) {
  if (at.empty()) return timeline.start;
  if (at != "now") return parse_instant(at, timeline.zone);
  const Time now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
  return now - now.time_since_epoch() % stage_length;
}

/// False if the instant has a fault.
bool find_instants(const ReadOptions& options, LoadedCase& loaded, Findings& findings) {
  const Timeline& timeline = loaded.study.time;
  const bool is_one = options.purpose == Purpose::solve || options.purpose == Purpose::step;
  const int steps = is_one ? 1 : timeline.steps;
  try {
    loaded.first = find_instant(options.at, timeline);
  } catch (const InputError& error) {
    findings.fault(fmt::format("--at {}", error.what()));
    return false;
  }
  loaded.last = loaded.first + (steps - 1) * stage_length;
  return true;
}

void read_generator(const CaseTable& table, Scenarios& scenarios) {
  scenarios.count = table.integer("count", 1, limits::scenarios).value_or(1);
  scenarios.seed = table.integer("seed", 0, any_size).value_or(0);
  scenarios.method =
      static_cast<ScenarioMethod>(table.choice("method", {"model", "history"}).value_or(0));
  scenarios.history_days =
      table.integer("history_days", 1, limits::history_days).value_or(scenarios.history_days);
  const auto read = [&](std::string_view key, double most, double& value) {
    value = table.number(key, 0, most).value_or(value);
  };
  ErrorModel& errors = scenarios.errors;
  read("motoring_error", limits::forecast_error, errors.motoring_error);
  read("braking_error", limits::forecast_error, errors.braking_error);
  read("renewable_error", limits::forecast_error, errors.renewable_error);
  read("time_correlation", 1, errors.time_correlation);
  read("area_correlation", 1, errors.area_correlation);
}

void read_scenarios(const CaseTable& table, bool are_needed, Case& study, Findings& findings) {
  read_generator(table, study.scenarios);
  const CsvDialect dialect = table.dialect();
  if (!table.has("file")) {
    if (const auto fault = size_fault(study.grid, study.time.horizon, study.scenarios.count))
      table.fault("count", *fault);
    return;
  }
  for (const char* key : {"count", "method"}) {
    if (table.has(key))
      table.warn(key, fmt::format("{} is not used, as the scenarios come from file", key));
  }
  const auto path = are_needed ? table.path("file") : std::nullopt;
  if (!path) return;
  try {
    study.scenarios.table = std::make_shared<ScenarioTable>(
        read_scenario_file(read_document(*path).front().table, dialect, study, findings));
    for (const InputId id : study.scenarios.table->columns) study.grid[id].uncertain = true;
  } catch (const InputError& error) {
    findings.fault(error.what());
  }
}

/// False if it is beyond the limit.
bool check_result_size(const CaseTable& time, const Case& study) {
  const auto quantities = std::ssize(study.grid.quantity_names);
  if (quantities * study.time.steps <= limits::result_values) return true;
  time.fault("steps", fmt::format("{} steps times {} quantities is beyond the limit of {} values",
                                  study.time.steps, quantities, limits::result_values));
  return false;
}

Purpose resolve(Purpose purpose, const CaseTable& top) {
  if (purpose != Purpose::check) return purpose;
  const bool only_areas = count_item_tables(top) == std::ssize(top.tables(Area::kind));
  return only_areas && top.has("timetable") ? Purpose::synth : Purpose::run;
}

}  // namespace

LoadedCase read_case(const std::filesystem::path& path, const ReadOptions& options) {
  std::error_code ignored;
  CaseFile file(std::filesystem::is_directory(path, ignored) ? path / "case.toml" : path,
                options.overrides);
  file.live = options.purpose == Purpose::step;
  const CaseTable top(file);
  refuse_at_once(top, file.findings);
  std::ignore = top.integer("format", 1, newest_format, Need::required);

  LoadedCase loaded{.purpose = resolve(options.purpose, top)};
  const bool dispatches = loaded.purpose != Purpose::schedule && loaded.purpose != Purpose::synth;
  Case& study = loaded.study;
  study.name = top.text("name").value_or("");
  bool timed =
      read_timeline(top.table("time"), study.time) && find_instants(options, loaded, file.findings);
  file.zone = study.time.zone;
  study.grid = read_grid(top, loaded.purpose);
  study.grid.costs.calendar = study.time.zone;
  if (timed && loaded.purpose == Purpose::run) timed = check_result_size(top.table("time"), study);
  read_scenarios(top.table("scenarios"), dispatches && timed, study, file.findings);
  loaded.timetable = read_timetable(top, timed, loaded);
  file.refuse_unknown_keys();
  if (dispatches && timed) check_needs(loaded, file);

  file.findings.throw_faults();
  loaded.files.assign(file.named_files.begin(), file.named_files.end());
  loaded.warnings = file.findings.warnings();
  return loaded;
}

}  // namespace railwatt
