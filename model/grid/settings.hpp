#pragma once

// What a case says about the grid as a whole.

#include <array>
#include <optional>
#include <span>
#include <string_view>
#include <type_traits>

#include "model/grid/key.hpp"
#include "model/limits.hpp"

namespace railwatt {

struct Network {
  int reference = 0;  ///< the area whose angle is zero
  double voltage_kv = 110;
  double loss_price = 0;
  int loss_cuts = 7;
  bool supplies_losses = false;  ///< as loads; otherwise they are only priced
};

/// What is done about the loss of any one circuit.
enum class Security { off, report, enforce };

/// The period in which a peak is charged once.
enum class Billing { horizon, day, month, year };

struct Costs {
  double peak_price = 0;  ///< EUR per MW
  double regularization = 0;
  Billing billing = Billing::horizon;
  double unserved_price = 10'000;
  TimeZone calendar;  ///< in which billing periods begin
};

struct Market {
  std::optional<int> gate_closure_minutes;
  int settlement_minutes = 60;
  bool prorate = false;  ///< a closed period that outlasts the horizon; otherwise it is deferred
};

struct GridSettings {
  Network network;
  Costs costs;
  Market market;
  Security security = Security::off;
};

/// A key of one of the tables of settings.
struct Setting {
  std::string_view table;
  std::string_view key;
  bool in_paper = true;  ///< otherwise the method `nested` refuses any value but the default
};

/// The values of a setting that is a whole number.
struct WholeRange {
  int least = 0;
  int most = 0;
};

/// The words for the values of a setting that is an enum or a bool, in their order.
using Words = std::span<const std::string_view>;

/// The value of any setting, with a word as its position.
template <class Value>
[[nodiscard]] std::optional<double> as_number(const Value& value) {
  if constexpr (std::is_enum_v<Value>) {
    return static_cast<int>(value);
  } else {
    return value;
  }
}

inline constexpr std::array<std::string_view, 2> losses_words{"priced", "supplied"};
inline constexpr std::array<std::string_view, 3> security_words{"off", "report", "enforce"};
inline constexpr std::array<std::string_view, 4> billing_words{"horizon", "day", "month", "year"};
inline constexpr std::array<std::string_view, 2> partial_period_words{"defer", "prorate"};

/// Calls `visit` with each setting but the reference area and the settlement period: its name, its
/// place, and a Range, a WholeRange or its Words. The one list for case files, the C API and
/// validation.
template <class AnySettings, class Visit>
void for_each_setting(AnySettings& all, const Visit& visit) {
  visit(Setting{"network", "voltage_kv"}, all.network.voltage_kv, Range::positive);
  visit(Setting{"network", "loss_price"}, all.network.loss_price, Range::nonnegative);
  visit(Setting{"network", "loss_cuts"}, all.network.loss_cuts, WholeRange{1, limits::loss_cuts});
  visit(Setting{"network", "losses", false}, all.network.supplies_losses, Words(losses_words));
  visit(Setting{"security", "lines", false}, all.security, Words(security_words));
  visit(Setting{"costs", "peak_price"}, all.costs.peak_price, Range::nonnegative);
  visit(Setting{"costs", "regularization"}, all.costs.regularization, Range::nonnegative);
  visit(Setting{"costs", "billing", false}, all.costs.billing, Words(billing_words));
  visit(Setting{"costs", "unserved_price", false}, all.costs.unserved_price, Range::nonnegative);
  visit(Setting{"market", "gate_closure_minutes"}, all.market.gate_closure_minutes,
        WholeRange{0, limits::gate_closure_minutes});
  visit(Setting{"market", "partial_period"}, all.market.prorate, Words(partial_period_words));
}

}  // namespace railwatt
