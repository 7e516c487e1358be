#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/grid/faults.hpp"
#include "model/grid/grid.hpp"
#include "model/grid/market.hpp"
#include "model/scenarios/fan.hpp"

namespace railwatt {

/// Whether `value` is finite, within limits::magnitude and within `range`.
[[nodiscard]] bool admits(Range range, double value);

/// Why a value is not admitted: "is -3, but must not be negative".
[[nodiscard]] std::string objection(Range range, double value);

/// Every fault in the grid's settings, ids, topology, numbers and constant series.
[[nodiscard]] std::vector<GridFault> grid_faults(const Grid& grid);

/// Areas, lines and assets together.
[[nodiscard]] std::int64_t count_items(const Grid& grid);

/// Why a grid with so many areas and items is refused, if it is.
[[nodiscard]] std::optional<std::string> count_fault(std::int64_t areas, std::int64_t items);

/// Why a problem of this shape is refused, if it is. Ask before making a Fan or a Controller.
[[nodiscard]] std::optional<std::string> size_fault(const Grid& grid, std::int64_t stages,
                                                    std::int64_t scenarios);

/// The stages of an input that the problem of an instant reads.
[[nodiscard]] StageRange stages_read(const Grid& grid, InputId id, Time now, int stages);

/// Throws InputError with each of grid_faults() on a line.
void validate(const Grid& grid);

/// Throws InputError unless the fan holds an admissible value for everything that its instant
/// reads, and these make a convex problem. Times are named in `zone`. The grid must be valid.
/// Allocates nothing if the fan is valid.
void validate(const Grid& grid, const Fan& fan, const TimeZone& zone = {});

}  // namespace railwatt
