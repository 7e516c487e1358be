#include "io/case/needs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/case/case_table.hpp"
#include "io/case/read_grid.hpp"
#include "io/text/words.hpp"
#include "model/scenarios/gaps.hpp"
#include "model/scenarios/horizon.hpp"
#include "model/scenarios/present.hpp"
#include "model/scenarios/table.hpp"

namespace railwatt {
namespace {

/// Stages, by the times at which they start.
struct Window {
  Time begin;
  Time end;
};

class Needs {
 public:
  Needs(const LoadedCase& loaded, CaseFile& file)
      : study_(loaded.study),
        grid_(study_.grid),
        table_(study_.scenarios.table.get()),
        file_(file),
        instants_{loaded.first, loaded.last + stage_length},
        purpose_(loaded.purpose),
        horizon_(study_, /*perfect=*/false,
                 purpose_ == Purpose::step ? BadData::bridge : BadData::refuse) {}

  void check_series() {
    const Time last = instants_.end - stage_length;
    const int first_stages = stages_at(instants_.begin);
    const int last_stages = stages_at(last);
    for (InputId id{0}; id.index < std::ssize(grid_.inputs); ++id.index) {
      const Input& input = grid_[id];
      if (input.role == Role::measured) {
        if (purpose_ != Purpose::step) check_measured(id, first_stages, last_stages);
        continue;
      }
      const StageRange early = stages_read(grid_, id, instants_.begin, first_stages);
      const StageRange late = stages_read(grid_, id, last, last_stages);
      if (early.begin == early.end || late.begin == late.end) continue;
      check(input, input.series, input.name,
            {instants_.begin + early.begin * stage_length,
             last + (in_table(id) ? 1 : late.end) * stage_length});
    }
  }

  void check_contradictions() const {
    const Time last = instants_.end - stage_length;
    const Time end = last + stages_at(last) * stage_length;
    std::vector<GridFault> faults;
    for_each_kind(grid_, [&]<class Kind>(const std::vector<Kind>& items) {
      for (int k = 0; k < std::ssize(items); ++k) {
        for (Time time = instants_.begin; time < end; time += stage_length) {
          const auto cause = items[k].contradiction([&](InputId id) {
            const Input& input = grid_[id];
            if (in_table(id) && time > last) return unknown;
            return is_level(input.role) ? input.series.level(time + stage_length)
                                        : input.series.mean(time);
          });
          if (!cause) continue;
          const std::string key = cause->substr(0, cause->find(' '));
          faults.push_back({Kind::kind, k, key, fmt::format("{}, at {}", *cause, readable(time))});
          break;
        }
      }
    });
    report(CaseTable(file_), faults);
  }

  void check_scenarios() const {
    if (table_ == nullptr || study_.time.horizon == 1) return;
    for (std::string& fault : forecast::missing_columns(study_))
      file_.findings.fault(std::move(fault));
    if (purpose_ == Purpose::step) return;
    for (Time now = instants_.begin; now < instants_.end; now += stage_length) {
      if (table_->issues.contains(now)) continue;
      file_.findings.fault(fmt::format("{}: no row has \"issued\" = {}, which {} needs",
                                       table_->file, study_.time.zone.iso(now), describe(now)));
      break;
    }
    for (const auto& [now, set] : table_->issues) {
      if (now >= instants_.begin && now < instants_.end) check_set(now, set);
    }
  }

 private:
  [[nodiscard]] bool in_table(InputId id) const {
    return horizon_.source(id) == forecast::Source::table;
  }
  [[nodiscard]] int stages_at(Time now) const { return horizon_.reach(now).stages; }

