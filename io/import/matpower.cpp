// The columns are those of appendix B of the MATPOWER User's Manual, counted from zero.

#include "io/import/matpower.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include "io/files/text_file.hpp"
#include "io/import/matpower_file.hpp"
#include "io/import/power_system.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt::importer {
namespace {

enum BusColumn { bus_i = 0, bus_type = 1, pd = 2, gs = 4, base_kv = 9 };
enum GenColumn { gen_bus = 0, gen_status = 7, pmax = 8, pmin = 9 };
enum BranchColumn {
  f_bus,
  t_bus,
  br_r,
  br_x,
  rate_a = 5,
  tap = 8,
  shift,
  br_status,
  angmin,
  angmax
};
enum CostColumn { cost_model = 0, ncost = 3, first_cost = 4 };

/// A row of a matrix, named like gen3.
struct MatrixRow {
  SourceItem source;
  std::vector<double> values;

  [[nodiscard]] double operator[](int column) const { return values[column]; }
};

/// The coefficients of a polynomial, or the coordinates of the points of a piecewise linear cost.
std::span<const double> cost_values(const MatrixRow& cost) {
  if (cost[cost_model] != 1 && cost[cost_model] != 2) cost.source.fail("MODEL must be 1 or 2");
  const double count = cost[ncost] * (cost[cost_model] == 1 ? 2 : 1);
  const auto values = std::span(cost.values).subspan(first_cost);
  if (count < 0 || count > static_cast<double>(values.size()) ||
      cost[ncost] != std::floor(cost[ncost])) {
    cost.source.fail(fmt::format("NCOST is {}, but {} values follow", cost[ncost], values.size()));
  }
  return values.first(static_cast<std::size_t>(count));
}

void add_with_polynomial_cost(Generator generator, std::span<const double> descending,
                              PowerSystem& system) {
  std::vector<double> coefficients(descending.rbegin(), descending.rend());
  coefficients.resize(std::max<std::size_t>(coefficients.size(), 3));
  if (std::any_of(coefficients.begin() + 3, coefficients.end(), [](double c) { return c != 0; })) {
    system.draft().omissions.add("cost terms above the square", generator.source.name);
  }
  generator.constant_cost = coefficients[0];
  generator.linear_cost = coefficients[1];
  generator.quadratic_cost = coefficients[2];
  system.add_generator(generator);
}

/// Each piece within the generator's range becomes a plant. A convex cost uses them in order.
void add_with_piecewise_cost(const Generator& whole, std::span<const double> points,
                             PowerSystem& system) {
  if (points.size() < 4) whole.source.fail("its piecewise linear cost needs two points");
  const double min_mw = whole.min_mw[0];
  const double max_mw = whole.max_mw[0];
  Generator piece = whole;
  int pieces = 0;
  bool is_convex = true;
  for (std::size_t k = 0; k + 2 < points.size(); k += 2) {
    const double from_mw = points[k];
    const double to_mw = points[k + 2];
    if (!(to_mw > from_mw)) whole.source.fail("the points of its cost must rise in power");
    const bool is_last = k + 4 == points.size() || to_mw >= max_mw;
    if (!is_last && to_mw <= min_mw) continue;

    const double slope = (points[k + 3] - points[k + 1]) / (to_mw - from_mw);
    const bool is_first = ++pieces == 1;
    is_convex &= is_first || slope >= piece.linear_cost[0] - 1e-6 * std::abs(slope);
    if (!is_first) piece.source.name = fmt::format("{}_{}", whole.source.name, pieces);
    piece.min_mw = is_first ? min_mw : 0;
    piece.max_mw = (is_last ? max_mw : to_mw) - (is_first ? 0 : from_mw);
    piece.constant_cost = is_first ? points[k + 1] - slope * from_mw : 0;
    piece.linear_cost = slope;
    system.add_generator(piece);
    if (is_last) break;
  }
  if (!is_convex) {
    system.draft().omissions.add("the order of the pieces of a cost that is not convex",
                                 whole.source.name);
  }
}

class MatpowerImport {
 public:
  MatpowerImport(const std::filesystem::path& path, CaseDraft& draft)
      : name_(path.string()),
        file_(parse_matpower(read_text_file(path, limits::case_bytes), name_)),
        draft_(&draft),
        system_(draft) {
    draft.name = file_.function;
  }

  void add_buses() {
    double highest_kv = 0;
    for (MatrixRow& row : take("bus", base_kv)) {
      row.source.name = fmt::format("bus{}", row[bus_i]);
      const auto [entry, is_new] = buses_.emplace(row[bus_i], std::nullopt);
      if (!is_new) row.source.fail("an earlier bus has this number");
      if (row[bus_type] == 4) {
        draft_->omissions.add_harmless(row.source.name +
                                       ", which is isolated, with all that is at it");
        continue;
      }
      const int bus = entry->second.emplace(system_.add_bus(row.source));
      system_.add_load(bus, row[pd] + row[gs]);
      if (row[bus_type] == 3 && draft_->reference.empty()) draft_->reference = system_.area(bus).id;
      highest_kv = std::max(highest_kv, row[base_kv]);
    }
    if (draft_->count("area") == 0) throw InputError(name_ + ": mpc.bus has no bus in service");
    draft_->refer_resistances_to(highest_kv);
  }

