#include "io/import/pypsa_storage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "model/limits.hpp"

namespace railwatt::importer {
namespace {

/// What a storage holds at the start, and at least at the end.
struct EndLevels {
  double initial_mwh = 0;
  double terminal_mwh = 0;
};

/// `level` is the attribute of the stored energy, and `cyclic` the one that closes the cycle.
EndLevels end_levels(const PypsaComponent& storage, const std::string& level,
                     std::string_view cyclic, double min_mwh, double max_mwh) {
  EndLevels ends{storage.number(level + "_initial", 0), min_mwh};
  const Profile set_mwh = storage.profile(level + "_set", not_set);
  if (is_set(set_mwh)) storage.omit(level + "_set, but for a least energy at the end");
  const double last_set_mwh = set_mwh.values().back();
  if (!std::isnan(last_set_mwh)) ends.terminal_mwh = last_set_mwh;

  if (storage.number(cyclic, 0) != 0) {
    const double solved_mwh = storage.profile(level, not_set).values().back();
    if (std::isnan(solved_mwh)) {
      storage.omit(fmt::format("the free start of a cycle, which is fixed at {}_initial", level));
    }
    ends.initial_mwh = ends.terminal_mwh =
        std::clamp(std::isnan(solved_mwh) ? ends.initial_mwh : solved_mwh, min_mwh, max_mwh);
  }
  ends.terminal_mwh = std::clamp(ends.terminal_mwh, min_mwh, max_mwh);
  return ends;
}

double constant_efficiency(const PypsaComponent& unit, std::string_view attribute,
                           const Snapshots& snapshots) {
  const Profile efficiency = unit.profile(attribute, 1);
  if (!efficiency.is_constant()) unit.omit(fmt::format("the change of {} in time", attribute));
  return snapshots.mean(efficiency);
}

}  // namespace

void add_storage_unit(const PypsaComponent& unit, int bus, PowerSystem& system) {
  CaseDraft& draft = system.draft();
  const double rating_mw = unit.capacity("p_nom");
  const double max_mwh = rating_mw * unit.number("max_hours", 1);
  if (!(max_mwh >= 0)) unit.source.fail("p_nom and max_hours must not be negative");
  const double stored_share = constant_efficiency(unit, "efficiency_store", draft.snapshots);
  const double yield = constant_efficiency(unit, "efficiency_dispatch", draft.snapshots);
  const Profile dispatch_mw = rating_mw * unit.profile("p_max_pu", 1);
  const Profile store_mw = -rating_mw * unit.profile("p_min_pu", -1);
  const Profile inflow_mw = unit.profile("inflow", 0);
  const Profile cost = unit.cost("marginal_cost");
  const Profile quadratic_cost = unit.cost("marginal_cost_quadratic");
  const EndLevels ends = end_levels(unit, "state_of_charge", "cyclic_state_of_charge", 0, max_mwh);
  system.count_supply(dispatch_mw.max());

  using enum Range;
  const bool pumps = store_mw != 0 && stored_share > 0;
  if (pumps && dispatch_mw == store_mw && inflow_mw == 0 && cost == 0 && quadratic_cost == 0) {
    draft.add("battery", unit.source)
        .refer("area", system.area(bus))
        .set("max_mwh", max_mwh, nonnegative)
        .set("power_mw", dispatch_mw, nonnegative)
        .set("charge_efficiency", stored_share, efficiency, 1)
        .set("discharge_efficiency", yield, efficiency, 1)
        .set("initial_mwh", ends.initial_mwh, nonnegative)
        .set("terminal_mwh", ends.terminal_mwh, nonnegative, 0);
    return;
  }

  if (pumps && quadratic_cost != 0) unit.omit("marginal_cost_quadratic of a unit that also stores");
  if (pumps && cost.min() < 0) unit.omit("a negative marginal_cost of a unit that also stores");
  DraftItem& plant = draft.add("plant", unit.source);
  // A reservoir counts its water in the MWh that it generates.
  const DraftItem& reservoir = draft.add("reservoir", unit.source)
                                   .set("max_mwh", yield * max_mwh, nonnegative)
                                   .set("initial_mwh", yield * ends.initial_mwh, nonnegative)
                                   .set("terminal_mwh", yield * ends.terminal_mwh, nonnegative, 0)
                                   .set("inflow_mw", yield * inflow_mw, nonnegative, 0);
  plant.refer("area", system.area(bus))
      .refer("reservoir", reservoir)
      .set("generation_max_mw", dispatch_mw, nonnegative)
      .set("generation_cost", pumps ? at_least(cost, 0) : cost, any, 0);
  if (pumps) {
    plant.set("pumping_max_mw", store_mw, nonnegative)
        .set("pumping_efficiency", stored_share * yield, efficiency);
  } else {
    plant.set("quadratic_cost", 2 * quadratic_cost, nonnegative, 0);
  }
}

void add_store(const PypsaComponent& store, int bus, PowerSystem& system) {
  const double rating_mwh = store.capacity("e_nom");
  const Profile min_mwh = rating_mwh * store.profile("e_min_pu", 0);
  const Profile max_mwh = at_most(rating_mwh * store.profile("e_max_pu", 1), limits::magnitude / 4);
  if (!min_mwh.is_constant() || !max_mwh.is_constant()) {
    store.omit("the change of e_min_pu and e_max_pu in time");
  }
  const double least_mwh = min_mwh.min();
  const double most_mwh = max_mwh.max();
  if (!(least_mwh <= most_mwh)) store.source.fail("its least energy is above its greatest");
  const EndLevels ends = end_levels(store, "e", "e_cyclic", least_mwh, most_mwh);
  // A store may hold less than nothing, and a battery then counts from that level.
  const double zero_mwh = std::min(least_mwh, 0.0);
  const double power_mw = (most_mwh - zero_mwh) / stage_hours;
  system.count_supply(power_mw);

  using enum Range;
  system.draft()
      .add("battery", store.source)
      .refer("area", system.area(bus))
      .set("min_mwh", least_mwh - zero_mwh, nonnegative, 0)
      .set("max_mwh", most_mwh - zero_mwh, nonnegative)
      .set("power_mw", power_mw, nonnegative)
      .set("initial_mwh", ends.initial_mwh - zero_mwh, nonnegative)
      .set("terminal_mwh", ends.terminal_mwh - zero_mwh, nonnegative, least_mwh - zero_mwh);
}

}  // namespace railwatt::importer
