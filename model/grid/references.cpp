#include "model/grid/references.hpp"

#include <fmt/core.h>

#include <set>

namespace railwatt {

bool is_listed(const IdList& list, std::string_view id) {
  return !list || std::ranges::find(*list, id) != list->end();
}

void report_unknown_id(const Faults& faults, std::string_view key, std::string_view id,
                       std::string_view wanted) {
  faults.add(key, fmt::format("names \"{}\", which is no {} of this case", id, wanted));
}

void validate_list(const Faults& faults, std::string_view key, const IdList& list,
                   std::vector<std::string_view> eligible, std::string_view wanted) {
  if (!list) return;
  if (list->empty()) faults.add(key, "is an empty list; leave the key out to take all");
  std::ranges::sort(eligible);
  std::set<std::string_view> seen;
  for (const std::string_view id : *list) {
    if (!std::ranges::binary_search(eligible, id)) report_unknown_id(faults, key, id, wanted);
    if (!seen.insert(id).second) faults.add(key, fmt::format("names \"{}\" twice", id));
  }
}

}  // namespace railwatt
