#include "model/scenarios/forecaster.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/grid/validate.hpp"
#include "model/scenarios/baseline.hpp"
#include "model/scenarios/generator.hpp"
#include "model/scenarios/present.hpp"
#include "model/scenarios/table.hpp"

namespace railwatt {
namespace {

/// Reuses the fan in `slot` where it has the right shape.
Fan& prepare(std::optional<Fan>& slot, const Grid& grid, Time now, int stages, int scenarios) {
  if (!slot || slot->stages() != stages || slot->scenarios() != scenarios)
    slot.emplace(grid, stages, scenarios);
  slot->now = now;
  return *slot;
}

/// Summed as deviations from scenario 0, so that a value common to all comes out exactly.
double expectation(const Fan& fan, InputId id, int stage) {
  double deviation = 0;
  for (int m = 1; m < fan.scenarios() && fan.varies(id); ++m)
    deviation += fan.probabilities[m] * (fan(id, stage, m) - fan(id, stage));
  return fan(id, stage) + deviation;
}

void average(const Grid& grid, const Fan& fan, Fan& mean) {
  mean.names = {"mean"};
  for (InputId id{0}; id.index < std::ssize(grid.inputs); ++id.index) {
    for (int t = -Fan::overhang; t < fan.stages() + Fan::overhang; ++t) {
      const double value = expectation(fan, id, t);
      mean.set(id, t, grid[id].range == Range::on_off ? std::round(value) : value);
    }
  }
}

}  // namespace

Forecaster::Forecaster(const Case& study, Foresight foresight, BadData bad_data)
    : study_(&study),
      foresight_(foresight),
      bad_data_(bad_data),
      horizon_(study, foresight == Foresight::perfect, bad_data) {
  if (foresight == Foresight::perfect) return;
  if (study.scenarios.table) {
    const std::vector<std::string> faults = forecast::missing_columns(study);
    if (!faults.empty()) throw InputError(faults.front());
  } else if (study.scenarios.method == ScenarioMethod::history) {
    history_.emplace(study);
  }
}

const Fan& Forecaster::issue(Time now) {
  const Case& study = *study_;
  const bool perfect = foresight_ == Foresight::perfect;
  const int stages = stages_at(now);
  const ScenarioSet* given =
      study.scenarios.table && !perfect ? &forecast::find_scenarios(study, now, stages) : nullptr;
  const int drawn = perfect ? 1 : study.scenarios.count;
  Fan& fan =
      prepare(fan_, study.grid, now, stages, given ? static_cast<int>(given->names.size()) : drawn);

  substituted_.clear();
  for (InputId id{0}; id.index < std::ssize(study.grid.inputs); ++id.index) {
    if (study.grid[id].role == Role::measured && !perfect) {
      read_present(id, fan);
    } else {
      read_series(id, fan);
    }
  }
  if (perfect) {
    fan.names = {"perfect"};
  } else if (given) {
    forecast::copy_scenarios(study, *given, fan);
  } else {
    add_errors(fan);
  }

  if (foresight_ != Foresight::mean) return fan;
  average(study.grid, fan, prepare(mean_, study.grid, now, fan.stages(), 1));
  return *mean_;
}

Fan Forecaster::reveal() const {
  Fan fan = foresight_ == Foresight::mean ? *mean_ : *fan_;
  for (InputId id{0}; id.index < std::ssize(study_->grid.inputs); ++id.index) {
    const Input& input = study_->grid[id];
    if (input.role != Role::measured) continue;
    const double value = forecast::measured(input, fan.now);
    if (std::isnan(value)) throw forecast::gap_error(*study_, input.series, fan.now, fan.now);
    fan.set(id, 0, value);
  }
  return fan;
}

int Forecaster::stages_at(Time now) {
  const Timeline& timeline = study_->time;
  const forecast::Reach reach = horizon_.reach(now);
  if (reach.stages < timeline.horizon && !std::exchange(warned_of_horizon_, true)) {
    warnings_.push_back(fmt::format(
        "{}, so the horizon is shortened, first at {} from {} to {} stages", reach.cause,
        forecast::describe_instant(timeline, now), timeline.horizon, reach.stages));
  }
  return reach.stages;
}

void Forecaster::read_series(InputId id, Fan& fan) const {
  const Input& input = study_->grid[id];
  if (!input.series.samples) return;  // the fan was built with it
  const int overhang = overhangs(input.role) ? Fan::overhang : 0;
  const StageRange read = stages_read(study_->grid, id, fan.now, fan.stages());
  for (int t = -overhang; t < fan.stages() + overhang; ++t) {
    if (t > 0 && t < fan.stages() && horizon_.source(id) != forecast::Source::series) continue;
    const Time time = fan.time(is_level(input.role) ? t + 1 : t);
    const double value = is_level(input.role) ? input.series.level(time) : input.series.mean(time);
    if (std::isnan(value) && t >= read.begin && t < read.end)
      throw forecast::gap_error(*study_, input.series, time, fan.now);
    fan.set(id, t, value);
  }
}

void Forecaster::read_present(InputId id, Fan& fan) {
  forecast::Present present = forecast::present(*study_, study_->grid[id], fan.now, bad_data_);
  fan.set(id, 0, present.value);
  if (!present.warning.empty()) warnings_.push_back(std::move(present.warning));
  if (present.substituted) substituted_.push_back(id);
}

void Forecaster::add_errors(Fan& fan) {
  if (history_ && history_->fill(fan)) return;
  forecast::generate(*study_, fan);
  if (!history_ || std::exchange(warned_of_history_, true)) return;
  warnings_.push_back(fmt::format(
      "there is too little history, first at {}, so the error model stands in; it takes all "
      "measurements and forecasts on {} of the last {} days, and a stretch for each scenario",
      forecast::describe_instant(study_->time, fan.now), history_->least_days(),
      study_->scenarios.history_days));
}

}  // namespace railwatt
