#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "io/case/case_table.hpp"
#include "io/timetable/route_filter.hpp"
#include "synthesis/train.hpp"

namespace railwatt::timetable {

struct TrainType {
  synthesis::Train train;
  bool electric = true;
  std::optional<RouteFilter> filter;  ///< none for a train of the library
  bool counted = false;               ///< [[timetable.counts]] name it

  /// A train that chooses no routes takes any, unless it is there for another purpose.
  [[nodiscard]] bool takes(const gtfs::Route& route) const {
    return filter && (filter->chooses() || !counted) && filter->passes(route);
  }
};

/// The case's [[train]] tables, followed by those of its library.
using Fleet = std::vector<TrainType>;

[[nodiscard]] Fleet read_fleet(const CaseTable& top);

/// The position of the first train with the id that `key` gives; an unknown one is a fault.
[[nodiscard]] std::optional<int> named_train(const CaseTable& table, std::string_view key,
                                             Need need, const Fleet& fleet);

}  // namespace railwatt::timetable
