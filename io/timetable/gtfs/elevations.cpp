#include "io/timetable/gtfs/elevations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "io/csv/csv_table.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt::gtfs {
namespace {

struct ElevationColumns {
  int first_row = 0;  ///< below the header
  int stop = -1;
  int elevation = -1;
};

ElevationColumns find_elevation_columns(const CsvTable& table) {
  for (int row = 0; row < table.rows(); ++row) {
    ElevationColumns columns{row + 1};
    for (int column = 0; column < table.width(row); ++column) {
      const std::string name = folded(table.cell(row, column));
      if (name == "stop_id") columns.stop = column;
      if (name == "stop_elevation") columns.elevation = column;
    }
    if (columns.stop >= 0 && columns.elevation >= 0) return columns;
  }
  throw InputError(table.name() + ": no row names the columns stop_id and stop_elevation");
}

/// Up to the first cell that is no elevation with this decimal mark.
std::vector<std::optional<double>> read_with(char mark, const CsvTable& table,
                                             ElevationColumns columns) {
  std::vector<std::optional<double>> values_m;
  for (int row = columns.first_row; row < table.rows(); ++row) {
    const std::string_view cell = table.cell(row, columns.elevation);
    const std::optional<double> value_m = parse_number(cell, mark);
    if (value_m ? std::abs(*value_m) > most_elevation_m : !is_missing(cell)) break;
    values_m.push_back(value_m);
  }
  return values_m;
}

/// With the decimal mark that makes an elevation of every cell.
std::vector<std::optional<double>> read_values_m(const CsvTable& table, ElevationColumns columns) {
  const auto refusal = [&](std::ptrdiff_t k, std::string_view cause) {
    const int row = columns.first_row + static_cast<int>(k);
    return InputError(table.located(
        row,
        fmt::format("stop_elevation {} {}", in_quotes(table.cell(row, columns.elevation)), cause)));
  };
  const auto with_point = read_with('.', table, columns);
  const auto with_comma = read_with(',', table, columns);
  const auto& values_m = with_point.size() >= with_comma.size() ? with_point : with_comma;
  if (std::ssize(values_m) < table.rows() - columns.first_row) {
    throw refusal(std::ssize(values_m),
                  fmt::format("is not a number from -{0} to {0}", most_elevation_m));
  }
  if (with_point.size() == with_comma.size() && with_point != with_comma) {
    throw refusal(std::ranges::mismatch(with_point, with_comma).in1 - with_point.begin(),
                  "may have decimals or thousands; write whole metres without a mark");
  }
  return values_m;
}

}  // namespace

Elevations::Elevations(const std::filesystem::path& path) : file_(path.string()) {
  const CsvTable table = CsvTable::read(path);
  const ElevationColumns columns = find_elevation_columns(table);
  const std::vector<std::optional<double>> values_m = read_values_m(table, columns);
  for (int row = columns.first_row; row < table.rows(); ++row) {
    if (table.width(row) > table.width(columns.first_row - 1)) {
      throw InputError(table.located(row, "the row has more cells than the header"));
    }
    const std::optional<double> value_m = values_m[row - columns.first_row];
    if (value_m) by_stop_[std::string(table.cell(row, columns.stop))] = {*value_m, table.line(row)};
  }
}

std::optional<double> Elevations::take(std::string_view stop_id) {
  const auto found = by_stop_.find(stop_id);
  if (found == by_stop_.end()) return std::nullopt;
  found->second.taken = true;
  return found->second.elevation_m;
}

void Elevations::require_all_taken() const {
  for (const auto& [id, entry] : by_stop_) {
    if (entry.taken) continue;
    throw InputError(
        fmt::format("{}:{}: stop_id {} is not in stops.txt", file_, entry.line, in_quotes(id)));
  }
}

}  // namespace railwatt::gtfs
