#pragma once

#include <optional>
#include <span>
#include <vector>

#include "synthesis/geometry.hpp"

namespace railwatt::synthesis {

/// Stands for the area of a place that is out of reach.
inline constexpr int no_area = -1;

/// The part of a track that one area supplies. It begins where the one before it ends.
struct SupplySection {
  int area = no_area;
  double end_share = 1;  ///< of the track's length
};

/// A place belongs to the area with the nearest feed point, or to none beyond the reach.
class AreaMap {
 public:
  /// At least one of the areas has a feed point.
  AreaMap(std::span<const Area> areas, std::optional<double> reach_m);

  /// Cuts a polyline of one or more points at the areas' borders.
  [[nodiscard]] std::vector<SupplySection> supply_sections(
      std::span<const GeoPoint> polyline) const;

 private:
  struct FeedPoint {
    Point point;
    int area = 0;
  };

  [[nodiscard]] const FeedPoint& nearest(const Point& place) const;
  [[nodiscard]] std::vector<SupplySection> cut_chord(const Point& from, const Point& to) const;

  std::vector<FeedPoint> feed_points_;
  double reach_m2_;  ///< the squared chord
};

}  // namespace railwatt::synthesis
