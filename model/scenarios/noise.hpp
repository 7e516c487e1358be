#pragma once

// Counter-based noise: a draw is a function of its key, so no draw depends on those before it.
// Integer arithmetic makes it the same on every machine.

#include <cstdint>
#include <numbers>
#include <string_view>

namespace railwatt::forecast {

/// A key for `part` within `key`, by the output function of SplitMix64 (Steele, Lea and Flood).
[[nodiscard]] constexpr std::uint64_t subkey(std::uint64_t key, std::uint64_t part) {
  std::uint64_t bits = key + (part + 1) * 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

[[nodiscard]] constexpr std::uint64_t subkey(std::uint64_t key, std::string_view name) {
  for (const char letter : name) key = subkey(key, static_cast<unsigned char>(letter));
  return key;
}

/// The sum of the key's four 16-bit words, scaled to mean 0 and variance 1. It is bell-shaped like
/// a normal draw, but stays within 3.5 standard deviations.
[[nodiscard]] constexpr double bell(std::uint64_t key) {
  constexpr std::uint64_t word = 0xffff;
  const auto sum =
      static_cast<int>((key & word) + (key >> 16U & word) + (key >> 32U & word) + (key >> 48U));
  return (sum - 2.0 * word) * (std::numbers::sqrt3 / (word + 1));
}

}  // namespace railwatt::forecast
