#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace railwatt::importer {

/// What an imported case lacks of its source.
class Omissions {
 public:
  /// Something that may change the optimum, with the name of an item that it concerns, if any.
  void add(std::string_view what, std::string_view item = {});
  /// Something that has no bearing on a DC dispatch.
  void add_harmless(std::string what) { harmless_.push_back(std::move(what)); }

  /// One line for each `what`, with up to `most_items` of its items.
  [[nodiscard]] std::vector<std::string> lines(std::size_t most_items) const;
  [[nodiscard]] const std::vector<std::string>& harmless() const { return harmless_; }

 private:
  std::vector<std::pair<std::string, std::vector<std::string>>> items_by_cause_;
  std::vector<std::string> harmless_;
};

}  // namespace railwatt::importer
