#pragma once

#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "model/formulation/constraint.hpp"
#include "model/formulation/cost.hpp"

namespace railwatt::results {

/// By CostPart, for readers.
inline constexpr auto cost_part_labels = std::to_array<std::string_view>(
    {"public grid", "plants", "battery wear", "losses", "peaks", "imbalance", "trading",
     "braking energy spilled", "curtailment", "load not supplied", "stored energy used",
     "set-point tracking"});
static_assert(cost_part_labels.size() == cost_part_names.size());

/// The parts of a cost with their labels, but for those that are no more than the solver's noise.
[[nodiscard]] std::vector<std::pair<std::string_view, double>> notable_parts(
    const CostByPart& costs);

/// 1,234,568 or 12.3 or 0.012: at least three digits, and thousands set apart.
[[nodiscard]] std::string figure(double value);

/// 1 step, 1,200 steps
[[nodiscard]] std::string counted(long count, std::string_view one, std::string_view many = {});

/// What gave way, where, when and by how much: one sentence for each unbroken spell, facts before
/// what is only foreseen, and the gravest kind first. What was foreseen for a time before
/// `dispatched_until` is told as avoided.
[[nodiscard]] std::vector<std::string> in_plain_words(std::span<const Relaxation> relaxed,
                                                      const TimeZone& zone,
                                                      Time dispatched_until = {});

}  // namespace railwatt::results
