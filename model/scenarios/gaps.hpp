#pragma once

// What becomes of missing values, and how they are reported.

#include <string>

#include "model/case.hpp"
#include "model/error.hpp"

namespace railwatt {

/// What an instant does about a value that is missing or impossible.
enum class BadData {
  refuse,  ///< a study must not rest on guesses
  bridge,  ///< a control room needs set-points all the same
};

namespace forecast {

/// "step 57 (2024-05-13 14:00)", counted from 1; outside the case's steps, just the instant.
[[nodiscard]] std::string describe_instant(const Timeline& timeline, Time now);

/// prices.csv: column "Schweiz". The series must have samples.
[[nodiscard]] std::string describe_column(const Series& series);

/// The error for a value at `time` that `series` lacks and the instant `now` needs.
[[nodiscard]] InputError gap_error(const Case& study, const Series& series, Time time, Time now);

}  // namespace forecast
}  // namespace railwatt
