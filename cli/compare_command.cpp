#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "io/results/messages.hpp"
#include "io/results/summary.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace {

using results::Summary;

struct Measure {
  std::string_view key;
  const char* label;
  double scale = 1;
};

constexpr auto measures = std::to_array<Measure>({
    {"objective_eur", "Expected cost (EUR)"},
    {"total_cost_eur", "Total cost (EUR)"},
    {"dispatch_cost_eur", "Dispatch cost (EUR)"},
    {"grid_cost_eur", "  public grid"},
    {"plant_cost_eur", "  plants"},
    {"motoring_mwh", "Train load (MWh)"},
    {"unserved_mwh", "  not supplied"},
    {"regen_recovered_mwh", "Braking energy recovered (MWh)"},
    {"regen_recovery_ratio", "  share (%)", 100},
    {"import_mwh", "Import (MWh)"},
    {"export_mwh", "Export (MWh)"},
    {"curtailed_mwh", "Renewables curtailed (MWh)"},
    {"battery_throughput_mwh", "Battery throughput (MWh)"},
    {"battery_start_mwh", "  stored at the start"},
    {"battery_end_mwh", "  stored at the end"},
});

std::string text_of(const Summary& summary, std::string_view key) {
  const auto found = summary.texts.find(key);
  return found == summary.texts.end() ? "" : found->second;
}

std::optional<double> value_of(const Summary& summary, const Measure& measure) {
  const auto found = summary.numbers.find(measure.key);
  if (found == summary.numbers.end()) return std::nullopt;
  return measure.scale * found->second;
}

/// A label, the baseline's cell, and then a cell and its change for each of the others.
template <class Cell, class Change>
Row make_row(const char* label, std::size_t count, const Cell& cell, const Change& change) {
  Row row{label, cell(0)};
  for (std::size_t k = 1; k < count; ++k) row.insert(row.end(), {cell(k), change(k)});
  return row;
}

Row measure_row(const Measure& measure, const std::vector<Summary>& summaries) {
  const auto value = [&](std::size_t k) { return value_of(summaries[k], measure); };
  const auto cell = [&](std::size_t k) { return value(k) ? results::figure(*value(k)) : "-"; };
  const auto change = [&](std::size_t k) -> std::string {
    if (!value(0) || !value(k)) return "";
    if (cell(k) == cell(0)) return "0";  // not the solver's last digits
    const std::string difference = results::figure(*value(k) - *value(0));
    return difference == "0" || difference.starts_with('-') ? difference : "+" + difference;
  };
  return make_row(measure.label, summaries.size(), cell, change);
}

std::vector<Row> table(const std::vector<std::string>& folders,
                       const std::vector<Summary>& summaries) {
  const std::size_t count = folders.size();
  const auto text_row = [&](const char* label, std::string_view key) {
    return make_row(
        label, count, [&](std::size_t k) { return text_of(summaries[k], key); },
        [](std::size_t) { return std::string(); });
  };
  std::vector<Row> rows{make_row(
                            "", count, [&](std::size_t k) { return folders[k]; },
                            [](std::size_t) { return std::string("change"); }),
                        text_row("Status", "status"), text_row("Forecast", "forecast")};
  for (const Measure& measure : measures) {
    const auto has_it = [&](const Summary& one) { return value_of(one, measure).has_value(); };
    if (std::ranges::any_of(summaries, has_it)) rows.push_back(measure_row(measure, summaries));
  }
  return rows;
}

std::vector<std::string> remarks(const Summary& summary, const Summary& baseline) {
  std::vector<std::string> found;
  const auto period = [](const Summary& one) {
    return fmt::format("{} to {}", text_of(one, "start"), text_of(one, "end"));
  };
  if (const std::string overrides = text_of(summary, "overrides"); !overrides.empty()) {
    found.push_back("with " + overrides);
  }
  if (text_of(summary, "forecast") == "perfect") {
    found.emplace_back("not causal: a perfect forecast reads future measurements");
  }
  if (period(summary) != period(baseline)) {
    found.push_back(
        fmt::format("covers {}, but the baseline {}", period(summary), period(baseline)));
  }
  return found;
}

}  // namespace

Exit compare_command(const Arguments& arguments) {
  const std::vector<std::string>& folders = arguments.folders;
  if (folders.size() < 2) throw InputError("compare needs two or more folders of results");
  std::vector<Summary> summaries;
  for (const std::string& folder : folders) {
    const Summary& summary = summaries.emplace_back(results::read_summary(folder));
    if (!summary.numbers.contains("grid_cost_eur")) {
      throw InputError(fmt::format("{}: these are not results of run, solve or step", folder));
    }
    if (summary.name != summaries.front().name) {
      throw InputError(
          fmt::format("{} and {}: a run cannot be compared with the plan of one instant",
                      folders.front(), folder));
    }
  }
  print_table(table(folders, summaries), "<>");
  print("");
  for (std::size_t k = 0; k < folders.size(); ++k) {
    for (const std::string& remark : remarks(summaries[k], summaries.front())) {
      print(fmt::format("{}: {}", folders[k], remark));
    }
  }
  return Exit::done;
}

}  // namespace railwatt::cli
