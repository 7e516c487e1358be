#pragma once

// The one list of the kinds of item. docs/architecture.md says how to add one.

#include "model/assets/area.hpp"
#include "model/assets/balance_group.hpp"
#include "model/assets/battery.hpp"
#include "model/assets/converter.hpp"
#include "model/assets/line.hpp"
#include "model/assets/plant.hpp"
#include "model/assets/renewable.hpp"
#include "model/assets/reserve.hpp"
#include "model/assets/reservoir.hpp"
#include "model/grid/item_kind.hpp"

namespace railwatt {

using Kinds = ItemLists<Areas, Lines, Converters, Batteries, Plants, Renewables, Reservoirs,
                        Reserves, BalanceGroups>;

}  // namespace railwatt
