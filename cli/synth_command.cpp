#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/job.hpp"
#include "cli/output.hpp"
#include "cli/report/report.hpp"
#include "cli/summary.hpp"
#include "io/results/messages.hpp"
#include "io/results/traction_result.hpp"

namespace railwatt::cli {
namespace {

using results::counted;
using results::figure;

/// Counts of trains need not be whole.
std::string whole(double trips) {
  return trips < 100 ? std::to_string(std::lround(trips)) : figure(trips);
}

Row train_row(const std::string& label, const synthesis::Tally& tally) {
  return {label,
          whole(tally.trips),
          whole(tally.slowed_trips),
          figure(tally.train_km),
          figure(tally.motoring_mwh),
          figure(tally.braking_mwh),
          figure(tally.kwh_per_train_km())};
}

void print_trains(const synthesis::Summary& summary) {
  std::vector<Row> rows{
      {"Train", "Trips", "Slowed", "Train-km", "Drawn MWh", "Offered MWh", "kWh/km"}};
  for (const auto& [id, tally] : summary.trains) rows.push_back(train_row(id, tally));
  if (summary.trains.size() > 1) rows.push_back(train_row("All", summary.total()));
  print_table(rows, "<>");
}

void print_load(const Case& study, const synthesis::Traction& traction) {
  const std::vector<double> all_mw = traction.total().motoring_mw;
  const auto skipped = (study.time.start - traction.first) / stage_length;
  const auto load_mw = std::span(all_mw).subspan(skipped, study.time.steps);
  const auto peak = std::ranges::max_element(load_mw);
  print(fmt::format(
      "\nThe areas supply {} MW on average, and at most {} MW, at {}.",
      figure(std::accumulate(load_mw.begin(), load_mw.end(), 0.0) / study.time.steps),
      figure(*peak),
      study.time.zone.readable(study.time.start + (peak - load_mw.begin()) * stage_length)));
}

void print_trip_counts(std::string_view heading, std::span<const synthesis::TripCount> counts) {
  if (!counts.empty()) print(fmt::format("\n{}:", heading));
  for (const auto& [reason, trips, example] : counts) {
    print(fmt::format("  {}, such as {}: {}", counted(trips, "trip"), example, reason));
  }
}

void print_omissions(const synthesis::Summary& summary) {
  const synthesis::Tally total = summary.total();
  if (total.out_of_reach_mwh > 0) {
    print(fmt::format("{} MWh are drawn beyond reach_km, and count in no area.",
                      figure(total.out_of_reach_mwh)));
  }
  if (total.slowed_trips > 0) print("A slowed trip has a leg that ends later than booked.");
  print_trip_counts("Left out", summary.left_out);
  print_trip_counts("Mended", summary.mended);
  print_trip_counts("In doubt", summary.doubtful);
}

}  // namespace

Exit synth_command(const Arguments& arguments) {
  Output output(arguments);
  const Job job(arguments, Purpose::synth);
  output.spare(job.input_files());
  const synthesis::Result& result = job.loaded.timetable.value();

  results::ResultFolder& folder = output.folder();
  folder.write("report.html", traction_report(job.origin, result));
  results::write_traction_result(folder, job.origin, result);
  output.publish();

  print_heading(job.study, job.study.time.start, job.study.time.steps, "traction power");
  print_trains(result.summary);
  print_load(job.study, result.traction);
  print_omissions(result.summary);
  output.print_location();
  return Exit::done;
}

}  // namespace railwatt::cli
