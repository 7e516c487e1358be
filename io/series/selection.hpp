#pragma once

#include <compare>
#include <map>
#include <string>

namespace railwatt {

/// A column as the case names it.
struct ColumnName {
  std::string text;  ///< a heading, its start, or a position from 1; empty if none is named
  bool is_position =
      false;  ///< it is written as a number, so the start of a heading does not count

  auto operator<=>(const ColumnName&) const = default;
};

/// Which stamps and rows of a file a series takes.
struct Selection {
  ColumnName time_column;
  std::map<std::string, std::string> where;  ///< by heading, what a row's cell must say

  auto operator<=>(const Selection&) const = default;
};

}  // namespace railwatt
