#pragma once

#include <string>
#include <vector>

#include "model/case.hpp"
#include "model/scenarios/gaps.hpp"

namespace railwatt::forecast {

/// Where an input's stages after the first come from.
enum class Source {
  series,    ///< its own series
  table,     ///< the scenario file
  forecast,  ///< its forecast, with generated or replayed errors
};

/// How far an instant can look ahead.
struct Reach {
  int stages = 1;
  std::string cause;  ///< of a horizon that is shorter than the case's
};

/// Knows where each input's future comes from, and how far those sources reach. The horizon ends
/// with the first of them, and under BadData::bridge also before a gap or an impossible value.
class Horizon {
 public:
  /// With `perfect` foresight every input is read from its own series. The case must outlive it.
  Horizon(const Case& study, bool perfect, BadData bad_data);

  [[nodiscard]] Source source(InputId id) const { return sources_[id.index]; }
  /// Keeps at least one stage: what is missing there is a gap.
  [[nodiscard]] Reach reach(Time now) const;

 private:
  /// Where the first of several series ends. Blank cells after the last value are no part of it.
  struct DataEnd {
    Time time = Time::max();
    const Series* series = nullptr;

    void include(const Series& other, Role role);
  };

  void stop_at_scenarios(Time now, Reach& reach) const;
  void stop_at_ends(Time now, Reach& reach) const;
  /// False if the input has a usable value for all that `reach` reads of it.
  bool stop_at_gap(InputId id, Time now, Reach& reach) const;
  [[nodiscard]] const Series* series_ahead(InputId id) const;

  const Case* study_;
  const ScenarioTable* table_;
  BadData bad_data_;
  std::vector<Source> sources_;  ///< by input
  DataEnd end_of_series_;
  DataEnd end_of_schedules_;
};

}  // namespace railwatt::forecast
