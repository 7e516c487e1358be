#pragma once

// All that the source file of a kind needs in order to define its member functions.

#include <fmt/core.h>

#include "model/control/day_ahead_table.hpp"
#include "model/control/kpis.hpp"
#include "model/formulation/builder.hpp"
#include "model/grid/faults.hpp"
#include "model/solve/audit.hpp"
