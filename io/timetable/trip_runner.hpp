#pragma once

#include <cstddef>
#include <unordered_set>
#include <vector>

#include "io/timetable/feed.hpp"
#include "io/timetable/fleet.hpp"
#include "io/timetable/gtfs/journeys.hpp"
#include "synthesis/meter.hpp"

namespace railwatt::timetable {

/// Runs the trips of one feed after another, and counts those that are odd.
class TripRunner {
 public:
  struct Options {
    gtfs::Geography geography;
    double min_dwell_s = 0;
    bool drops_duplicates = false;
  };

  /// `result` has the window's hours and the fleet's trains. All three must outlive this object.
  TripRunner(Options options, const Fleet& fleet, const Window& window, synthesis::Result& result);

  /// Throws InputError for a bad row that a train needs.
  void run(Feed& feed, gtfs::Elevations& elevations);

  /// Enters what the trains have done in the summary.
  void finish();

 private:
  /// One trip, with all that its feed says of it.
  struct BookedTrip;

  void run_trip(const BookedTrip& booked, gtfs::JourneyPlanner& planner);
  void run_journey(const BookedTrip& booked, const gtfs::Journey& journey);

  Options options_;
  const Fleet* fleet_;
  const Window* window_;
  synthesis::Summary* summary_;
  std::vector<synthesis::Meter> meters_;  ///< by train
  /// Of each run so far: its journey's fingerprint, mixed with its departure.
  std::unordered_set<std::size_t> fingerprints_;
};

}  // namespace railwatt::timetable
