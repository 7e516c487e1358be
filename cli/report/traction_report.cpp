#include <algorithm>

#include "cli/report/page.hpp"
#include "cli/report/page_data.hpp"
#include "cli/report/report.hpp"
#include "io/results/traction_result.hpp"

namespace railwatt::cli {
namespace {

using results::Json;
using synthesis::AreaPower;

Json power_curves(const std::string& label, const AreaPower& power, const TimeAxis& axis) {
  Json json;
  json["label"] = label;
  json["motoring"] = axis.curve([&](int t) { return power.motoring_mw[t]; });
  json["braking"] = axis.curve([&](int t) { return power.braking_mw[t]; });
  json["peak_mw"] = std::ranges::max(power.motoring_mw);
  return json;
}

Json tally_data(const std::string& id, const synthesis::Tally& tally) {
  Json json = results::figures_of(tally);
  json["id"] = id;
  return json;
}

}  // namespace

std::string traction_report(const results::Provenance& origin, const synthesis::Result& result) {
  const synthesis::Traction& traction = result.traction;
  const TimeAxis axis(traction.first, traction.quarter_hours, 2 * (traction.areas.size() + 1));
  Json data = page_data("synth", origin, axis);
  data["total"] = power_curves("All areas", traction.total(), axis);
  for (const Area& area : origin.study.grid.areas) {
    data["areas"].push_back(power_curves(area.id, traction.areas[area.area], axis));
  }
  data["all_trains"] = tally_data("All trains", result.summary.total());
  data["trains"] = Json::array();
  for (const auto& [id, tally] : result.summary.trains) {
    data["trains"].push_back(tally_data(id, tally));
  }
  data["left_out"] = Json::array();
  for (const auto& [reason, trips, example] : result.summary.left_out) {
    data["left_out"].push_back({{"reason", reason}, {"trips", trips}, {"example", example}});
  }
  return assemble_page(origin.study.name.empty() ? "Traction power" : origin.study.name,
                       results::to_text(data, -1));
}

}  // namespace railwatt::cli
