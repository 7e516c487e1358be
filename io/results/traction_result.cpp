#include "io/results/traction_result.hpp"

#include "io/csv/csv_writer.hpp"

namespace railwatt::results {
namespace {

void write_traction_csv(std::ostream& out, const Case& study, const synthesis::Traction& traction) {
  CsvWriter csv(out);
  csv.text("time");
  for (const Area& area : study.grid.areas) {
    csv.text(area.id + ".motoring_mw").text(area.id + ".braking_mw");
  }
  csv.end_row();
  for (int quarter = 0; quarter < traction.quarter_hours; ++quarter) {
    csv.text(study.time.zone.iso(traction.first + quarter * stage_length));
    for (const synthesis::AreaPower& power : traction.areas) {
      csv.number(power.motoring_mw[quarter]).number(power.braking_mw[quarter]);
    }
    csv.end_row();
  }
}

Json counts_of(const std::vector<synthesis::TripCount>& counts) {
  Json list = Json::array();
  for (const auto& [reason, trips, example] : counts) {
    list.push_back({{"reason", reason}, {"trips", trips}, {"example", example}});
  }
  return list;
}

}  // namespace

Json figures_of(const synthesis::Tally& tally) {
  return {{"trips", tally.trips},
          {"slowed_trips", tally.slowed_trips},
          {"slowed_legs", tally.slowed_legs},
          {"train_km", tally.train_km},
          {"motoring_mwh", tally.motoring_mwh},
          {"braking_mwh", tally.braking_mwh},
          {"out_of_reach_mwh", tally.out_of_reach_mwh},
          {"kwh_per_train_km", tally.kwh_per_train_km()}};
}

void write_traction_result(ResultFolder& folder, const Provenance& origin,
                           const synthesis::Result& result) {
  folder.write("traction.csv",
               [&](std::ostream& out) { write_traction_csv(out, origin.study, result.traction); });

  Json json{{"format", result_format}, {"name", origin.study.name}};
  json.update(figures_of(result.summary.total()));
  json["trains"] = Json::object();
  for (const auto& [id, tally] : result.summary.trains) json["trains"][id] = figures_of(tally);
  json["left_out"] = counts_of(result.summary.left_out);
  json["mended"] = counts_of(result.summary.mended);
  json["doubtful"] = counts_of(result.summary.doubtful);
  json["overrides"] = origin.overrides;
  json["warnings"] = origin.warnings;
  write_summary(folder, "result.json", std::move(json));
}

}  // namespace railwatt::results
