#include "io/import/omissions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/words.hpp"

namespace railwatt::importer {

void Omissions::add(std::string_view what, std::string_view item) {
  auto known =
      std::ranges::find_if(items_by_cause_, [&](const auto& entry) { return entry.first == what; });
  if (known == items_by_cause_.end())
    known = items_by_cause_.insert(known, {std::string(what), {}});
  if (!item.empty()) known->second.emplace_back(item);
}

std::vector<std::string> Omissions::lines(std::size_t most_items) const {
  std::vector<std::string> lines;
  for (const auto& [what, items] : items_by_cause_) {
    std::string& line = lines.emplace_back(what);
    for (std::size_t k = 0; k < std::min(items.size(), most_items); ++k) {
      line += (k == 0 ? ": " : ", ") + in_quotes(items[k]);
    }
    if (items.size() > most_items) line += fmt::format(" and {} more", items.size() - most_items);
  }
  return lines;
}

}  // namespace railwatt::importer
