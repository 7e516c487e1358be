#include "io/case/scenario_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/case/scenario_rows.hpp"
#include "io/series/number_reader.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"
#include "model/grid/validate.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

class ScenarioReader {
 public:
  ScenarioReader(const CsvTable& table, const CsvDialect& dialect, const Case& study,
                 Findings& findings)
      : table_(table),
        dialect_(dialect),
        study_(study),
        findings_(findings),
        header_(find_scenario_header(table)),
        rows_(read_scenario_rows(table, header_, dialect, study.time.zone)),
        numbers_(table, row_numbers(),
                 rows_.empty() ? DateStyle::neutral
                               : date_style(table.cell(rows_.front().row, header_.time))) {}

  ScenarioTable read() && {
    result_.file = table_.name();
    const std::vector<int> columns = match_columns();
    place_rows();
    refuse_duplicates();
    for (auto& [issued, issue] : result_.issues) complete(issued, issue);
    for (std::size_t k = 0; k < columns.size(); ++k) {
      try {
        read_column(k, columns[k]);
      } catch (const InputError& error) {
        findings_.fault(error.what());
      }
    }
    return std::move(result_);
  }

 private:
  /// Where a row's values go.
  struct Slot {
    ScenarioSet* issue;
    std::int64_t stage;
    std::size_t scenario;
  };

  [[nodiscard]] std::vector<int> row_numbers() const {
    std::vector<int> numbers(rows_.size());
    std::ranges::transform(rows_, numbers.begin(), &ScenarioRow::row);
    return numbers;
  }

  [[nodiscard]] bool holds_remarks(int column) const {
    const auto has_number = [&](const ScenarioRow& r) {
      return is_number(table_.cell(r.row, column));
    };
    return std::ranges::none_of(rows_, has_number);
  }

  /// The file's column for each of the result's.
  std::vector<int> match_columns() {
    std::vector<std::string> names;
    std::map<std::string, int> inputs;  // by name, and folded where that is not taken
    for (const Input& input : study_.grid.inputs) {
      inputs[input.name] = static_cast<int>(names.size());
      inputs.try_emplace(folded(input.name), names.size());
      names.push_back(input.name);
    }
    std::vector<int> columns;
    for (int k = 0; k < table_.width(header_.row) && !findings_.is_full(); ++k) {
      const std::string name(table_.heading(header_.row, k));
      if (header_.has(k) || name.empty() || name.starts_with("Unnamed: ")) continue;
      const auto input = inputs.find(inputs.contains(name) ? name : folded(name));
      if (input == inputs.end() && holds_remarks(k)) continue;
      if (input == inputs.end()) {
        fault(header_.row, fmt::format("column {} is no series of the case{}", in_quotes(name),
                                       suggestion(name, names)));
      } else if (std::ranges::count(result_.columns, input->second, &InputId::index) > 0) {
        fault(header_.row, fmt::format("column {} is a duplicate", in_quotes(name)));
      } else {
        result_.columns.push_back({input->second});
        columns.push_back(k);
      }
    }
    return columns;
  }

