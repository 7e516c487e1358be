#pragma once

#include <compare>
#include <map>
#include <string>

namespace railwatt {

/// Which stamps and rows of a file a series takes.
struct Selection {
  std::string time_column;                   ///< empty if the file is to tell
  std::map<std::string, std::string> where;  ///< by heading, what a row's cell must say

  auto operator<=>(const Selection&) const = default;
};

}  // namespace railwatt
