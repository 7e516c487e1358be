#pragma once

#include <chrono>
#include <functional>
#include <string>

namespace railwatt {

using Time = std::chrono::sys_seconds;

inline constexpr std::chrono::seconds stage_length = std::chrono::minutes(15);
inline constexpr double stage_hours = 0.25;

/// How times are shown. The model itself counts in UTC.
struct TimeZone {
  std::string name = "UTC";
  std::function<std::chrono::seconds(Time)> offset = [](Time) { return std::chrono::seconds(0); };

  /// 2024-05-13T14:00:00+02:00
  [[nodiscard]] std::string iso(Time time) const;
  /// 2024-05-13 14:00
  [[nodiscard]] std::string readable(Time time) const;
};

}  // namespace railwatt