  void place_rows() {
    const std::vector<double> probabilities = read_numbers(header_.probability, "probability");
    std::map<std::pair<Time, std::string_view>, std::size_t> scenarios;
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      const ScenarioRow& row = rows_[k];
      ScenarioSet& issue = result_.issues[row.issued];
      const auto [entry, is_new] =
          scenarios.try_emplace({row.issued, row.scenario}, issue.names.size());
      if (is_new) {
        issue.names.emplace_back(row.scenario);
        issue.probabilities.push_back(probabilities[k]);
        if (!(probabilities[k] > 0)) fault(row.row, "the probability must be a positive number");
      } else if (std::abs(probabilities[k] - issue.probabilities[entry->second]) > 1e-9) {
        fault(row.row,
              fmt::format("the probability differs from that in the first row of scenario {}",
                          in_quotes(row.scenario)));
      }
      const std::int64_t stage = (row.time - row.issued) / stage_length;
      if (stage < study_.time.horizon) issue.stages = std::max<int>(issue.stages, stage + 1);
      slots_.push_back({&issue, stage, entry->second});
    }
  }

  void refuse_duplicates() {
    std::map<std::tuple<const ScenarioSet*, std::int64_t, std::size_t>, int> first_rows;
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      const auto [issue, stage, scenario] = slots_[k];
      const auto [first, is_new] = first_rows.try_emplace({issue, stage, scenario}, rows_[k].row);
      if (is_new) continue;
      fault(rows_[k].row,
            fmt::format("is a duplicate of line {}, with the same issued, scenario and time",
                        table_.line(first->second)));
    }
  }

  /// Normalises the probabilities and makes room for the values.
  void complete(Time issued, ScenarioSet& issue) {
    const std::string where =
        fmt::format("{}: issued {}", table_.name(), study_.time.zone.readable(issued));
    const double sum = std::accumulate(issue.probabilities.begin(), issue.probabilities.end(), 0.0);
    if (std::abs(sum - 1) > 1e-3 + 1e-12)
      findings_.fault(
          fmt::format("{}: the probabilities sum to {:.6g}, but must sum to 1", where, sum));
    for (double& probability : issue.probabilities) probability /= sum;

    if (const auto fault = size_fault(study_.grid, issue.stages, std::ssize(issue.names)))
      throw InputError(fmt::format("{}: {}", where, *fault));
    const std::int64_t size = std::ssize(result_.columns) * issue.stages * std::ssize(issue.names);
    values_ += size;
    if (values_ > limits::series_values) {
      throw InputError(fmt::format("{}: the scenarios span more than the limit of {} values",
                                   table_.name(), limits::series_values));
    }
    issue.values.assign(size, unknown);
  }

  void read_column(std::size_t position, int column) {
    const Input& input = study_.grid[result_.columns[position]];
    const std::vector<double> values = read_numbers(column, input.name);
    const Line* line = line_switched_by(result_.columns[position]);
    for (std::size_t k = 0; k < values.size(); ++k) {
      const auto [issue, stage, scenario] = slots_[k];
      const std::string_view cell = table_.cell(rows_[k].row, column);
      if (stage >= issue->stages || is_missing(cell)) continue;
      if (std::isnan(values[k])) {
        throw InputError(table_.located(rows_[k].row, fmt::format("{} is {}, which is not a number",
                                                                  input.name, in_quotes(cell))));
      }
      if (!admits(input.range, values[k])) {
        throw InputError(table_.located(
            rows_[k].row, fmt::format("{} {}", input.name, objection(input.range, values[k]))));
      }
      issue->values[(position * issue->stages + stage) * issue->names.size() + scenario] =
          values[k];
      for (int m = 0; line != nullptr && m < std::ssize(issue->names); ++m) {
        const double other = issue->value(position, static_cast<int>(stage), m);
        if (std::isnan(other) || (other == 0) == (values[k] == 0)) continue;
        throw InputError(table_.located(
            rows_[k].row, fmt::format("{} takes line {} out of service in only some scenarios, but "
                                      "an outage must be the same in all scenarios",
                                      input.name, in_quotes(line->id))));
      }
    }
  }

  /// The line that is out of service while this input is zero, if there is one.
  [[nodiscard]] const Line* line_switched_by(InputId id) const {
    for (const Line& line : study_.grid.lines) {
      if (id.index == line.in_service.index || id.index == line.limit_mw.index) return &line;
    }
    return nullptr;
  }

  std::vector<double> read_numbers(int column, std::string_view name) {
    return numbers_.read(column, name, dialect_.decimal_mark, findings_);
  }

  void fault(int row, std::string_view cause) { findings_.fault(table_.located(row, cause)); }

  const CsvTable& table_;
  const CsvDialect& dialect_;
  const Case& study_;
  Findings& findings_;
  ScenarioHeader header_;
  std::vector<ScenarioRow> rows_;
  NumberReader numbers_;
  std::vector<Slot> slots_;  ///< one for each of rows_
  std::int64_t values_ = 0;
  ScenarioTable result_;
};

}  // namespace

ScenarioTable read_scenario_file(const CsvTable& table, const CsvDialect& dialect,
                                 const Case& study, Findings& findings) {
  return ScenarioReader(table, dialect, study, findings).read();
}

}  // namespace railwatt
