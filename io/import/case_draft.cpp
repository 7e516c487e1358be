#include "io/import/case_draft.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <numeric>

#include "io/text/words.hpp"
#include "model/error.hpp"
#include "model/grid/validate.hpp"
#include "model/limits.hpp"

namespace railwatt::importer {
namespace {

/// Twelve digits, so that 0.7 · 30 is written as 21.
double without_rounding_noise(double value) {
  const std::string digits = fmt::format("{:.12g}", value);
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value == 0 ? 0 : value;
}

}  // namespace

std::int64_t Snapshots::total_stages() const {
  return std::accumulate(stages.begin(), stages.end(), std::int64_t{0});
}

double Snapshots::mean(const Profile& profile) const {
  if (profile.is_constant()) return profile[0];
  double sum = 0;
  for (std::size_t k = 0; k < stages.size(); ++k) sum += stages[k] * profile[k];
  return sum / static_cast<double>(total_stages());
}

void SourceItem::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}: {}", place, in_quotes(name), cause));
}

DraftItem& DraftItem::refer(std::string_view key, const DraftItem& other) {
  keys.emplace_back(key, other.id);
  return *this;
}

DraftItem& DraftItem::set(std::string_view key, const Profile& value, Range range) {
  for (const double one : value.values()) {
    if (admits(range, one)) continue;
    source.fail(fmt::format("its {} {}", key, objection(range, one)));
  }
  keys.emplace_back(key, pointwise(without_rounding_noise, value));
  return *this;
}

DraftItem& DraftItem::set(std::string_view key, const Profile& value, Range range,
                          double default_value) {
  return value == default_value ? *this : set(key, value, range);
}

DraftItem& CaseDraft::add(std::string_view kind, const SourceItem& source) {
  ++counts_[kind];
  if (const auto fault = count_fault(count("area"), std::ssize(items_) + 1)) source.fail(*fault);

  constexpr std::size_t suffix_bytes = 30;
  const std::string stem = printable(source.name, limits::id_bytes - suffix_bytes);
  std::string id = stem;
  // Ids also head the columns of the series, which are found in any letter case.
  if (id.empty() || namesakes_.contains(folded(id))) {
    const std::string with_kind(trimmed(fmt::format("{} {}", stem, kind)));
    for (id = with_kind; namesakes_.contains(folded(id));) {
      id = fmt::format("{} {}", with_kind, ++namesakes_[folded(with_kind)]);
    }
  }
  namesakes_.emplace(folded(id), 1);
  return items_.emplace_back(DraftItem{kind, id, source});
}

std::int64_t CaseDraft::count(std::string_view kind) const {
  const auto found = counts_.find(kind);
  return found != counts_.end() ? found->second : 0;
}

std::string printable(std::string_view text, std::size_t most_bytes) {
  std::size_t length = std::min(text.size(), most_bytes);
  while (length > 0 && length < text.size() && continues_character(text[length])) --length;
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(shown, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return std::string(trimmed(shown));
}

}  // namespace railwatt::importer