  /// With a delay an instant reads the measurement before its own and the forecast of its own
  /// quarter-hour. A run also needs the real values of all its instants.
  void check_measured(InputId id, int first_stages, int last_stages) {
    const Input& input = grid_[id];
    const Timeline& timeline = study_.time;
    const Time first = instants_.begin;
    if (input.forecast) {
      const bool is_read_ahead = horizon_.source(id) == forecast::Source::forecast;
      const int stages = is_read_ahead && first_stages > 1 ? last_stages : 1;
      if (timeline.measurement_delay > 0 || (is_read_ahead && first_stages > 1)) {
        check(input, *input.forecast, forecast_key(input.name),
              {timeline.last_known(first) + stage_length,
               instants_.end + (stages - 1) * stage_length});
      }
    }
    const bool is_due = forecast::is_measurement_due(timeline, input, first) || !input.forecast;
    check(input, input.series, input.name,
          {is_due ? timeline.last_known(first) : first,
           purpose_ == Purpose::run ? instants_.end : timeline.last_known(instants_.end)});
  }

  void check(const Input& input, const Series& series, const std::string& name, Window window) {
    if (!series.samples) return;
    const bool level = is_level(input.role);
    std::optional<Time> gap;
    std::optional<Time> bad;
    const auto value = [&](Time time) { return level ? series.level(time) : series.mean(time); };
    for (Time stage = window.begin; stage < window.end && !(gap && bad); stage += stage_length) {
      const Time time = level ? stage + stage_length : stage;
      std::optional<Time>& first = std::isnan(value(time)) ? gap : bad;
      if (!first && !admits(input.range, value(time))) first = time;
    }
    const Samples& samples = *series.samples;
    if (bad) {
      file_.findings.fault(fmt::format("{}: {} {}, at {}", file_.series.locate(samples, *bad), name,
                                       objection(input.range, value(*bad)), readable(*bad)));
    }
    if (gap) report_gap(input, samples, *gap);
  }

  /// Of the gaps that a file has at one time for one reason, only the first.
  void report_gap(const Input& input, const Samples& samples, Time time) {
    const std::string reason = file_.series.explain_gap(samples, time);
    const std::string place = file_.series.locate(samples, time);
    if (!explained_.emplace(place, time, reason).second) return;
    const int lead = input.role == Role::measured && input.series.samples.get() == &samples
                         ? 0
                         : study_.time.horizon - (is_level(input.role) ? 0 : 1);
    const Time now =
        std::clamp(time - lead * stage_length, instants_.begin, instants_.end - stage_length);
    const std::string job = input.role == Role::schedule ? "gate closure" : describe(now);
    file_.findings.fault(fmt::format("{}: column {} has no value for {}, which {} needs{}{}", place,
                                     in_quotes(samples.column), readable(time), job,
                                     reason.empty() ? "" : ": ", reason));
  }

  void check_set(Time now, const ScenarioSet& set) const {
    const int stages = stages_at(now);
    for (std::size_t k = 0; k < table_->columns.size(); ++k) {
      const auto [begin, end] = stages_read(grid_, table_->columns[k], now, stages);
      for (int t = std::max(begin, 1); t < std::min(end, stages); ++t) {
        for (int m = 0; m < std::ssize(set.names); ++m) {
          if (!std::isnan(set.value(k, t, m))) continue;
          file_.findings.fault(fmt::format(
              "{}: column {} has no value for {} in scenario {}, which {} needs", table_->file,
              in_quotes(grid_[table_->columns[k]].name), readable(now + t * stage_length),
              in_quotes(set.names[m]), describe(now)));
          return;
        }
      }
    }
  }

  [[nodiscard]] std::string readable(Time time) const { return study_.time.zone.readable(time); }
  [[nodiscard]] std::string describe(Time now) const {
    return forecast::describe_instant(study_.time, now);
  }

  const Case& study_;
  const Grid& grid_;
  const ScenarioTable* table_;
  CaseFile& file_;
  Window instants_;
  Purpose purpose_;
  forecast::Horizon horizon_;
  std::set<std::tuple<std::string, Time, std::string>> explained_;
};

}  // namespace

void check_needs(const LoadedCase& loaded, CaseFile& file) {
  Needs needs(loaded, file);
  needs.check_series();
  needs.check_contradictions();
  needs.check_scenarios();
}

}  // namespace railwatt
