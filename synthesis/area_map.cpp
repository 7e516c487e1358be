// A track is taken as short chords  p(s) = from + s · step,  0 <= s <= 1. All feed points f are
// equally far from the earth's centre, so the nearest has the largest  f · p(s).  That is linear
// in s, and the borders are the corners of the upper envelope of these lines.

#include "synthesis/area_map.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

namespace railwatt::synthesis {
namespace {

/// Such a chord stays within about two metres of the track.
constexpr double longest_chord_m = 10'000;

double squared_chord_m2(std::optional<double> arc_m) {
  if (!arc_m || *arc_m >= std::numbers::pi * earth_radius_m) {
    return std::numeric_limits<double>::infinity();
  }
  return std::pow(2 * earth_radius_m * std::sin(*arc_m / (2 * earth_radius_m)), 2);
}

/// The interval of s with  |offset + s · step|² <= reach.  Empty ones have no length.
std::pair<double, double> within(const Point& offset, const Point& step, double reach_m2) {
  const double step_m2 = dot(step, step);
  const double closest = -dot(offset, step) / step_m2;
  const double half_width =
      std::sqrt(std::max(closest * closest + (reach_m2 - dot(offset, offset)) / step_m2, 0.0));
  return {closest - half_width, closest + half_width};
}

void extend(std::vector<SupplySection>& supply_sections, int area, double end) {
  if (end <= (supply_sections.empty() ? 0 : supply_sections.back().end_share)) return;
  if (supply_sections.empty() || supply_sections.back().area != area)
    supply_sections.push_back({area});
  supply_sections.back().end_share = end;
}

}  // namespace

AreaMap::AreaMap(std::span<const Area> areas, std::optional<double> reach_m)
    : reach_m2_(squared_chord_m2(reach_m)) {
  for (int area = 0; area < std::ssize(areas); ++area) {
    for (const GeoPoint& place : areas[area].feed_points) {
      feed_points_.push_back({to_point(place), area});
    }
  }
}

const AreaMap::FeedPoint& AreaMap::nearest(const Point& place) const {
  return *std::ranges::min_element(feed_points_, {}, [&](const FeedPoint& feed) {
    return dot(place - feed.point, place - feed.point);
  });
}

std::vector<SupplySection> AreaMap::cut_chord(const Point& from, const Point& to) const {
  const Point step = to - from;
  std::vector<SupplySection> supply_sections;
  double begin = 0;
  for (const FeedPoint* feed = &nearest(from); feed != nullptr;) {
    // Only a steeper line can take over, so the walk ends.
    const FeedPoint* next = nullptr;
    double end = 1;
    for (const FeedPoint& other : feed_points_) {
      const Point apart = other.point - feed->point;
      if (dot(other.point, step) <= dot(feed->point, step)) continue;
      const double crossing = -dot(apart, from) / dot(apart, step);
      if (crossing < end) {
        end = std::max(crossing, begin);
        next = &other;
      }
    }
    const auto [enters, leaves] = within(from - feed->point, step, reach_m2_);
    extend(supply_sections, no_area, std::clamp(enters, begin, end));
    extend(supply_sections, feed->area, std::clamp(leaves, begin, end));
    extend(supply_sections, no_area, end);
    begin = end;
    feed = next;
  }
  return supply_sections;
}

std::vector<SupplySection> AreaMap::supply_sections(std::span<const GeoPoint> polyline) const {
  const double total_m = length_m(polyline);
  if (total_m == 0) {
    const Point place = to_point(polyline.front());
    const FeedPoint& feed = nearest(place);
    return {{dot(place - feed.point, place - feed.point) <= reach_m2_ ? feed.area : no_area}};
  }

  std::vector<SupplySection> supply_sections;
  double covered_m = 0;
  for (std::size_t k = 1; k < polyline.size(); ++k) {
    const double segment_m = great_circle_m(polyline[k - 1], polyline[k]);
    const int chords = static_cast<int>(std::ceil(segment_m / longest_chord_m));
    const auto corner = [&](double n) {
      return to_point(between(polyline[k - 1], polyline[k], n / chords));
    };
    for (int n = 0; n < chords; ++n) {
      for (const auto [area, end] : cut_chord(corner(n), corner(n + 1))) {
        extend(supply_sections, area, (covered_m + (n + end) / chords * segment_m) / total_m);
      }
    }
    covered_m += segment_m;
  }
  return supply_sections;
}

}  // namespace railwatt::synthesis
