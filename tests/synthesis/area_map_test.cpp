#include <doctest/doctest.h>

#include <algorithm>
#include <random>

#include "synthesis/area_map.hpp"

using namespace railwatt;
using namespace railwatt::synthesis;
using doctest::Approx;

namespace {

constexpr double degree_m = 111'194.927;  // 6371 km · pi / 180

std::vector<Area> areas_at(const std::vector<GeoPoint>& places) {
  std::vector<Area> areas(places.size());
  for (std::size_t k = 0; k < places.size(); ++k) areas[k].feed_points = {places[k]};
  return areas;
}

}  // namespace

TEST_CASE("great circles") {
  CHECK(great_circle_m({47, 8}, {48, 8}) == Approx(degree_m));
  CHECK(great_circle_m({0, 179.5}, {0, -179.5}) == Approx(degree_m));
  CHECK(great_circle_m({0, 0}, {0, 180}) == Approx(180 * degree_m));
}

TEST_CASE("borders lie halfway between feed points, and at the reach") {
  const AreaMap map(areas_at({{47, 8}, {48, 8}, {50, 8}}), 0.75 * degree_m);
  const std::vector<SupplySection> found =
      map.supply_sections(std::vector<GeoPoint>{{46, 8}, {50, 8}});
  const std::vector<SupplySection> expected{
      {no_area, 0.25 / 4}, {0, 1.5 / 4}, {1, 2.75 / 4}, {no_area, 3.25 / 4}, {2, 1}};
  REQUIRE(found.size() == expected.size());
  for (std::size_t k = 0; k < found.size(); ++k) {
    CHECK(found[k].area == expected[k].area);
    CHECK(found[k].end_share == Approx(expected[k].end_share));
  }
  CHECK(map.supply_sections(std::vector<GeoPoint>(2, {48.1, 8})).at(0).area == 1);
  CHECK(map.supply_sections(std::vector<GeoPoint>(1, {49, 8})).at(0).area == no_area);
}

TEST_CASE("supply sections agree with a search for the nearest feed point") {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> uniform;
  const auto anywhere = [&] { return GeoPoint{46 + 5 * uniform(random), 6 + 8 * uniform(random)}; };
  for (int trial = 0; trial < 50; ++trial) {
    std::vector<GeoPoint> feeds(12);
    std::ranges::generate(feeds, anywhere);
    const GeoPoint from = anywhere();
    const GeoPoint to = anywhere();
    const auto supply_sections =
        AreaMap(areas_at(feeds), 90e3).supply_sections(std::vector{from, from, to});
    CHECK(supply_sections.back().end_share == 1);

    for (int sample = 0; sample < 40; ++sample) {
      const double share = uniform(random);
      const auto distance_m = [&](GeoPoint f) {
        return great_circle_m(between(from, to, share), f);
      };
      const auto nearest = std::ranges::min_element(feeds, {}, distance_m);
      CHECK(std::ranges::lower_bound(supply_sections, share, {}, &SupplySection::end_share)->area ==
            (distance_m(*nearest) <= 90e3 ? nearest - feeds.begin() : no_area));
    }
  }
}
