#include "io/import/power_system.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "model/limits.hpp"

namespace railwatt::importer {
namespace {

constexpr double rad_per_deg = std::numbers::pi / 180;

/// Stands for the rating of a generator that has none, such as a market.
constexpr double largest_rating_mw = 1e6;

bool has_reactance(const Branch& branch) {
  return branch.susceptance_mw_per_rad > 0 && branch.susceptance_mw_per_rad <= limits::magnitude;
}

}  // namespace

int PowerSystem::add_bus(const SourceItem& source) {
  areas_.push_back(&draft_->add("area", source));
  loads_mw_.emplace_back();
  return static_cast<int>(areas_.size()) - 1;
}

void PowerSystem::add_branch(Branch branch) {
  if (branch.from == branch.to) {
    draft_->omissions.add("branches from a bus to itself", branch.source.name);
  } else {
    branches_.push_back(std::move(branch));
  }
}

// A plant's range includes zero or lies above it. So where a generator must consume, that much
// becomes a load, and the plant has the rest: p = forced + x.
DraftItem& PowerSystem::add_generator(const Generator& generator) {
  const Profile min_mw = at_least(generator.min_mw, -largest_rating_mw);
  const Profile max_mw = at_most(generator.max_mw, largest_rating_mw);
  if (generator.in_service && (min_mw - max_mw).max() > 0) {
    generator.source.fail("its least power is above its greatest");
  }
  if (generator.quadratic_cost.min() < 0) {
    draft_->omissions.add("negative quadratic costs", generator.source.name);
  }
  const Profile quadratic = at_least(generator.quadratic_cost, 0);
  const Profile forced_mw = generator.in_service ? at_most(max_mw, 0) : 0;
  const Profile forced_cost = (generator.linear_cost + quadratic * forced_mw) * forced_mw;
  const Profile linear = generator.linear_cost + 2 * quadratic * forced_mw;
  const Profile pumping_mw = at_least(forced_mw - min_mw, 0);
  add_load(generator.bus, 0 - forced_mw);
  count_supply(std::max(max_mw.max(), 0.0));

  using enum Range;
  return draft_->add("plant", generator.source)
      .refer("area", area(generator.bus))
      .set("generation_max_mw", at_least(max_mw, 0), nonnegative)
      .set("generation_min_mw", at_least(min_mw, 0), nonnegative, 0)
      .set("pumping_max_mw", pumping_mw, nonnegative, 0)
      .set("generation_cost", linear, any, 0)
      .set("pumping_cost", pumping_mw == 0 ? 0 : 0 - linear, any, 0)
      .set("quadratic_cost", 2 * quadratic, nonnegative, 0)
      .set("fixed_cost", generator.constant_cost + draft_->snapshots.mean(forced_cost), any, 0)
      .set("committed", generator.in_service ? 1 : 0, on_off, 1);
}

void PowerSystem::replace_missing_reactances() {
  constexpr double tie_factor = 100;
  double largest = 1;
  for (const Branch& branch : branches_) {
    if (has_reactance(branch)) largest = std::max(largest, branch.susceptance_mw_per_rad);
  }
  for (Branch& branch : branches_) {
    if (has_reactance(branch)) continue;
    draft_->omissions.add("reactances that are zero or negative, for which a small one stands",
                          branch.source.name);
    branch.susceptance_mw_per_rad = std::min(tie_factor * largest, limits::magnitude / 2);
    branch.min_angle_deg = -unlimited;
    branch.max_angle_deg = unlimited;
  }
}

/// A line has one limit for both directions, so it gets the wider of the two.
void PowerSystem::apply_angle_limits(Branch& branch) const {
  const double mw_per_deg = branch.susceptance_mw_per_rad * rad_per_deg;
  const auto within_rating = [&](const Profile& angle_deg) {
    return pointwise([](double a, double b) { return std::min(a, b); }, branch.limit_mw,
                     mw_per_deg * angle_deg);
  };
  const Profile forward_mw = within_rating(branch.max_angle_deg - branch.shift_deg);
  const Profile backward_mw = within_rating(branch.shift_deg - branch.min_angle_deg);
  if (forward_mw != backward_mw) {
    draft_->omissions.add("the tighter of two unequal angle limits", branch.source.name);
  }
  branch.limit_mw =
      pointwise([](double a, double b) { return std::max(a, b); }, forward_mw, backward_mw);
}

// A shift acts like a pair of injections at the ends of a line, whose flow then includes them. So
// the branch is cut in two at a new bus: one half has the injections, and the other the limit.
void PowerSystem::split_phase_shifters() {
  std::vector<Branch> shifters;
  for (Branch& branch : branches_) {
    if (branch.shift_deg == 0 || !branch.in_service) continue;
    const auto& [name, place] = branch.source;
    const int middle = add_bus({name + " middle", place});
    branch.susceptance_mw_per_rad *= 2;
    const Profile pair_mw = branch.susceptance_mw_per_rad * rad_per_deg * branch.shift_deg;
    add_load(branch.from, 0 - pair_mw);
    add_load(middle, pair_mw);
    shifters.push_back(
        {{name + " shift", place}, branch.from, middle, branch.susceptance_mw_per_rad});
    branch.from = middle;
  }
  branches_.insert(branches_.end(), shifters.begin(), shifters.end());
}

void PowerSystem::finish() {
  replace_missing_reactances();
  for (Branch& branch : branches_) apply_angle_limits(branch);
  split_phase_shifters();

  using enum Range;
  for (std::size_t bus = 0; bus < areas_.size(); ++bus) {
    areas_[bus]->set("other_load_mw", loads_mw_[bus], any, 0);
    count_supply(std::max(-loads_mw_[bus].min(), 0.0));
  }
  // No line carries more than all that is injected.
  const double ample_mw = std::clamp(std::ceil(supply_mw_), 1.0, limits::magnitude);
  const auto finite = [&](double mw) { return mw > limits::magnitude ? ample_mw : mw; };
  for (const Branch& branch : branches_) {
    if (branch.in_service && branch.limit_mw.min() == 0) {
      draft_->omissions.add("the equal angles at both ends of a branch that is rated zero",
                            branch.source.name);
    }
    const double resistance_ohm = branch.loss_per_mw2 * std::pow(draft_->voltage_kv, 2);
    draft_->add("line", branch.source)
        .refer("from", area(branch.from))
        .refer("to", area(branch.to))
        .set("susceptance_mw_per_rad", branch.susceptance_mw_per_rad, positive)
        .set("limit_mw", pointwise(finite, branch.limit_mw), nonnegative)
        .set("resistance_ohm", resistance_ohm > 0 ? resistance_ohm : 0, nonnegative, 0)
        .set("in_service", branch.in_service ? 1 : 0, on_off, 1);
  }
}

}  // namespace railwatt::importer
