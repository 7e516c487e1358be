#include "model/scenarios/horizon.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/grid/market.hpp"
#include "model/grid/validate.hpp"

namespace railwatt::forecast {

void Horizon::DataEnd::include(const Series& other, Role role) {
  const Samples& samples = *other.samples;
  const std::vector<double>& values = is_level(role) ? samples.levels : samples.means;
  auto count = std::ssize(values);
  while (count > 0 && std::isnan(values[count - 1])) --count;
  // n means cover n stages, n levels only the n - 1 between them.
  const Time end = samples.first + (is_level(role) ? count - 1 : count) * stage_length;
  if (end < time) *this = {end, &other};
}

Horizon::Horizon(const Case& study, bool perfect, BadData bad_data)
    : study_(&study),
      table_(perfect ? nullptr : study.scenarios.table.get()),
      bad_data_(bad_data),
      sources_(study.grid.inputs.size(), Source::series) {
  if (table_ != nullptr) {
    for (const InputId id : table_->columns) sources_[id.index] = Source::table;
  }
  for (InputId id{0}; id.index < std::ssize(sources_); ++id.index) {
    const Role role = study.grid[id].role;
    if (role == Role::measured && !perfect && table_ == nullptr)
      sources_[id.index] = Source::forecast;
    if (const Series* series = series_ahead(id))
      (role == Role::schedule ? end_of_schedules_ : end_of_series_).include(*series, role);
  }
}

/// The column of a file that gives the input's later stages, if one does.
const Series* Horizon::series_ahead(InputId id) const {
  const Input& input = study_->grid[id];
  const Series* series = nullptr;
  if (source(id) == Source::forecast && input.forecast) series = &*input.forecast;
  if (source(id) == Source::series && input.role != Role::shown) series = &input.series;
  return series != nullptr && series->samples ? series : nullptr;
}

Reach Horizon::reach(Time now) const {
  Reach reach{study_->time.horizon};
  if (table_ != nullptr) stop_at_scenarios(now, reach);
  stop_at_ends(now, reach);
  // A shorter horizon reads a terminal energy at another time, so every input is looked at again.
  for (bool shortened = bad_data_ == BadData::bridge; shortened;) {
    shortened = false;
    for (InputId id{0}; id.index < std::ssize(sources_); ++id.index)
      shortened = stop_at_gap(id, now, reach) || shortened;
  }
  return reach;
}

void Horizon::stop_at_scenarios(Time now, Reach& reach) const {
  const bool bridges = bad_data_ == BadData::bridge;
  const auto found = table_->issues.find(now);
  if (found == table_->issues.end()) {
    if (bridges) reach = {1, fmt::format("{}: no row was issued at the instant", table_->file)};
    return;
  }
  const ScenarioSet& set = found->second;
  int stages = set.stages;
  for (int column = 0; column < std::ssize(table_->columns) && bridges; ++column) {
    const auto [begin, end] = stages_read(study_->grid, table_->columns[column], now, stages);
    for (int t = std::max(begin, 1); t < std::min(end, stages); ++t) {
      for (int m = 0; m < std::ssize(set.names); ++m) {
        if (std::isnan(set.value(column, t, m))) stages = t;
      }
    }
  }
  if (stages >= reach.stages) return;
  reach = {stages, fmt::format("{}: the fan ends at {}", table_->file,
                               study_->time.zone.readable(now + stages * stage_length))};
}

void Horizon::stop_at_ends(Time now, Reach& reach) const {
  const auto stop = [&](const DataEnd& end, int stages) {
    reach = {stages, fmt::format("{} ends at {}", describe_column(*end.series),
                                 study_->time.zone.readable(end.time))};
  };
  if (const Time end = end_of_series_.time; end < now + reach.stages * stage_length)
    stop(end_of_series_, end > now ? static_cast<int>((end - now) / stage_length) : 1);
  // The first binding settlement period that the schedules do not cover is left out.
  for (int k = 1;; ++k) {
    const Period period = settlement_period(study_->grid.market, now, reach.stages, k);
    if (!period.binds) return;
    if (end_of_schedules_.time < now + period.end * stage_length)
      stop(end_of_schedules_, period.begin);
  }
}

bool Horizon::stop_at_gap(InputId id, Time now, Reach& reach) const {
  const Series* series = series_ahead(id);
  if (series == nullptr || reach.stages == 1) return false;
  const Input& input = study_->grid[id];
  const auto [begin, end] = stages_read(study_->grid, id, now, reach.stages);
  for (int t = source(id) == Source::forecast ? 1 : begin; t < end; ++t) {
    const Time time = now + (is_level(input.role) ? t + 1 : t) * stage_length;
    if (admits(input.range, is_level(input.role) ? series->level(time) : series->mean(time)))
      continue;
    reach = {std::clamp(t, 1, reach.stages - 1),
             fmt::format("{} has no usable value for {}", describe_column(*series),
                         study_->time.zone.readable(time))};
    return true;
  }
  return false;
}

}  // namespace railwatt::forecast
