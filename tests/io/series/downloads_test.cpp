// Real downloads, against the figures published with them in SOURCES.md.

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/series/series_files.hpp"
#include "io/time/time_zone.hpp"
#include "tests/support/folders.hpp"

namespace railwatt::test {
namespace {

Samples download(const std::string& file, const std::string& column) {
  Findings findings;
  SeriesFiles files(findings);
  Samples samples =
      *files.read({{shared_path("data/" + file)}, {column}}, find_time_zone("Europe/Berlin"));
  CHECK(findings.warnings().empty());
  return samples;
}

void check_prices(const std::vector<double>& prices, int count, int negative, double mean) {
  CHECK(std::ssize(prices) == count);
  CHECK(std::ranges::count_if(prices, [](double price) { return price < 0; }) == negative);
  CHECK(std::abs(std::accumulate(prices.begin(), prices.end(), 0.0) / count - mean) <= 0.005);
}

TEST_CASE("three exports of the prices of 2024 agree" * doctest::skip(shared_is_absent())) {
  const Samples hourly = download("smard/prices_2024_hour_de.csv", "Deutschland/Luxemburg");
  CHECK(TimeZone().readable(hourly.first) == "2023-12-31 23:00");
  check_prices(hourly.means, 4 * 8'784, 4 * 457, 78.51);
  CHECK(download("smard/prices_2024_quarter_de.csv", "Deutschland/Luxemburg").means ==
        hourly.means);

  Samples entsoe = download("entsoe/prices_2024_hour_delu.csv", "Day-ahead Price");
  CHECK(entsoe.first == hourly.first);
  std::erase_if(entsoe.means, [](double price) { return std::isnan(price); });
  REQUIRE(entsoe.means.size() == 4 * 6'647);
  CHECK(std::equal(entsoe.means.begin(), entsoe.means.end(), hourly.means.begin()));
}

TEST_CASE("SMARD's English prices" * doctest::skip(shared_is_absent())) {
  const Samples prices = download("smard/prices_2025-05_quarter_en.csv", "Germany/Luxembourg");
  CHECK(TimeZone().readable(prices.first) == "2025-04-30 22:00");
  check_prices(prices.means, 2'976, 516, 67.34);
}

TEST_CASE("SMARD's generation, with thousands marks" * doctest::skip(shared_is_absent())) {
  const Samples wind = download("smard/generation_2024_quarter_de.csv", "Wind Offshore");
  CHECK(std::ranges::count_if(wind.means, [](double mwh) { return mwh >= 0; }) == 35'136);
  CHECK(wind.means.front() == 1459.75);
}

TEST_CASE("ENTSO-E's new layout" * doctest::skip(shared_is_absent())) {
  const Samples prices = download("entsoe/prices_2025-12-12_hour_ch.csv", "day-ahead");
  CHECK(TimeZone().readable(prices.first) == "2025-12-11 23:00");
  REQUIRE(prices.means.size() == 96);
  CHECK(prices.means.front() == 101.59);
  CHECK(prices.means.back() == 101.19);
}

}  // namespace
}  // namespace railwatt::test
