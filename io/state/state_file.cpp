#include "io/state/state_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ostream>
#include <span>

#include "io/files/text_file.hpp"
#include "io/results/json.hpp"
#include "io/state/hex.hpp"
#include "io/text/words.hpp"
#include "io/time/time_zone.hpp"
#include "model/error.hpp"
#include "model/grid/validate.hpp"

namespace railwatt {
namespace {

using results::Json;

constexpr int state_format = 1;
constexpr std::uintmax_t most_state_bytes = 4ULL << 30U;

/// Calls `visit` with the key and the place of each running total, and whether every state file has
/// it. Those of the items come before their sums.
template <class AnyState, class Visit>
void for_each_total(const Grid& grid, AnyState& live, const Visit& visit) {
  auto& kpis = live.kpis;
  visit("steps", kpis.steps, true);
  visit("relaxed_steps", kpis.relaxed_steps, true);
  visit("stopped_steps", kpis.stopped_steps, true);
  visit("skipped_steps", live.skipped_steps, true);
  for (int k = 0; k < paid_part_count; ++k) {
    const auto part = static_cast<CostPart>(k);
    visit(cost_key(part), kpis.costs.eur[k], part == CostPart::grid || part == CostPart::plant);
  }
  for (std::size_t k = 0; k < kpis.totals.size(); ++k)
    visit(grid.total_names[k], kpis.totals[k], false);
  for (auto& sum : kpis.sums) visit(std::string(sum.name), sum.value, false);
}

const Json& member(const Json& json, const std::string& key, Json::value_t type) {
  if (json.contains(key) && json[key].type() == type) return json[key];
  throw InputError(fmt::format("{} is missing or damaged", in_quotes(key)));
}

const std::string& text(const Json& json, const std::string& key) {
  return member(json, key, Json::value_t::string).get_ref<const std::string&>();
}

LastStep read_last_step(const Json& json, const TimeZone& zone) {
  for (const Status status : {Status::optimal, Status::relaxed, Status::stopped}) {
    if (text(json, "status") != name(status)) continue;
    const Json& files = member(json, "results", Json::value_t::object);
    return {parse_instant(text(json, "time"), zone), status, text(files, "dispatch.csv"),
            text(files, "result.json")};
  }
  throw InputError("\"status\" is damaged");
}

void read_values(const Json& values, const Grid& grid, State& state,
                 std::vector<std::string>& warnings) {
  const std::vector<std::string>& names = grid.state_names;
  const State initial = state;
  for (const auto& [key, value] : values.items()) {
    const auto found = std::ranges::find(names, key);
    const double number = value.is_number() ? value.get<double>() : unknown;
    if (!value.is_null() && !admits(Range::any, number)) {
      throw InputError(fmt::format("{} is not a usable number", in_quotes(key)));
    }
    if (found == names.end()) {
      warnings.push_back(fmt::format("the case has no {}; it leaves the state", in_quotes(key)));
    } else {
      state.values[found - names.begin()] = number;
    }
  }
  // A state that a later version has given to an item is no news; a new item is.
  for_each_item(grid, [&]<class Kind>(const Kind& item) {
    const auto own = std::span(names).subspan(item.first_state, Kind::states.size());
    const auto is_kept = [&](const std::string& key) { return values.contains(key); };
    const bool is_new = std::ranges::none_of(own, is_kept);
    for (std::size_t k = 0; k < own.size(); ++k) {
      const bool starts_known = !std::isnan(initial.values[item.first_state + k]);
      if (is_new && starts_known)
        warnings.push_back(
            fmt::format("the state has no {}; it starts as in the case", in_quotes(own[k])));
      if (std::is_base_of_v<Storage, Kind> && std::isnan(state.values[item.first_state + k]))
        throw InputError(
            fmt::format("the energy of {} {} is null", Kind::kind, in_quotes(item.id)));
    }
  });
}

void read_totals(const Json& totals, const Grid& grid, LiveState& live) {
  const auto is_known = [&](const Area& area) {
    return totals.contains(area.id + ".regen_available_mwh");
  };
  if (std::ranges::none_of(grid.areas, is_known)) {
    throw InputError("it is the state of another grid: none of the case's areas is in it");
  }
  for_each_total(grid, live,
                 [&]<class Number>(const std::string& key, Number& total, bool required) {
                   if (!required && !totals.contains(key)) return;
                   const bool fits = totals.contains(key) && totals[key].is_number() &&
                                     (std::is_floating_point_v<Number> ||
                                      admits(Range::nonnegative, totals[key].get<double>()));
                   if (!fits)
                     throw InputError(fmt::format("{} is missing or damaged", in_quotes(key)));
                   total = totals[key].get<Number>();
                 });
  for (auto& [name, sum] : live.kpis.sums) {
    for (std::size_t k = 0; k < grid.total_names.size() && !totals.contains(name); ++k) {
      const std::string_view key = grid.total_names[k];
      if (key.substr(key.rfind('.') + 1) == name) sum += live.kpis.totals[k];
    }
  }
}

std::vector<std::string> texts(const Json& json, const std::string& key) {
  const Json& list = member(json, key, Json::value_t::array);
  if (std::ranges::all_of(list, &Json::is_string)) return list.get<std::vector<std::string>>();
  throw InputError(fmt::format("{} is damaged", in_quotes(key)));
}

LiveState read_live_state(const Json& json, const Case& study, Time now,
                          std::vector<std::string>& warnings) {
  LiveState live = first_live_state(study, now);
  read_totals(member(json, "totals", Json::value_t::object), study.grid, live);
  read_values(member(json, "values", Json::value_t::object), study.grid, live.state, warnings);
  live.last = read_last_step(json, study.time.zone);
  if (json.contains("warm_start")) live.warm_start = from_hex(text(json, "warm_start"));
  return live;
}

Undo read_undo(const Json& json, const Case& study, Time now) {
  Undo undo{.fingerprint = text(json, "fingerprint"),
            .measured = texts(json, "measured"),
            .warnings = texts(json, "warnings")};
  if (json.contains("solve_seconds") && json["solve_seconds"].is_number())
    undo.solve_seconds = json["solve_seconds"].get<double>();
  if (json.contains("before")) {
    std::vector<std::string> told_already;
    undo.before =
        std::make_shared<LiveState>(read_live_state(json["before"], study, now, told_already));
  }
  return undo;
}

/// Calls `read` with the file's content, and names the file in every fault.
template <class Read>
auto with_state_file(const std::filesystem::path& path, const Read& read) {
  const std::string content = read_text_file(path, most_state_bytes);
  try {
    const Json json = results::from_text(content);
    if (json.is_discarded()) throw InputError("it is not complete JSON, or is nested too deeply");
    if (const Json& format = member(json, "format", Json::value_t::number_unsigned);
        format != state_format) {
      throw InputError(fmt::format("its format is {}, and this version reads format {}",
                                   results::to_text(format), state_format));
    }
    return read(json);
  } catch (const InputError& fault) {
    throw InputError(
        fmt::format("{}: {}; restore the state file, or name a new one to start afresh",
                    path.string(), fault.what()));
  }
}

void add_live_state(Json& json, const Case& study, const LiveState& live) {
  json["time"] = study.time.zone.iso(live.last->time);
  json["status"] = name(live.last->status);
  json["values"] = Json::object();
  for (std::size_t k = 0; k < live.state.values.size(); ++k) {
    json["values"][study.grid.state_names[k]] = live.state.values[k];  // unknown becomes null
  }
  for_each_total(study.grid, live,
                 [&](const std::string& key, auto total, bool) { json["totals"][key] = total; });
  json["results"]["dispatch.csv"] = live.last->dispatch_csv;
  json["results"]["result.json"] = live.last->result_json;
  json["warm_start"] = to_hex(live.warm_start);
}

}  // namespace

LiveState read_state(const std::filesystem::path& path, const Case& study, Time now,
                     std::vector<std::string>& warnings) {
  if (!std::filesystem::exists(path)) return first_live_state(study, now);
  return with_state_file(path, [&](const Json& json) {
    LiveState live = read_live_state(json, study, now, warnings);
    if (json.contains("undo")) live.undo = read_undo(json["undo"], study, now);
    return live;
  });
}

std::string read_last_instant(const std::filesystem::path& path) {
  return with_state_file(path, [](const Json& json) { return text(json, "time"); });
}

void write_state(std::ostream& out, const Case& study, const LiveState& live) {
  Json json;
  json["format"] = state_format;
  add_live_state(json, study, live);
  if (live.undo) {
    Json& undo = json["undo"];
    undo["fingerprint"] = live.undo->fingerprint;
    undo["measured"] = live.undo->measured;
    undo["warnings"] = live.undo->warnings;
    undo["solve_seconds"] = live.undo->solve_seconds;
    if (live.undo->before) add_live_state(undo["before"], study, *live.undo->before);
  }
  out << results::to_text(json) << '\n';
}

}  // namespace railwatt
