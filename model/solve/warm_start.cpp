#include "model/solve/warm_start.hpp"

#include <cstdint>

namespace railwatt {
namespace {

/// The fingerprint and the instant, in seconds, come before the iterate.
constexpr std::size_t header_size = 2;

/// The places at the end of the group keep what they have.
void shift(const ColumnGroup& group, engine::Iterate& iterate) {
  for (int j = group.first; group.shift > 0 && j + group.shift < group.first + group.size; ++j) {
    iterate.z.copy(j + group.shift, j);
    iterate.multipliers.copy(j + group.shift, j);
    iterate.relative_rho[j] = iterate.relative_rho[j + group.shift];
  }
}

}  // namespace

WarmStart::WarmStart(const Formulation& formulation, engine::AdmmSolver& admm)
    : formulation_(formulation), admm_(admm) {}

void WarmStart::move_to(Time now) {
  if (leads_to(now)) {
    for (const ColumnGroup& group : formulation_.column_groups)
      shift(group, admm_.iterate(group.block));
    // The weights have adapted to the end of a solve, and suit the start of the next only half.
    for (int block = 0; block < std::ssize(formulation_.problem.blocks); ++block) {
      for (double& weight : admm_.iterate(block).relative_rho) weight = std::sqrt(weight);
    }
  } else {
    admm_.reset();
  }
  instant_ = now;
}

void WarmStart::take_over(const WarmStart& other) {
  instant_ = other.instant_;
  admm_.overall_rho() = other.admm_.overall_rho();
  for (int block = 0; block < std::ssize(formulation_.problem.blocks); ++block) {
    const engine::Iterate& from = other.admm_.iterate(block);
    engine::Iterate& to = admm_.iterate(block);
    for (int j = 0; j < std::min(from.z.size(), to.z.size()); ++j) {
      to.relative_rho[j] = from.relative_rho[j];
      for (int lane = 0; lane < formulation_.problem.layout.lanes; ++lane) {
        to.z(j, lane) = from.z(j, lane);
        to.multipliers(j, lane) = from.multipliers(j, lane);
      }
    }
  }
}

void WarmStart::forget_from(std::size_t group) {
  for (const ColumnGroup& columns : std::span(formulation_.column_groups).subspan(group)) {
    engine::Iterate& iterate = admm_.iterate(columns.block);
    for (int j = columns.first; j < columns.first + columns.size; ++j) {
      iterate.z.fill(j, 0);
      iterate.multipliers.fill(j, 0);
      iterate.relative_rho[j] = 1;
    }
  }
}

/// In an order that does not depend on the processor's vector width.
template <class Visit>
void WarmStart::for_each_number(const Visit& visit) const {
  const engine::Problem& problem = formulation_.problem;
  visit(admm_.overall_rho());
  for (int block = 0; block < std::ssize(problem.blocks); ++block) {
    engine::Iterate& iterate = admm_.iterate(block);
    for (int j = 0; j < iterate.z.size(); ++j) {
      visit(iterate.relative_rho[j]);
      for (int lane = 0; lane < problem.layout.lanes; ++lane) {
        visit(iterate.z(j, lane));
        visit(iterate.multipliers(j, lane));
      }
    }
  }
}

/// Of the pattern of ties, whose two columns must not come back with different weights.
double WarmStart::fingerprint() const {
  std::uint32_t hash = formulation_.problem.layout.lanes;
  for (const engine::Block& block : formulation_.problem.blocks) {
    for (const engine::ColumnTraits& column : block.columns)
      hash = hash * 16777619U + column.consensus + 2;
    hash = hash * 16777619U + block.a.nonzeros();
  }
  return hash;
}

bool WarmStart::has_valid_weights() const {
  const auto valid = [](double weight) { return weight > 1e-20 && weight < 1e20; };
  for (int block = 0; block < std::ssize(formulation_.problem.blocks); ++block) {
    if (!std::ranges::all_of(admm_.iterate(block).relative_rho, valid)) return false;
  }
  return valid(admm_.overall_rho());
}

std::size_t WarmStart::size() const {
  std::size_t size = header_size;
  for_each_number([&](double) { ++size; });
  return size;
}

void WarmStart::save(std::span<double> values) const {
  values[0] = instant_ ? fingerprint() : -1;
  values[1] = instant_ ? static_cast<double>(instant_->time_since_epoch().count()) : 0;
  std::size_t next = header_size;
  for_each_number([&](double number) { values[next++] = number; });
}

void WarmStart::restore(std::span<const double> values) {
  instant_.reset();
  const auto is_sane = [](double value) { return std::abs(value) < 1e18; };
  if (values.size() != size() || values[0] != fingerprint() ||
      !std::ranges::all_of(values, is_sane))
    return;
  std::size_t next = header_size;
  for_each_number([&](double& number) { number = values[next++]; });
  if (has_valid_weights()) instant_ = Time(std::chrono::seconds(std::llround(values[1])));
}

}  // namespace railwatt
