#include "model/scenarios/generator.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "model/scenarios/baseline.hpp"
#include "model/scenarios/gaps.hpp"
#include "model/scenarios/noise.hpp"

namespace railwatt::forecast {
namespace {

/// A forecast near zero, as of solar power at dawn, would turn any measurement into a huge error.
constexpr double largest_present_error = 1;

double present_error(double measured, double expected) {
  return expected > 0 ? std::min(measured / expected - 1, largest_present_error) : 0;
}

/// Draws the inputs of one ErrorClass, which share their size of error and their common noise.
class ErrorSampler {
 public:
  ErrorSampler(const Case& study, const Baseline& baseline, Fan& fan, std::string_view name,
               double error)
      : study_(study), baseline_(baseline), fan_(fan), noise_(fan.scenarios() / 2) {
    const ErrorModel& model = study.scenarios.errors;
    const double innovation = error * std::sqrt(1 - std::pow(model.time_correlation, 2));
    own_weight_ = innovation * std::sqrt(1 - model.area_correlation);
    const double common_weight = innovation * std::sqrt(model.area_correlation);
    const std::uint64_t stream = subkey(study.scenarios.seed, name);
    for (int t = 0; t < fan.stages(); ++t) {
      for (int pair = 0; pair < pairs(); ++pair)
        common_.push_back(common_weight * bell(subkey(at_stage(stream, t), pair)));
    }
  }

  void draw(InputId id) {
    const Input& input = study_.grid[id];
    const std::uint64_t stream = subkey(study_.scenarios.seed, input.name);
    double bias = present_error(fan_(id, 0), baseline_(input, 0));
    std::ranges::fill(noise_, 0);
    if (study_.time.measurement_delay > 0) {  // the error is one stage older than stage 0
      bias *= study_.scenarios.errors.time_correlation;
      advance_noise(stream, 0);
    }
    for (int t = 1; t < fan_.stages(); ++t) {
      const double expected = baseline_(input, t);
      if (std::isnan(expected)) throw gap_error(study_, *input.forecast, fan_.time(t), fan_.now);
      bias *= study_.scenarios.errors.time_correlation;
      advance_noise(stream, t);
      fan_.set(id, t, 0, expected);
      for (int m = 1; m < fan_.scenarios(); ++m) {
        const double noise = m % 2 == 1 ? noise_[m / 2] : -noise_[m / 2 - 1];
        fan_.set(id, t, m, expected * std::max(1 + bias + noise, 0.0));
      }
    }
  }

 private:
  [[nodiscard]] int pairs() const { return static_cast<int>(noise_.size()); }

  [[nodiscard]] std::uint64_t at_stage(std::uint64_t stream, int stage) const {
    return subkey(stream, fan_.time(stage).time_since_epoch() / stage_length);
  }

  void advance_noise(std::uint64_t stream, int stage) {
    const std::uint64_t key = at_stage(stream, stage);
    const double memory = study_.scenarios.errors.time_correlation;
    for (int pair = 0; pair < pairs(); ++pair) {
      noise_[pair] = memory * noise_[pair] + common_[stage * pairs() + pair] +
                     own_weight_ * bell(subkey(key, pair));
    }
  }

  const Case& study_;
  const Baseline& baseline_;
  Fan& fan_;
  double own_weight_ = 0;
  std::vector<double> common_;  ///< [stage][pair], weighted
  std::vector<double> noise_;   ///< by pair: the random part of e at the stage in hand
};

}  // namespace

void generate(const Case& study, Fan& fan) {
  const ErrorModel& model = study.scenarios.errors;
  const Baseline baseline(study.time.zone, fan.now, fan.stages(), study.time.measurement_delay);
  std::array classes{ErrorSampler(study, baseline, fan, "motoring", model.motoring_error),
                     ErrorSampler(study, baseline, fan, "braking", model.braking_error),
                     ErrorSampler(study, baseline, fan, "renewable", model.renewable_error)};
  for (InputId id{0}; id.index < std::ssize(study.grid.inputs); ++id.index) {
    const Input& input = study.grid[id];
    if (input.role == Role::measured) classes[static_cast<int>(input.error)].draw(id);
  }
}

}  // namespace railwatt::forecast
