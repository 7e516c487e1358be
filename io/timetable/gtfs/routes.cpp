#include "io/timetable/gtfs/routes.hpp"

#include <utility>

#include "io/timetable/gtfs/limits.hpp"

namespace railwatt::gtfs {

Routes read_routes(const Archive& archive, const Agencies& agencies, BadRows& bad_rows) {
  Table table(archive, "routes.txt");
  const Field route_id = table.field("route_id");
  const Field route_type = table.field("route_type");
  const Field agency_id = table.optional_field("agency_id");
  const Field short_name = table.optional_field("route_short_name");
  const Field long_name = table.optional_field("route_long_name");

  Routes all;
  while (table.next()) {
    const std::optional<int> index = table.enlist(route_id, all.ids, bad_rows);
    if (!index) continue;
    Route route{.id = all.ids[*index],
                .agency_id = std::string(table.text(agency_id)),
                .short_name = std::string(table.text(short_name)),
                .long_name = std::string(table.text(long_name))};
    // The routes of a feed with one agency need not name it.
    const auto agency =
        agencies.names.size() == 1 ? agencies.names.begin() : agencies.names.find(route.agency_id);
    if (agency != agencies.names.end()) {
      if (route.agency_id.empty()) route.agency_id = agency->first;
      route.agency_name = agency->second;
    }
    bad_rows.attempt([&] { route.type = table.integer(route_type, 0, limits::route_type); });

    if (*index == std::ssize(all.routes)) {
      all.routes.push_back(std::move(route));
    } else if (Route& known = all.routes[*index]; route != known) {
      if (route.is_rail()) known = std::move(route);
      bad_rows.attempt(known.fault, [&] { table.fail(route_id, "occurs twice"); });
    }
  }
  return all;
}

}  // namespace railwatt::gtfs
