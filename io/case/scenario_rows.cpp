#include "io/case/scenario_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "io/series/stamp_reader.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "io/time/time_zone.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

constexpr std::array<std::string_view, 4> header_names{"issued", "scenario", "probability", "time"};

/// The column of each of header_names, or -1.
std::array<int, 4> find_names(const CsvTable& table, int row) {
  std::array<int, 4> columns{-1, -1, -1, -1};
  for (int column = table.width(row) - 1; column >= 0; --column) {
    const auto* name = std::ranges::find(header_names, folded(table.cell(row, column)));
    if (name != header_names.end()) columns[name - header_names.begin()] = column;
  }
  return columns;
}

/// Not a row of units, a note, a sum or the header once more.
bool is_data(const CsvTable& table, const ScenarioHeader& header, int row) {
  const auto has_digit = [&](int k) { return std::ranges::any_of(table.cell(row, k), is_digit); };
  return has_digit(header.time) || (has_digit(header.issued) && has_digit(header.probability));
}

/// In the hour that occurs twice, the first time that does not lie before `earliest`.
Time place(const CsvTable& table, const StampText& text, const TimeStamp& stamp,
           const TimeZone& zone, Time earliest) {
  const Occurrences times = occurrences(zone, stamp);
  const Time time = times.first >= earliest ? times.first : times.last;
  if (!times.skipped && time.time_since_epoch() % stage_length == std::chrono::seconds(0))
    return time;
  throw InputError(table.located(
      text.row, fmt::format("{} {}", in_quotes(text.text),
                            times.skipped ? "does not exist in " + zone.name + "; set timezone"
                                          : "is not on a quarter-hour")));
}

}  // namespace

ScenarioHeader find_scenario_header(const CsvTable& table) {
  if (table.rows() == 0) throw InputError(table.name() + ": is empty");
  int best_row = 0;
  std::array<int, 4> best = find_names(table, 0);
  for (int row = 1; row < std::min(table.rows(), 100) && std::ranges::count(best, -1) > 0; ++row) {
    const std::array<int, 4> columns = find_names(table, row);
    if (std::ranges::count(columns, -1) >= std::ranges::count(best, -1)) continue;
    best = columns;
    best_row = row;
  }
  if (const auto* lacking = std::ranges::find(best, -1); lacking != best.end()) {
    throw InputError(table.located(
        best_row, fmt::format("column \"{}\" is missing; the header must name issued, scenario, "
                              "probability and time",
                              header_names[lacking - best.begin()])));
  }
  return {best_row, best[0], best[1], best[2], best[3]};
}

std::vector<ScenarioRow> read_scenario_rows(const CsvTable& table, const ScenarioHeader& header,
                                            const CsvDialect& dialect, const TimeZone& case_zone) {
  std::vector<StampText> texts;  // issued and time of each row in turn
  for (int row = header.row + 1; row < table.rows(); ++row) {
    if (!is_data(table, header, row)) continue;
    if (table.separator() == ',' && is_number(table.cell(row, table.width(header.row))))
      throw InputError(table.located(row, "the row has more cells than the header"));
    if (table.cell(row, header.scenario).empty())
      throw InputError(table.located(row, "the scenario has no name"));
    for (const int column : {header.issued, header.time})
      texts.push_back({row, std::string(table.cell(row, column))});
  }
  const std::vector<TimeSpan> spans = read_stamps(table, texts, dialect.date_order);

  const TimeZone zone = dialect.zone.value_or(case_zone);
  std::vector<ScenarioRow> rows;
  std::map<std::pair<Time, std::string_view>, Time> next_times;
  for (std::size_t k = 0; k < texts.size(); k += 2) {
    ScenarioRow row{.row = texts[k].row, .scenario = table.heading(texts[k].row, header.scenario)};
    row.issued =
        place(table, texts[k], spans[k].start, zone, rows.empty() ? Time() : rows.back().issued);
    Time& next = next_times.try_emplace({row.issued, row.scenario}, row.issued).first->second;
    row.time = place(table, texts[k + 1], spans[k + 1].start, zone, next);
    if (row.time < row.issued)
      throw InputError(table.located(row.row, "its time lies before it was issued"));
    next = row.time + stage_length;
    rows.push_back(row);
  }
  return rows;
}

}  // namespace railwatt
