#include "cli/cluster/fingerprint.hpp"

#include <bit>
#include <ranges>

#include "model/grid/validate.hpp"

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
      add(value.size());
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
  hash(grid.network.reference, grid.market.settlement_minutes, grid.quantity_names);
  for_each_setting(grid, [&](const Setting&, const auto& value, auto) { hash(as_number(value)); });
  for_each_item(grid, [&]<class Kind>(const Kind& item) {
    for (const Key<Kind>& key : Kind::keys()) {
      std::visit([&](auto member) { hash(item.*member); }, key.member);
    }
  });
  for_each_asset(grid, [&](const Asset& asset) { hash(asset.area); });
  for (const Area& area : grid.areas) hash(area.process);
  for (const Line& line : grid.lines) hash(line.from, line.to);
}

void add_scenarios(Hash& hash, const Scenarios& scenarios) {
  const auto& [motoring, braking, renewable, in_time, in_space] = scenarios.errors;
  hash(scenarios.count, scenarios.seed, motoring, braking, renewable, in_time, in_space);
  hash(static_cast<int>(scenarios.method), scenarios.history_days);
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
  for (const Input& input : loaded.study.grid.inputs) hash(input.series, input.forecast);
  hash(loaded.study.time.measurement_delay);
  add_scenarios(hash, loaded.study.scenarios);
  return hash.value();
}

std::uint64_t fingerprint(const Grid& grid, const Fan& fan) {
  Hash hash;
  add_grid(hash, grid);
  hash(fan.now, fan.stages(), fan.probabilities);
  for (InputId id{0}; id.index < std::ssize(grid.inputs); ++id.index) {
    const auto [begin, end] = stages_read(grid, id, fan.now, fan.stages());
    for (int t = begin; t < end; ++t) {
      for (int m = 0; m < (fan.varies(id) ? fan.scenarios() : 1); ++m) hash(fan(id, t, m));
    }
  }
  return hash.value();
}

}  // namespace railwatt::cli
