#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/timetable/gtfs/agencies.hpp"

namespace railwatt::gtfs {

struct Route {
  std::string id;
  std::string agency_id;
  std::string agency_name;
  std::string short_name;
  std::string long_name;
  std::optional<int> type;  ///< none if it cannot be read
  std::string fault;

  /// Of type 2, or of the extended types 100 to 199.
  [[nodiscard]] bool is_rail() const { return type == 2 || (type >= 100 && type <= 199); }
  [[nodiscard]] const std::string& name() const {
    return short_name.empty() ? long_name : short_name;
  }

  bool operator==(const Route&) const = default;
};

/// routes.txt, in the order of the ids.
struct Routes {
  Ids ids;
  std::vector<Route> routes;
};

[[nodiscard]] Routes read_routes(const Archive& archive, const Agencies& agencies,
                                 BadRows& bad_rows);

}  // namespace railwatt::gtfs
