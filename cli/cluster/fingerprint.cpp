#include "cli/cluster/fingerprint.hpp"

#include <bit>
#include <ranges>

namespace railwatt::cli {
namespace {

/// FNV-1a over whole numbers. Each value is taken as a double.
class Hash {
 public:
  template <class... Values>
  void operator()(const Values&... values) {
    (add(values), ...);
  }
  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  template <class Value>
  void add(const Value& value) {
    if constexpr (std::ranges::range<Value>) {
      for (const auto& each : value) add(each);
    } else {
      const auto bits = std::bit_cast<std::uint64_t>(static_cast<double>(value));
      value_ = std::rotl(value_ ^ bits, 23) * 0x100000001b3;
    }
  }
  template <class Value>
  void add(const std::optional<Value>& value) {
    (*this)(value.has_value(), value.value_or(Value{}));
  }
  void add(Time time) { add(time.time_since_epoch().count()); }
  void add(InputId id) { add(id.index); }
  void add(const Series& series) {
    (*this)(series.scale, series.offset);
    if (series.samples) (*this)(series.samples->first, series.samples->means);
  }

  std::uint64_t value_ = 0xcbf29ce484222325;
};

void add_grid(Hash& hash, const Grid& grid) {
  const auto& [reference, voltage_kv, loss_price, loss_cuts] = grid.network;
  const auto& [gate_closure_minutes, settlement_minutes, prorate] = grid.market;
  hash(reference, voltage_kv, loss_price, loss_cuts, gate_closure_minutes, settlement_minutes,
       prorate, grid.costs.peak_price, grid.costs.regularization, grid.quantity_names);
  for_each_item(grid, [&]<class Kind>(const Kind& item) {
    for (const Key<Kind>& key : Kind::keys()) {
      std::visit([&](auto member) { hash(item.*member); }, key.member);
    }
  });
  for_each_asset(grid, [&](const Asset& asset) { hash(asset.area); });
  for (const Area& area : grid.areas) hash(area.process, area.zone.size(), area.zone);
  for (const Line& line : grid.lines) hash(line.from, line.to);
  for (const Input& input : grid.inputs) hash(input.series, input.forecast);
}

void add_scenarios(Hash& hash, const Scenarios& scenarios) {
  const auto& [motoring, braking, renewable, in_time, in_space] = scenarios.errors;
  hash(scenarios.count, scenarios.seed, motoring, braking, renewable, in_time, in_space);
  if (!scenarios.table) return;
  for (const auto& [time, issue] : scenarios.table->issues) {
    hash(time, issue.probabilities, issue.values);
  }
}

}  // namespace

std::uint64_t fingerprint(const LoadedCase& loaded, const Arguments& arguments) {
  Hash hash;
  const engine::Settings& settings = arguments.solver.settings;
  hash(settings.tolerance, settings.max_iterations, settings.restarts, settings.adaptive_rho,
       arguments.solver.zones, arguments.trace.empty(), static_cast<int>(arguments.foresight));
  hash(loaded.first, loaded.last, loaded.study.time.start, loaded.study.time.horizon);
  add_grid(hash, loaded.study.grid);
  add_scenarios(hash, loaded.study.scenarios);
  return hash.value();
}

}  // namespace railwatt::cli
