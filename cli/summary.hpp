#pragma once

// The few lines that a command prints about its result.

#include <string>

#include "io/results/provenance.hpp"
#include "model/control/closed_loop.hpp"
#include "model/control/day_ahead.hpp"

namespace railwatt::cli {

/// The case's name if it has one, then the time that `stages` from `start` cover, and a remark.
void print_heading(const Case& study, Time start, int stages, const std::string& remark);

void print_run(const results::Provenance& origin, const Run& run);
void print_plan(const Case& study, const Fan& fan, const Plan& plan);
/// The first stage, unless it is too long to read.
void print_set_points(const Case& study, const Fan& fan, const Plan& plan);
void print_day_ahead(const Case& study, const DayAhead& plan);

}  // namespace railwatt::cli
