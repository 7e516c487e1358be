#include "model/assets/toolkit.hpp"
#include "model/formulation/headroom.hpp"
#include "model/grid/references.hpp"

namespace railwatt {
namespace {

template <class Visit>
void for_each_provider(const Grid& grid, const Visit& visit) {
  for_each_asset(grid, [&]<class Kind>(const Kind& asset) {
    if constexpr (ReserveProvider<Kind>) visit(asset);
  });
}

}  // namespace

void Reserve::complete(Grid& grid) {
  for_each_provider(grid, [&](const Asset& asset) {
    if (!is_listed(providers, asset.id)) return;
    if (included.empty()) area = asset.area;
    included.push_back(asset.first_quantity);
  });
  std::ranges::sort(included);
}

void Reserve::validate(const Grid& grid, const Faults& faults) const {
  std::vector<std::string_view> eligible;
  for_each_provider(grid, [&](const Asset& asset) { eligible.push_back(asset.id); });
  validate_list(faults, "providers", providers, eligible, "converter, plant or battery");
}

void Reserve::couple(Builder& builder) const {
  formulate_direction(builder, up);
  formulate_direction(builder, down);
}

void Reserve::formulate_direction(Builder& builder, Quantity direction) const {
  const InputId required = direction == up ? up_mw : down_mw;
  if (builder.grid().is_always(required, 0) && !builder.computes_results()) return;
  const Expression total =
      builder.add_expression(label(*this, quantities[direction]), builder.each_stage());
  const HeadroomRequest request{total.rows, direction == up, duration_minutes / 60};
  for_each_provider(builder.grid(), [&](const auto& asset) {
    if (std::ranges::binary_search(included, asset.first_quantity))
      asset.add_headroom(builder, request);
  });
  // A plant below its minimum generation counts against the total, but no result is negative.
  if (builder.computes_results())
    builder.set_bounds(total.value, [](const ScenarioNode&) { return Bounds{0, infinity}; });
  builder.add_soft_bounds(total.value, direction == up ? upward : downward,
                          [&](const ScenarioNode& at) { return Bounds{at(required), infinity}; });
  builder.bind_output(*this, direction, total.value);
}

}  // namespace railwatt
