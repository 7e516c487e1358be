#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "io/case/case_table.hpp"
#include "io/timetable/gtfs/trips.hpp"
#include "synthesis/train.hpp"

namespace railwatt::timetable {

/// Tells whether a regular expression is found in a route's short or long name.
using RoutePattern = std::function<bool(const gtfs::Route&)>;

struct TrainType {
  synthesis::Train train;
  RoutePattern routes;         ///< empty without the key
  RoutePattern except_routes;  ///< likewise
  bool from_library = false;
  bool counted = false;  ///< [[timetable.counts]] name it

  /// Without `routes`, a train takes any route, unless it is there for another purpose.
  [[nodiscard]] bool takes(const gtfs::Route& route) const {
    if (except_routes && except_routes(route)) return false;
    return routes ? routes(route) : !from_library && !counted;
  }
};

/// The case's [[train]] tables, followed by those of its library.
using Fleet = std::vector<TrainType>;

[[nodiscard]] Fleet read_fleet(const CaseTable& top);

/// The position of the first train with the id that `key` gives; an unknown one is a fault.
[[nodiscard]] std::optional<int> named_train(const CaseTable& table, std::string_view key,
                                             Need need, const Fleet& fleet);

}  // namespace railwatt::timetable
