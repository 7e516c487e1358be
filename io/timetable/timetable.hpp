#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "io/timetable/counted_traffic.hpp"
#include "io/timetable/feed_traffic.hpp"
#include "synthesis/shaping.hpp"

namespace railwatt::timetable {

/// Motoring or braking: its keys in an [[area]], and where its values are kept.
struct Channel {
  std::string_view measured_key;
  std::string_view forecast_key;
  std::string_view target_key;
  InputId Area::* input;
  std::vector<double> synthesis::AreaPower::* power_mw;
};

inline constexpr auto channels = std::to_array<Channel>({
    {"motoring_mw", "motoring_forecast_mw", "hourly_motoring_mw", &Area::motoring_mw,
     &synthesis::AreaPower::motoring_mw},
    {"braking_mw", "braking_forecast_mw", "hourly_braking_mw", &Area::braking_mw,
     &synthesis::AreaPower::braking_mw},
});

/// One channel of an area that the timetable serves: by a feed point, a count or a target.
struct AreaSeries {
  CaseTable table;  ///< the [[area]]
  int area = 0;
  Channel channel;
  std::optional<Series> hourly_target_mw;
};

/// All that a case says about its timetable.
struct Timetable {
  Fleet fleet;
  std::optional<FeedTraffic> feed;
  std::vector<CountedTraffic> counted;
  synthesis::Shaping shaping;
  std::vector<AreaSeries> area_series;
};

/// Asks for every key, with or without a [timetable]. The result is sound if no fault is recorded.
[[nodiscard]] Timetable read_keys(const CaseTable& top, const Grid& grid);

}  // namespace railwatt::timetable
