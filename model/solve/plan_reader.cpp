#include "model/solve/plan_reader.hpp"

namespace railwatt {
namespace {

void copy_track(const linalg::LaneArray& from, const Track& track, double factor, int quantity,
                Plan& plan) {
  for (int t = 0; t < plan.stages; ++t) {
    for (int m = 0; m < plan.scenarios; ++m) {
      plan(quantity, t, m) = factor * from(track.first + t, m) + 0.0;  // never minus zero
    }
  }
}

/// The first stage is one balance for all scenarios. How they split its price is arbitrary.
void average_first_price(const Area& area, const Fan& fan, Plan& plan) {
  double price = 0;
  for (int m = 0; m < plan.scenarios; ++m)
    price += fan.probabilities[m] * plan(area, Area::price, 0, m);
  for (int m = 0; m < plan.scenarios; ++m) plan(area, Area::price, 0, m) = price;
}

}  // namespace

PlanReader::PlanReader(const Formulation& formulation, const engine::AdmmSolver& admm,
                       const Partition& partition, const PowerFlow& power_flow,
                       engine::Communicator* communicator)
    : formulation_(formulation),
      admm_(admm),
      partition_(partition),
      power_flow_(power_flow),
      communicator_(communicator) {}

Inspection PlanReader::inspect(const StepData& instant, Plan& plan) {
  read_own(instant, plan);
  Objective objective;
  for_each_asset(instant.grid, [&](const auto& asset) {
    if (partition_.holds(asset.area)) asset.add_costs(instant, plan, objective);
  });
  for (const Line& line : instant.grid.lines) {
    if (partition_.holds(line.from)) line.add_costs(instant, plan, objective);
  }
  double cost_eur = objective.total_eur();
  if (communicator_ != nullptr) {
    communicator_->reduce({&cost_eur, 1}, {});
    share_flows(instant.grid, plan);
  }
  return {power_flow_.fit_angles(plan), cost_eur};
}

void PlanReader::complete(const StepData& instant, bool inspected, Plan& plan) {
  if (inspected && communicator_ == nullptr) return;
  read_own(instant, plan);
  if (communicator_ != nullptr) communicator_->merge(plan.values);
  power_flow_.fit_angles(plan);
}

/// Leaves zeros for the angles and for all that other processes hold.
void PlanReader::read_own(const StepData& instant, Plan& plan) const {
  std::ranges::fill(plan.values, 0.0);
  for (int quantity = 0; quantity < std::ssize(formulation_.quantities); ++quantity) {
    const Track& track = formulation_.quantities[quantity];
    if (track) copy_track(admm_.iterate(track.block).z, track, 1, quantity, plan);
  }
  for (const Area& area : instant.grid.areas) {
    const Track& track = formulation_.balances[area.area];
    if (!track) continue;
    copy_track(admm_.iterate(track.block).y, track, -1, area.first_quantity + Area::price, plan);
    average_first_price(area, instant.fan, plan);
  }
  for_each_asset(instant.grid, [&](const auto& asset) {
    if constexpr (requires { asset.unpack(instant.at(0), plan); }) {
      for (int t = 0; t < plan.stages && partition_.holds(asset.area); ++t) {
        for (int m = 0; m < plan.scenarios; ++m) asset.unpack(instant.at(t, m), plan);
      }
    }
  });
}

void PlanReader::share_flows(const Grid& grid, Plan& plan) {
  flows_.clear();
  for (const Line& line : grid.lines) {
    std::ranges::copy(plan.all(line.first_quantity + Line::flow), std::back_inserter(flows_));
  }
  communicator_->merge(flows_);
  auto next = flows_.begin();
  for (const Line& line : grid.lines) {
    for (double& flow : plan.all(line.first_quantity + Line::flow)) flow = *next++;
  }
}

}  // namespace railwatt
