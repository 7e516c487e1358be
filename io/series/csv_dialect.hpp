#pragma once

#include <optional>

#include "io/time/calendar_date.hpp"
#include "model/time.hpp"

namespace railwatt {

/// Which end of its interval a stamp marks.
enum class Stamps { start, end };

/// What a case says about how a file is written. The rest is told from the file.
struct CsvDialect {
  std::optional<TimeZone> zone;  ///< of stamps without an offset
  std::optional<DateOrder> date_order;
  std::optional<char> decimal_mark;
  std::optional<Stamps> stamps;
};

}  // namespace railwatt
