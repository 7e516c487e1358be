#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace railwatt::importer {

/// A constant, or one value for each snapshot.
class Profile {
 public:
  Profile(double constant = 0) : values_{constant} {}  // NOLINT(*-explicit-*)
  explicit Profile(std::vector<double> values) : values_(std::move(values)) {
    if (std::ranges::adjacent_find(values_, std::not_equal_to{}) == values_.end()) {
      values_ = {values_.front()};
    }
  }

  [[nodiscard]] bool is_constant() const { return values_.size() == 1; }
  [[nodiscard]] double operator[](std::size_t snapshot) const {
    return values_[is_constant() ? 0 : snapshot];
  }
  [[nodiscard]] std::span<const double> values() const { return values_; }
  [[nodiscard]] double min() const { return std::ranges::min(values_); }
  [[nodiscard]] double max() const { return std::ranges::max(values_); }

  bool operator==(const Profile&) const = default;

 private:
  std::vector<double> values_;
};

/// Applies `function` snapshot by snapshot.
template <class Function, std::same_as<Profile>... Profiles>
[[nodiscard]] Profile pointwise(const Function& function, const Profiles&... profiles) {
  std::vector<double> values(std::max({profiles.values().size()...}));
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = function(profiles[k]...);
  return Profile(std::move(values));
}

[[nodiscard]] inline Profile operator+(const Profile& a, const Profile& b) {
  return pointwise(std::plus{}, a, b);
}
[[nodiscard]] inline Profile operator-(const Profile& a, const Profile& b) {
  return pointwise(std::minus{}, a, b);
}
/// Zero times infinity is zero, as for an unlimited rating that is not available.
[[nodiscard]] inline Profile operator*(const Profile& a, const Profile& b) {
  return pointwise([](double x, double y) { return x == 0 || y == 0 ? 0 : x * y; }, a, b);
}
[[nodiscard]] inline Profile at_least(const Profile& a, double least) {
  return pointwise([&](double x) { return std::max(x, least); }, a);
}
[[nodiscard]] inline Profile at_most(const Profile& a, double most) {
  return pointwise([&](double x) { return std::min(x, most); }, a);
}

}  // namespace railwatt::importer
