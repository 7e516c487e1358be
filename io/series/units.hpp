#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace railwatt {

enum class Dimension { other, power, energy, price };

struct Unit {
  std::string name;  ///< as it is best written: kWh, ct/kWh
  Dimension dimension = Dimension::other;
  /// To MW, MWh or EUR/MWh; none for another currency.
  std::optional<double> factor;
};

/// Units stand in the names of keys: motoring_mw, terminal_mwh, import_price.
[[nodiscard]] Dimension dimension_of_key(std::string_view key);
/// MW, MWh or EUR/MWh
[[nodiscard]] std::string_view own_unit(Dimension dimension);

/// Whether a series in `unit` can be turned into `wanted`. Energy turns into power by the length of
/// its interval.
[[nodiscard]] bool is_convertible(const Unit& unit, Dimension wanted);

/// The rest of a sentence that starts with the unit, which is none if it is unknown.
[[nodiscard]] std::string why_not_convertible(const std::optional<Unit>& unit, Dimension wanted);

/// Of a text that is nothing but a unit.
[[nodiscard]] std::optional<Unit> parse_unit(std::string_view text);
/// The last one in a heading such as "Last [kW]" or "price_eur_mwh". A rating like 500 kW is none.
[[nodiscard]] std::optional<Unit> unit_in(std::string_view heading);

}  // namespace railwatt
