#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "engine/qp/problem.hpp"

namespace railwatt {

struct QpsFile {
  qp::Problem problem;  ///< always a minimisation
  qp::Names names;
  bool maximises = false;  ///< the file's objective is minus that of `problem`
  std::vector<std::string> warnings;
};

/// Reads QPS or MPS in fixed or free form, plain or gzipped. Throws InputError.
[[nodiscard]] QpsFile read_qps(const std::filesystem::path& path);

/// The same for text in memory. `file` names it in messages.
[[nodiscard]] QpsFile parse_qps(std::string_view text, std::string_view file);

}  // namespace railwatt
