#include "synthesis/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace railwatt::synthesis {

Point to_point(GeoPoint place) {
  constexpr double rad_per_deg = std::numbers::pi / 180;
  const double latitude = rad_per_deg * place.latitude_deg;
  const double longitude = rad_per_deg * place.longitude_deg;
  const double from_axis_m = earth_radius_m * std::cos(latitude);
  return {from_axis_m * std::cos(longitude), from_axis_m * std::sin(longitude),
          earth_radius_m * std::sin(latitude)};
}

GeoPoint between(GeoPoint a, GeoPoint b, double share) {
  return {a.latitude_deg + share * (b.latitude_deg - a.latitude_deg),
          a.longitude_deg + share * std::remainder(b.longitude_deg - a.longitude_deg, 360)};
}

double great_circle_m(GeoPoint a, GeoPoint b) {
  const Point chord = to_point(b) - to_point(a);
  const double sine = std::sqrt(dot(chord, chord)) / (2 * earth_radius_m);
  return 2 * earth_radius_m * std::asin(std::min(sine, 1.0));
}

double length_m(std::span<const GeoPoint> polyline) {
  double sum_m = 0;
  for (std::size_t k = 1; k < polyline.size(); ++k) {
    sum_m += great_circle_m(polyline[k - 1], polyline[k]);
  }
  return sum_m;
}

}  // namespace railwatt::synthesis
