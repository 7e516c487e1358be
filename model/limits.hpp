#pragma once

// Input beyond these limits is refused. They lie well above real use, and keep a slip of the
// keyboard from exhausting memory or the range of an int.

#include <cstdint>

namespace railwatt::limits {

inline constexpr int areas = 5'000;
inline constexpr int items = 30'000;  ///< areas, lines and assets together
inline constexpr int stages = 2'976;  ///< 31 days
inline constexpr int scenarios = 10'000;
inline constexpr int steps = 400'000;  ///< over eleven years
inline constexpr int history_days = 366;
inline constexpr int loss_cuts = 101;
inline constexpr int security_capacity = 1'000;  ///< N-1 rows that a C controller sets aside
inline constexpr int processes = 4'096;
inline constexpr int gate_closure_minutes = 7 * 24 * 60;
inline constexpr int id_bytes = 200;

/// Items · stages · scenarios. 200 areas with 96 stages and 100 scenarios make about 8 million.
inline constexpr std::int64_t problem_size = 50'000'000;
/// Result quantities · steps. A year of 200 areas makes about 60 million.
inline constexpr std::int64_t result_values = 500'000'000;
/// Quarter-hours in all the series of a case together.
inline constexpr std::int64_t series_values = 250'000'000;

/// Of any power, energy, price or weight.
inline constexpr double magnitude = 1e9;
/// The model divides by positive values and by efficiencies.
inline constexpr double least_positive = 1e-6;
inline constexpr double least_efficiency = 0.01;
/// The standard deviation of a generated error, relative to the forecast.
inline constexpr double forecast_error = 2;

inline constexpr int first_year = 1970;
inline constexpr int last_year = 2099;

inline constexpr std::uintmax_t case_bytes = 32U << 20U;
inline constexpr std::uintmax_t csv_bytes = 1U << 30U;
inline constexpr std::uintmax_t csv_record_bytes = 16U << 20U;
inline constexpr std::uintmax_t qps_bytes = 512U << 20U;  ///< unpacked

}  // namespace railwatt::limits
