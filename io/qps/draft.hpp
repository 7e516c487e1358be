#pragma once

// What the records of an MPS file say, before their conventions are applied.

#include <optional>
#include <string_view>
#include <vector>

#include "io/qps/reader.hpp"
#include "io/qps/records.hpp"

namespace railwatt::mps {

struct Row {
  std::string_view name;
  char type = 'N';  ///< N (free), E, L or G
  std::optional<double> right_side;
  std::optional<double> range;
  int line = 0;  ///< of its right side
};

struct Column {
  std::string_view name;
  std::optional<double> lower;
  std::optional<double> upper;
  int line = 0;  ///< of its last bound
};

struct Entry : linalg::Triplet {
  int line = 0;
};

struct Draft {
  bool maximises = false;
  int objective = -1;  ///< among the rows
  std::vector<Row> rows;
  std::vector<Column> columns;
  std::vector<Entry> linear;
  std::vector<Entry> triangle;  ///< with row <= column
  std::vector<Entry> matrix;
  std::vector<Fault> warnings;
};

/// Both throw Fault. The draft refers into the text.
[[nodiscard]] Draft parse(std::string_view text, Form form);
[[nodiscard]] QpsFile assemble(Draft& draft);

}  // namespace railwatt::mps
