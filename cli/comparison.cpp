#include "cli/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "cli/report/page.hpp"
#include "io/results/json.hpp"
#include "io/results/messages.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace {

using results::Summary;

struct Measure {
  std::string key;
  std::string label;
  double scale = 1;
};

/// The first that all results have is the headline. Those of version 0.1 lack the total cost.
const auto headlines = std::to_array<Measure>({
    {"objective_eur", "Expected cost"},
    {"total_cost_eur", "Total cost"},
    {"dispatch_cost_eur", "Dispatch cost"},
});

const auto other_measures = std::to_array<Measure>({
    {"motoring_mwh", "Train load (MWh)"},
    {"unserved_mwh", "  not supplied"},
    {"regen_recovered_mwh", "Braking energy recovered (MWh)"},
    {"regen_recovery_ratio", "  share (%)", 100},
    {"import_mwh", "Import (MWh)"},
    {"export_mwh", "Export (MWh)"},
    {"generation_mwh", "Generation (MWh)"},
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
Row make_row(const std::string& label, std::size_t count, const Cell& cell, const Change& change) {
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

bool is_in_all(const Measure& measure, const std::vector<Summary>& summaries) {
  return std::ranges::all_of(
      summaries, [&](const Summary& one) { return value_of(one, measure).has_value(); });
}

const Measure& headline_of(const std::vector<Summary>& summaries) {
  const auto found = std::ranges::find_if(
      headlines, [&](const Measure& one) { return is_in_all(one, summaries); });
  if (found == headlines.end()) throw InputError("these results have no cost in common to compare");
  return *found;
}

/// The parts of the headline. Each has a key of its own in a plan, and in a run only the first two.
std::vector<Measure> parts_of(const std::vector<Summary>& summaries) {
  const bool is_total = headline_of(summaries).key == "total_cost_eur";
  std::vector<Measure> parts;
  for (std::size_t k = 0; k < cost_part_names.size(); ++k) {
    const Measure part{
        is_total ? fmt::format("costs.{}", cost_part_names[k]) : cost_key(static_cast<CostPart>(k)),
        std::string(results::cost_part_labels[k])};
    const auto counts = [&](const Summary& one) {
      return std::abs(value_of(one, part).value_or(0)) >= 0.005;
    };
    if (std::ranges::any_of(summaries, counts)) parts.push_back(part);
  }
  return parts;
}

std::vector<std::string> remarks_on(const Summary& summary, const Summary& baseline) {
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

Comparison::Comparison(std::vector<std::string> folders) : folders_(std::move(folders)) {
  if (folders_.size() < 2) throw InputError("compare needs two or more folders of results");
  for (const std::string& folder : folders_) {
    const Summary& summary = summaries_.emplace_back(results::read_summary(folder));
    if (!summary.numbers.contains("grid_cost_eur"))
      throw InputError(fmt::format("{}: these are not results of run, solve or step", folder));
    if (summary.name != summaries_.front().name) {
      throw InputError(
          fmt::format("{} and {}: a run cannot be compared with the plan of one instant",
                      folders_.front(), folder));
    }
  }
}

std::vector<Row> Comparison::table() const {
  const std::size_t count = folders_.size();
  const auto text_row = [&](const char* label, std::string_view key) {
    return make_row(
        label, count, [&](std::size_t k) { return text_of(summaries_[k], key); },
        [](std::size_t) { return std::string(); });
  };
  std::vector<Row> rows{make_row(
                            "", count, [&](std::size_t k) { return folders_[k]; },
                            [](std::size_t) { return std::string("change"); }),
                        text_row("Status", "status"), text_row("Forecast", "forecast")};
  const auto add = [&](const Measure& measure) {
    const auto has_it = [&](const Summary& one) { return value_of(one, measure).has_value(); };
    if (std::ranges::any_of(summaries_, has_it)) rows.push_back(measure_row(measure, summaries_));
  };
  const Measure& headline = headline_of(summaries_);
  add({headline.key, headline.label + " (EUR)"});
  for (const Measure& part : parts_of(summaries_)) add({part.key, "  " + part.label});
  for (const Measure& other : headlines) {
    if (&other != &headline) add({other.key, other.label + " (EUR)"});
  }
  for (const Measure& measure : other_measures) add(measure);
  return rows;
}

std::vector<std::string> Comparison::remarks() const {
  std::vector<std::string> all;
  for (std::size_t k = 0; k < folders_.size(); ++k) {
    for (const std::string& remark : remarks_on(summaries_[k], summaries_.front()))
      all.push_back(fmt::format("{}: {}", folders_[k], remark));
  }
  return all;
}

std::string Comparison::page() const {
  const Measure& headline = headline_of(summaries_);
  const std::vector<Measure> parts = parts_of(summaries_);
  results::Json data;
  data["kind"] = "compare";
  data["headline"] = headline.label;
  data["table"] = table();
  data["remarks"] = remarks();
  data["parts"] = results::Json::array();
  for (const Measure& part : parts) data["parts"].push_back(part.label);
  for (std::size_t k = 0; k < folders_.size(); ++k) {
    results::Json& result = data["results"].emplace_back();
    result["label"] = folders_[k];
    result["cost_eur"] = value_of(summaries_[k], headline).value_or(0);
    for (const Measure& part : parts)
      result["costs"].push_back(value_of(summaries_[k], part).value_or(0));
  }
  return assemble_page("Comparison", results::to_text(data, -1));
}

}  // namespace railwatt::cli
