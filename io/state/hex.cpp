#include "io/state/hex.hpp"

#include <bit>
#include <charconv>
#include <cstdint>

namespace railwatt {
namespace {

constexpr int digits_per_value = 16;

}  // namespace

std::string to_hex(std::span<const double> values) {
  std::string text;
  text.reserve(digits_per_value * values.size());
  for (const double value : values) {
    const auto bits = std::bit_cast<std::uint64_t>(value);
    for (int shift = 60; shift >= 0; shift -= 4) text += "0123456789abcdef"[(bits >> shift) & 15U];
  }
  return text;
}

std::vector<double> from_hex(std::string_view text) {
  if (text.size() % digits_per_value != 0) return {};
  std::vector<double> values;
  for (; !text.empty(); text.remove_prefix(digits_per_value)) {
    const char* const end = text.begin() + digits_per_value;
    std::uint64_t bits = 0;
    if (std::from_chars(text.begin(), end, bits, 16).ptr != end) return {};
    values.push_back(std::bit_cast<double>(bits));
  }
  return values;
}

}  // namespace railwatt
