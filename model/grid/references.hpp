#pragma once

// Keys that name other items.

#include <algorithm>
#include <vector>

#include "model/grid/faults.hpp"
#include "model/grid/item.hpp"

namespace railwatt {

/// The position of the item with this id, or -1.
template <class Kind>
[[nodiscard]] int position_of(const std::vector<Kind>& items, std::string_view id) {
  const auto found = std::ranges::find(items, id, &Kind::id);
  return id.empty() || found == items.end() ? -1 : static_cast<int>(found - items.begin());
}

/// Whether the list has this id, or stands for all.
[[nodiscard]] bool is_listed(const IdList& list, std::string_view id);

/// Reports that `key` names `id`, which is no `wanted` item.
void report_unknown_id(const Faults& faults, std::string_view key, std::string_view id,
                       std::string_view wanted);

/// Reports an empty list, an id that stands twice, and one that is not among the `eligible`.
void validate_list(const Faults& faults, std::string_view key, const IdList& list,
                   std::vector<std::string_view> eligible, std::string_view wanted);

}  // namespace railwatt
