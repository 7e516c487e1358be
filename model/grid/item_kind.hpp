#pragma once

// The contract that each kind of item meets. Item says what the member functions are for.

#include <concepts>
#include <span>

#include "model/grid/item.hpp"

namespace railwatt {

/// It has names for itself, its keys, its result quantities, its states and its totals.
template <class Kind>
concept Declared = std::derived_from<Kind, Item> && requires {
  typename Kind::Quantity;
  { Kind::kind } -> std::convertible_to<std::string_view>;
  { Kind::plural } -> std::convertible_to<std::string_view>;
  { Kind::keys() } -> std::convertible_to<std::span<const Key<Kind>>>;
  { Kind::quantities } -> std::convertible_to<std::span<const std::string_view>>;
  { Kind::states } -> std::convertible_to<std::span<const std::string_view>>;
  { Kind::totals } -> std::convertible_to<std::span<const TotalSpec>>;
};

/// Whatever hides a member function of Item can be called as that is, and on a const item.
template <class Kind>
concept Behaves =
    requires(const Kind item, const Grid& grid, const Faults& faults, InputValues values,
             Builder& builder, const StepData& step, const ScenarioNode& at, Plan& draft,
             const Plan& plan, Audit& audit, State& state, Kpis& kpis, DayAheadTable& table) {
      item.validate(grid, faults);
      { item.contradiction(values) } -> std::same_as<std::optional<std::string>>;
      item.formulate(builder);
      item.couple(builder);
      item.break_ties(step, draft);
      item.derive(step, at, draft);
      item.audit(step, plan, audit);
      item.follow_injections(step, draft);
      item.start(state);
      item.advance(step, plan, state);
      item.skip(grid, Gap{}, state);
      { item.plausible(grid, 0) } -> std::same_as<Bounds>;
      item.count(step, plan, kpis);
      { item.shows(grid, 0) } -> std::same_as<bool>;
      item.plan_ahead(step, plan, table);
    };

/// A kind with states advances them, and one with totals counts them.
template <class Kind>
concept KeepsItsBooks =
    (Kind::states.empty() || !std::same_as<decltype(&Kind::advance), decltype(&Item::advance)>) &&
    (Kind::totals.empty() || !std::same_as<decltype(&Kind::count), decltype(&Item::count)>);

/// An asset can be dispatched without a finished solve. `injection_limits` says what it could feed
/// in during the first stage, and `inject` writes the quantities with which it feeds in `mw`.
template <class Kind>
concept Injects = requires(const Kind asset, const StepData& step, const ScenarioNode& at,
                           const Plan& plan, Plan& draft, double mw) {
  { asset.injection_limits(step, plan) } -> std::same_as<InjectionLimits>;
  asset.inject(step, at, mw, draft);
};

template <class Kind>
concept ItemKind = Declared<Kind> && Behaves<Kind> && KeepsItsBooks<Kind> &&
                   (!std::derived_from<Kind, Asset> || Injects<Kind>);

/// What a list of items holds: each such list is a struct with one vector.
template <class List>
[[nodiscard]] auto& items_in(List& list) {
  auto& [items] = list;
  return items;
}

/// The items of all kinds, as the named members that the lists give it.
template <class... Lists>
struct ItemLists : Lists... {
  /// Calls `visit` with the vector of each kind.
  template <class Self, class Visit>
  static void visit_all(Self& self, const Visit& visit) {
    (visit(items_in<std::conditional_t<std::is_const_v<Self>, const Lists, Lists>>(self)), ...);
  }
};

}  // namespace railwatt
