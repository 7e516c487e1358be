#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/case/case_table.hpp"
#include "io/timetable/gtfs/routes.hpp"

namespace railwatt::timetable {

/// The keys of a [[train]] that choose its routes. A route must pass all that are given.
class RouteFilter {
 public:
  explicit RouteFilter(const CaseTable& train);

  /// Whether a key says which routes the train is for; except_routes does not.
  [[nodiscard]] bool chooses() const { return routes_ || agencies_ || route_ids_ || route_types_; }

  /// Only rail routes pass, unless route_types or route_ids names others.
  [[nodiscard]] bool passes(const gtfs::Route& route) const;

  /// Warns of each key or entry that finds nothing among the routes of all feeds.
  void warn_of_misses(std::span<const gtfs::Route> routes) const;

 private:
  /// Tells whether a regular expression is found in a route's short or long name.
  using Pattern = std::function<bool(const gtfs::Route&)>;

  [[nodiscard]] Pattern read_pattern(std::string_view key) const;
  [[nodiscard]] bool passes_but_for_type(const gtfs::Route& route) const;

  CaseTable table_;
  Pattern routes_;  ///< empty without the key
  Pattern except_routes_;
  std::optional<std::vector<std::string>> agencies_;
  std::optional<std::vector<std::string>> route_ids_;
  std::optional<std::vector<int>> route_types_;
};

}  // namespace railwatt::timetable
