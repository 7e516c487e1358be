#pragma once

#include <span>

#include "model/assets/area.hpp"

namespace railwatt::synthesis {

inline constexpr double earth_radius_m = 6'371'000;

/// A place on the spherical earth, in metres from its centre.
struct Point {
  double x = 0;
  double y = 0;
  double z = 0;

  friend Point operator-(const Point& a, const Point& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
  }
};

[[nodiscard]] inline double dot(const Point& a, const Point& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

[[nodiscard]] Point to_point(GeoPoint place);

/// The place a `share` of the way from a to b, linear in latitude and longitude.
[[nodiscard]] GeoPoint between(GeoPoint a, GeoPoint b, double share);

[[nodiscard]] double great_circle_m(GeoPoint a, GeoPoint b);

[[nodiscard]] double length_m(std::span<const GeoPoint> polyline);

}  // namespace railwatt::synthesis