  void add_branches(DcModel model) {
    const std::vector<MatrixRow> base = take("baseMVA", 0);
    if (base.empty() || !(base[0][0] > 0))
      throw InputError(name_ + ": mpc.baseMVA must be positive");
    const double base_mva = base[0][0];
    for (const MatrixRow& row : take("branch", br_status)) {
      const std::optional<int> from = bus_of(row, f_bus);
      const std::optional<int> to = bus_of(row, t_bus);
      if (!from || !to) continue;
      Branch branch{row.source, *from, *to};
      const double r = row[br_r];
      const double x = row[br_x];
      if (model == DcModel::reactance) {
        branch.susceptance_mw_per_rad = base_mva / (x * (row[tap] != 0 ? row[tap] : 1));
        branch.shift_deg = row[shift];
      } else {
        branch.susceptance_mw_per_rad = base_mva * x / (r * r + x * x);
      }
      branch.loss_per_mw2 = r / base_mva;
      if (row[rate_a] != 0) branch.limit_mw = row[rate_a];
      if (std::ssize(row.values) > angmax && (row[angmin] != 0 || row[angmax] != 0)) {
        if (row[angmin] > -360) branch.min_angle_deg = row[angmin];
        if (row[angmax] < 360) branch.max_angle_deg = row[angmax];
      }
      branch.in_service = row[br_status] > 0;
      system_.add_branch(std::move(branch));
    }
    if (model == DcModel::admittance)
      draft_->omissions.add_harmless("taps and phase shifts, as --admittance asks");
  }

  void add_generators() {
    const std::vector<MatrixRow> rows = take("gen", pmin);
    std::vector<MatrixRow> costs;
    if (file_.fields.contains("gencost")) costs = take("gencost", ncost);
    if (costs.empty()) {
      draft_->omissions.add("all costs, as the file has no mpc.gencost");
    } else if (costs.size() != rows.size() && costs.size() != 2 * rows.size()) {
      throw InputError(fmt::format("{}: mpc.gencost has {} rows for {} generators",
                                   costs[0].source.place, costs.size(), rows.size()));
    }
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const MatrixRow& row = rows[k];
      const std::optional<int> bus = bus_of(row, gen_bus);
      if (!bus) continue;
      Generator generator{row.source, *bus, row[pmin], row[pmax]};
      generator.in_service = row[gen_status] > 0;
      if (costs.empty()) {
        system_.add_generator(generator);
      } else if (costs[k][cost_model] == 1) {
        add_with_piecewise_cost(generator, cost_values(costs[k]), system_);
      } else {
        add_with_polynomial_cost(generator, cost_values(costs[k]), system_);
      }
    }
  }

  void finish() {
    system_.finish();
    constexpr auto descriptive =
        std::to_array<std::string_view>({"areas", "bus_name", "gen_name", "gentype", "genfuel"});
    for (const auto& [field, rows] : file_.fields) {
      if (field == "version") continue;
      if (std::ranges::count(descriptive, field) > 0) {
        draft_->omissions.add_harmless("mpc." + field);
      } else {
        draft_->omissions.add("fields that a case has no place for", "mpc." + field);
      }
    }
    draft_->omissions.add_harmless(
        "reactive power, line charging, voltages and the present operating point");
    draft_->omissions.add_harmless(
        "ramp rates, start-up and shut-down costs, and the ratings B and C");
    draft_->omissions.add_harmless("the buses' areas and zones");
  }

 private:
  /// Removes a matrix from the file, so that what remains is what was left out.
  std::vector<MatrixRow> take(const std::string& field, int last_column) {
    auto node = file_.fields.extract(field);
    if (!node) throw InputError(fmt::format("{}: mpc.{} is missing", name_, field));
    std::vector<MatrixRow> rows;
    for (auto& [line, values] : node.mapped()) {
      const MatrixRow& row = rows.emplace_back(MatrixRow{
          {fmt::format("{}{}", field, rows.size() + 1), fmt::format("{}:{}", name_, line)},
          std::move(values)});
      const auto width = std::ssize(row.values);
      if (width <= last_column) {
        row.source.fail(fmt::format("the row has {} values, and needs {}", width, last_column + 1));
      }
      if (field != "gencost" && width != std::ssize(rows[0].values)) {
        row.source.fail(fmt::format("the row has {} values, but the first has {}", width,
                                    rows[0].values.size()));
      }
      const auto used = std::span(row.values).first(last_column + 1);
      if (std::ranges::any_of(used, [](double value) { return std::isnan(value); })) {
        row.source.fail("the row holds NaN");
      }
    }
    return rows;
  }

  /// None for an isolated bus.
  [[nodiscard]] std::optional<int> bus_of(const MatrixRow& row, int column) const {
    const auto found = buses_.find(row[column]);
    if (found == buses_.end()) row.source.fail(fmt::format("there is no bus {}", row[column]));
    return found->second;
  }

  std::string name_;
  MatpowerFile file_;
  CaseDraft* draft_;
  PowerSystem system_;
  std::map<double, std::optional<int>> buses_;  ///< by the file's number
};

}  // namespace

CaseDraft import_matpower(const std::filesystem::path& path, DcModel model) {
  CaseDraft draft;
  MatpowerImport reader(path, draft);
  reader.add_buses();
  reader.add_branches(model);
  reader.add_generators();
  reader.finish();
  return draft;
}

}  // namespace railwatt::importer
