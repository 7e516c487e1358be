#pragma once

#include "io/import/power_system.hpp"
#include "io/import/pypsa_folder.hpp"

namespace railwatt::importer {

/// A battery where one can stand for it, and otherwise a reservoir with a plant.
void add_storage_unit(const PypsaComponent& unit, int bus, PowerSystem& system);

/// A battery without losses, whose power does not bind.
void add_store(const PypsaComponent& store, int bus, PowerSystem& system);

}  // namespace railwatt::importer
