#pragma once

#include <string>
#include <vector>

#include "model/grid/grid.hpp"

namespace railwatt {

/// The columns of a day-ahead plan, with a row for each quarter-hour.
class DayAheadTable {
 public:
  struct Column {
    std::string name;  ///< <id>.<key>, after the key of a case that it can serve as it is
    std::vector<double> values;
  };

  DayAheadTable() = default;
  DayAheadTable(int elapsed, int stages) : elapsed_(elapsed), stages_(stages) {}

  /// The rows before the plan's first stage. They complete its first settlement period.
  [[nodiscard]] int elapsed() const { return elapsed_; }
  [[nodiscard]] int rows() const { return elapsed_ + stages_; }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }

  /// `value` is given each stage, the negative ones of the elapsed rows included.
  void add(const Item& item, std::string_view key, engine::FunctionRef<double(int)> value) {
    Column& column = columns_.emplace_back(Column{full_name(item, key)});
    for (int t = -elapsed_; t < stages_; ++t) column.values.push_back(value(t));
  }

 private:
  int elapsed_ = 0;
  int stages_ = 0;
  std::vector<Column> columns_;
};

}  // namespace railwatt
