#pragma once

// The data behind the panels of a dispatch's page.

#include "cli/report/time_series.hpp"
#include "io/results/json.hpp"

namespace railwatt::cli {

/// Adds a list of entries for each kind of item but areas and lines.
void add_item_panels(results::Json& data, const TimeSeries& series, const Grid& grid);

/// The areas and lines, for the map.
[[nodiscard]] results::Json network_panel(const TimeSeries& series, const Grid& grid);

/// The highest N-1 loading over time, and the worst contingency of all. Null without any.
[[nodiscard]] results::Json security_panel(const TimeSeries& series, const Grid& grid);

/// Inputs and decisions over the whole grid, as quantiles over the scenarios.
[[nodiscard]] results::Json fan_panels(const TimeSeries& series, const Grid& grid);

}  // namespace railwatt::cli
