#pragma once

#include <string>
#include <string_view>

#include "engine/qp/problem.hpp"

namespace railwatt {

/// The problem in free-form QPS, with numbers that read back exactly. Blanks and other characters
/// that the format cannot hold in a name are written as in a URL: "a b" becomes a%20b.
[[nodiscard]] std::string qps_text(const qp::Problem& problem, const qp::Names& names,
                                   std::string_view title);

}  // namespace railwatt
