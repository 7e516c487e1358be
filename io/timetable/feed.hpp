#pragma once

#include <filesystem>
#include <optional>

#include "io/timetable/gtfs/agencies.hpp"
#include "io/timetable/gtfs/calendar.hpp"
#include "io/timetable/gtfs/routes.hpp"
#include "io/timetable/replay.hpp"

namespace railwatt::timetable {

/// An open GTFS feed with its small files read, laid over the time of a job.
struct Feed {
  /// Throws InputError.
  Feed(const std::filesystem::path& location, Time start, std::optional<gtfs::Day> replay_from,
       const Window& window)
      : path(location),
        archive(location),
        agencies(gtfs::read_agencies(archive, bad_rows)),
        replay(agencies.zone, start, replay_from),
        calendar(archive, replay.relevant_days(window), bad_rows),
        routes(gtfs::read_routes(archive, agencies, bad_rows)) {}

  std::filesystem::path path;
  gtfs::Archive archive;
  gtfs::BadRows bad_rows;
  gtfs::Agencies agencies;
  Replay replay;
  gtfs::Calendar calendar;
  gtfs::Routes routes;
};

}  // namespace railwatt::timetable
