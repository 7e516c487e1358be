#pragma once

#include "cli/report/time_axis.hpp"
#include "io/results/json.hpp"
#include "io/results/provenance.hpp"

namespace railwatt::cli {

/// What the data of every kind of page starts with.
[[nodiscard]] inline results::Json page_data(const char* kind, const results::Provenance& origin,
                                             const TimeAxis& axis) {
  results::Json data;
  data["kind"] = kind;
  data["zone"] = origin.study.time.zone.name;
  data["stages"] = axis.stages;
  data["stride"] = axis.stride;
  data["minutes"] = axis.local_minutes(origin.study.time.zone);
  data["warnings"] = origin.warnings;
  data["overrides"] = origin.overrides;
  return data;
}

}  // namespace railwatt::cli
