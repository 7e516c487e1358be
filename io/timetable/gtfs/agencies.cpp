#include "io/timetable/gtfs/agencies.hpp"

#include "io/time/time_zone.hpp"

namespace railwatt::gtfs {
namespace {

TimeZone zone_of_agency(const Table& table, Field zone) {
  try {
    return find_time_zone(table.text(zone));
  } catch (const InputError&) {
    table.fail(zone, "is not a time zone such as Europe/Zurich");
  }
}

}  // namespace

Agencies read_agencies(const Archive& archive, BadRows& bad_rows) {
  Table table(archive, "agency.txt");
  const Field id = table.optional_field("agency_id");
  const Field name = table.optional_field("agency_name");
  const Field timezone = table.field("agency_timezone");

  Agencies agencies;
  std::optional<TimeZone> zone;
  std::string fault;
  while (table.next()) {
    agencies.names.emplace(table.text(id), table.text(name));
    if (!zone) bad_rows.attempt(fault, [&] { zone = zone_of_agency(table, timezone); });
  }
  if (!zone) {
    throw InputError(fault.empty() ? archive.name("agency.txt") + ": no agency gives the time zone"
                                   : fault);
  }
  agencies.zone = *zone;
  return agencies;
}

}  // namespace railwatt::gtfs
