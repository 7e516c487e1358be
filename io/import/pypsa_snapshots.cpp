#include "io/import/pypsa_snapshots.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "io/time/time_stamp.hpp"
#include "model/limits.hpp"

namespace railwatt::importer {
namespace {

constexpr int hour_stages = 4;

/// Stamps without an offset are UTC. None unless it is on a quarter-hour.
std::optional<Time> snapshot_time(std::string_view text) {
  const std::optional<TimeSpan> span = parse_time_span(text);
  if (!span) return std::nullopt;
  const auto utc =
      span->start.local.time_since_epoch() - span->start.offset.value_or(std::chrono::seconds(0));
  return (utc % stage_length).count() == 0 ? std::optional(Time(utc)) : std::nullopt;
}

/// Early versions have one weighting for all purposes.
double weighting(const PypsaTable& table, int row, std::string_view purpose) {
  const int column = std::max(table.column(purpose), table.column("weightings"));
  const double hours = table.number(row, column).value_or(1);
  if (hours < 0 || hours > limits::magnitude) {
    table.source(row).fail(fmt::format("its weighting {} is no number of hours", hours));
  }
  return hours;
}

void report_unknown_columns(const PypsaTable& table, Omissions& omissions) {
  constexpr auto known = std::to_array<std::string_view>(
      {"", "snapshot", "period", "timestep", "objective", "stores", "generators", "weightings"});
  for (const std::string& heading : std::span(table.headings()).subspan(1)) {
    if (std::ranges::count(known, heading) > 0) continue;
    omissions.add("snapshots.csv: columns that a case has no place for", heading);
  }
}

}  // namespace

PypsaSnapshots read_snapshots(const PypsaTable& table, Omissions& omissions) {
  PypsaSnapshots snapshots;
  Snapshots& periods = snapshots.periods;
  if (table.rows() == 0) {
    periods.stages = {hour_stages};
    snapshots.by_label = {{"0", 0}, {"now", 0}};
    return snapshots;
  }

  report_unknown_columns(table, omissions);
  const int stamps = std::max({0, table.column("snapshot"), table.column("timestep")});
  const std::optional<Time> start = snapshot_time(table.text(0, stamps));
  periods.stages.clear();
  std::vector<double> cost_factors;
  std::int64_t total = 0;
  bool keeps_stamps = start.has_value();
  for (int row = 0; row < table.rows(); ++row) {
    keeps_stamps =
        keeps_stamps && snapshot_time(table.text(row, stamps)) == *start + total * stage_length;
    const double exact = weighting(table, row, "stores") / stage_hours;
    const double stages = std::max(std::round(exact), 1.0);
    if (std::abs(exact - stages) > 1e-6) {
      omissions.add("snapshot lengths other than whole quarter-hours, which matter to storage");
    }
    total += std::llround(stages);
    if (total > limits::steps) {
      table.source(row).fail(fmt::format(
          "the snapshots up to this one last beyond the limit of {} quarter-hours", limits::steps));
    }
    periods.stages.push_back(static_cast<int>(stages));
    cost_factors.push_back(weighting(table, row, "objective") / (stages * stage_hours));
    if (!snapshots.by_label.emplace(table.text(row, 0), row).second) {
      table.source(row).fail("an earlier snapshot has this name");
    }
  }
  for (int row = 0; row < table.rows(); ++row)
    snapshots.by_label.emplace(table.text(row, stamps), row);
  snapshots.cost_factor = Profile(std::move(cost_factors));

  const auto is_admitted = [](Time time) {
    return is_within_years(std::chrono::local_seconds(time.time_since_epoch()));
  };
  if (start && is_admitted(*start) && is_admitted(*start + total * stage_length)) {
    periods.start = *start;
  }
  if (!keeps_stamps || periods.start != start) {
    omissions.add_harmless("the snapshots' names; each lasts as long as its weighting says");
  }
  if (snapshots.cost_factor != 1) {
    omissions.add_harmless("the objective's weightings, by which the costs are multiplied instead");
  }
  return snapshots;
}

}  // namespace railwatt::importer
