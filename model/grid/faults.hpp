#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace railwatt {

/// Something that is wrong with a grid, and where a case file would hold it.
struct GridFault {
  std::string_view kind;  ///< "battery", or a table of settings such as "market"; empty for all
  int index = -1;         ///< among the items of that kind
  std::string key;
  std::string text;  ///< names the key, but not the item
};

/// Collects the faults of one item or table of settings.
struct Faults {
  std::vector<GridFault>& all;
  std::string_view kind;
  int index = -1;

  /// `cause` goes on after the key's name: "is 3, but must be negative".
  void add(std::string_view key, std::string_view cause) const {
    all.push_back({kind, index, std::string(key), std::string(key).append(" ").append(cause)});
  }
};

}  // namespace railwatt
