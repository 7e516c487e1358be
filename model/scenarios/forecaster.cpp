#include "model/scenarios/forecaster.hpp"

#include <algorithm>
#include <cmath>

#include "model/scenarios/gaps.hpp"
#include "model/scenarios/generator.hpp"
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

Forecaster::Forecaster(const Case& study, Foresight foresight)
    : study_(&study), foresight_(foresight) {
  for (InputId id{0}; id.index < std::ssize(study.grid.inputs); ++id.index) {
    const Input& input = study.grid[id];
    const Source source = sources_.emplace_back(source_of(id));
    if (source == Source::generator && input.forecast) {
      end_of_series_.include(*input.forecast, input.role);
    } else if (source == Source::series && input.role != Role::shown) {
      auto& end = input.role == Role::schedule ? end_of_schedules_ : end_of_series_;
      end.include(input.series, input.role);
    }
  }
}

Forecaster::Source Forecaster::source_of(InputId id) const {
  if (foresight_ == Foresight::perfect) return Source::series;
  const Input& input = study_->grid[id];
  const ScenarioTable* table = study_->scenarios.table.get();
  if (!table) return input.role == Role::measured ? Source::generator : Source::series;
  if (std::ranges::count(table->columns, id.index, &InputId::index) > 0) return Source::table;
  if (input.role == Role::measured && input.series.samples && study_->time.horizon > 1) {
    throw InputError(fmt::format(
        "{}: column \"{}\" is missing; a measurement that varies needs scenarios of its own",
        table->file, input.name));
  }
  return Source::series;
}

const Fan& Forecaster::issue(Time now) {
  const Case& study = *study_;
  const bool perfect = foresight_ == Foresight::perfect;
  const ScenarioSet* issue =
      study.scenarios.table && !perfect ? &forecast::find_issue(study, now) : nullptr;
  const int drawn = perfect ? 1 : study.scenarios.count;
  Fan& fan = prepare(fan_, study.grid, now, stages_at(now, issue),
                     issue ? static_cast<int>(issue->names.size()) : drawn);

  for (InputId id{0}; id.index < std::ssize(sources_); ++id.index) read_series(id, fan);
  if (perfect) {
    fan.names = {"perfect"};
  } else if (issue) {
    forecast::copy_issue(study, *issue, fan);
  } else {
    forecast::generate(study, fan);
  }

  if (foresight_ != Foresight::mean) return fan;
  average(study.grid, fan, prepare(mean_, study.grid, now, fan.stages(), 1));
  return *mean_;
}

int Forecaster::stages_at(Time now, const ScenarioSet* issue) {
  const Timeline& timeline = study_->time;
  forecast::DataEnd end_of_issue;
  if (issue) {
    end_of_issue = {now + issue->stages * stage_length,
                    fmt::format("{}: the fan", study_->scenarios.table->file)};
  }
  forecast::Reach reach{timeline.horizon};
  reach.stop_at(end_of_issue, now);
  reach.stop_at(end_of_series_, now);
  reach.stop_at_schedules(end_of_schedules_, study_->grid.market, now);
  if (reach.stages < timeline.horizon && warnings_.empty()) {
    warnings_.push_back(
        fmt::format("{} ends at {}, so the horizon is shortened, first at {} from {} to {} stages",
                    reach.limit->source, timeline.zone.readable(reach.limit->time),
                    forecast::describe_instant(timeline, now), timeline.horizon, reach.stages));
  }
  return reach.stages;
}

void Forecaster::read_series(InputId id, Fan& fan) const {
  const Input& input = study_->grid[id];
  if (!input.series.samples) return;  // the fan was built with it
  const bool is_level = input.role == Role::level;
  const int overhang = input.role == Role::schedule ? Fan::overhang : 0;
  for (int t = -overhang; t < fan.stages() + overhang; ++t) {
    if (t > 0 && t < fan.stages() && sources_[id.index] != Source::series) continue;
    const Time time = fan.time(is_level ? t + 1 : t);
    const double value = is_level ? input.series.level(time) : input.series.mean(time);
    if (std::isnan(value) && forecast::is_needed(study_->grid, fan, id, t))
      throw forecast::gap_error(*study_, input.series, time, fan.now);
    fan.set(id, t, value);
  }
}

}  // namespace railwatt
