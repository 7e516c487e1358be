#include "io/import/pypsa.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "io/import/pypsa_storage.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt::importer {
namespace {

struct PypsaBus {
  int number = 0;
  double voltage_kv = 1;
  bool is_dc = false;
};

struct Impedance {
  double r = 0;
  double x = 0;
};

Impedance own_impedance(const PypsaComponent& branch) {
  return {branch.number("r", 0), branch.number("x", 0)};
}

/// PyPSA does not export its standard types, but it does export what it has made of them.
void require_applied_type(const PypsaComponent& branch) {
  const std::string_view type = branch.text("type");
  if (type.empty() || own_impedance(branch).x != 0) return;
  branch.source.fail(fmt::format(
      "the export lacks the impedance of its type {}; call calculate_dependent_values() first",
      in_quotes(type)));
}

/// Where p_set has a value, the generator is held at it.
void apply_set_points(const Profile& set_mw, Generator& generator) {
  const auto held = [](double set, double free) { return std::isnan(set) ? free : set; };
  generator.min_mw = pointwise(held, set_mw, generator.min_mw);
  generator.max_mw = pointwise(held, set_mw, generator.max_mw);
}

/// PyPSA's p counts for the costs, and  sign · p  is injected.
void apply_sign(double sign, Generator& generator) {
  if (sign < 0) std::swap(generator.min_mw, generator.max_mw);
  generator.min_mw = sign * generator.min_mw;
  generator.max_mw = sign * generator.max_mw;
  generator.linear_cost = (1 / sign) * generator.linear_cost;
  generator.quadratic_cost = (1 / (sign * sign)) * generator.quadratic_cost;
}

class PypsaImport {
 public:
  PypsaImport(const std::filesystem::path& path, CaseDraft& draft)
      : path_(path.string()), draft_(&draft), folder_(path, draft.omissions), system_(draft) {
    draft.snapshots = folder_.snapshots().periods;
  }

  void run() {
    read_network();
    for_each("buses", &PypsaImport::add_bus);
    if (buses_.empty()) throw InputError(path_ + ": buses.csv has no bus");
    draft_->refer_resistances_to(highest_kv_);
    for_each("line_types", &PypsaImport::add_line_type);
    for_each("lines", &PypsaImport::add_line);
    for_each("transformers", &PypsaImport::add_transformer);
    for_each("loads", &PypsaImport::add_load);
    for_each("generators", &PypsaImport::add_generator);
    PypsaComponents(folder_, "storage_units").for_each([&](const PypsaComponent& unit) {
      add_storage_unit(unit, bus_of(unit, "bus").number, system_);
    });
    PypsaComponents(folder_, "stores").for_each([&](const PypsaComponent& store) {
      add_store(store, bus_of(store, "bus").number, system_);
    });
    for (const std::string list : {"links", "processes", "global_constraints"}) {
      const PypsaTable table = folder_.take(list);
      for (int row = 0; row < table.rows(); ++row) {
        draft_->omissions.add(list + ".csv: all rows", table.text(row, 0));
      }
    }
    system_.finish();
    folder_.report_unread();
  }

 private:
  void for_each(const std::string& list, void (PypsaImport::*add)(const PypsaComponent&)) {
    PypsaComponents(folder_, list).for_each([&](const PypsaComponent& one) { (this->*add)(one); });
  }

  void read_network() {
    const PypsaTable table = folder_.take("network");
    if (table.rows() == 0) return;
    if (table.text(0, 0) != "Unnamed Network") draft_->name = table.text(0, 0);
    holds_set_points_ = !table.text(0, table.column("pypsa_version")).starts_with("0.");
    const double srid =
        table.number(0, std::max(table.column("srid"), table.column("_srid"))).value_or(4326);
    has_degrees_ = srid == 4326;
  }

  [[nodiscard]] const PypsaBus& bus_of(const PypsaComponent& one,
                                       std::string_view attribute) const {
    const std::string_view name = one.text(attribute);
    if (name.empty()) one.source.fail(fmt::format("{} is missing", attribute));
    const auto found = buses_.find(name);
    if (found == buses_.end()) {
      one.source.fail(fmt::format("{} {} is not in buses.csv", attribute, in_quotes(name)));
    }
    return found->second;
  }

  void add_bus(const PypsaComponent& bus) {
    const PypsaBus added{system_.add_bus(bus.source), bus.number("v_nom", 1),
                         bus.text("carrier") == "DC"};
    if (!(added.voltage_kv > 0)) bus.source.fail("v_nom must be positive");
    buses_[bus.source.name] = added;
    highest_kv_ = std::max(highest_kv_, added.voltage_kv);
    const double east = bus.number("x", 0);
    const double north = bus.number("y", 0);
    if (has_degrees_ && (east != 0 || north != 0) && std::abs(east) <= 180 &&
        std::abs(north) <= 90) {
      system_.area(added.number).keys.emplace_back("position", std::vector{north, east});
    }
  }

  void add_line_type(const PypsaComponent& type) {
    line_types_[type.source.name] = {type.number("r_per_length", 0),
                                     type.number("x_per_length", 0)};
  }

  /// `per_unit` refers to 1 MVA.
  [[nodiscard]] Branch branch_of(const PypsaComponent& one, Impedance per_unit,
                                 double rating_mw) const {
    const PypsaBus& from = bus_of(one, "bus0");
    Branch branch{one.source, from.number, bus_of(one, "bus1").number};
    branch.susceptance_mw_per_rad = 1 / (from.is_dc ? per_unit.r : per_unit.x);
    branch.loss_per_mw2 = per_unit.r;
    branch.limit_mw = rating_mw * one.profile("s_max_pu", 1);
    branch.max_angle_deg = one.number("v_ang_max", unlimited);
    branch.min_angle_deg = -branch.max_angle_deg;
    return branch;
  }

  void add_line(const PypsaComponent& line) {
    Impedance ohm = own_impedance(line);
    if (const auto type = line_types_.find(line.text("type")); type != line_types_.end()) {
      const double km = line.number("length", 0) / line.number("num_parallel", 1);
      ohm = {km * type->second.r, km * type->second.x};
    } else {
      require_applied_type(line);
    }
    const double base_ohm = std::pow(bus_of(line, "bus0").voltage_kv, 2);
    system_.add_branch(
        branch_of(line, {ohm.r / base_ohm, ohm.x / base_ohm}, line.capacity("s_nom")));
  }

  void add_transformer(const PypsaComponent& transformer) {
    require_applied_type(transformer);
    const Impedance own = own_impedance(transformer);
    const double scale = transformer.number("tap_ratio", 1) / transformer.number("s_nom", 0);
    const Impedance per_unit =
        std::isfinite(scale) ? Impedance{scale * own.r, scale * own.x} : Impedance{};
    Branch branch = branch_of(transformer, per_unit, transformer.capacity("s_nom"));
    branch.shift_deg = transformer.profile("phase_shift", 0);
    system_.add_branch(std::move(branch));
  }

  void add_load(const PypsaComponent& load) {
    system_.add_load(bus_of(load, "bus").number,
                     -load.number("sign", -1) * load.profile("p_set", 0));
  }

  void add_generator(const PypsaComponent& one) {
    const double rating_mw = one.capacity("p_nom");
    Generator generator{.source = one.source,
                        .bus = bus_of(one, "bus").number,
                        .min_mw = rating_mw * one.profile("p_min_pu", 0),
                        .max_mw = rating_mw * one.profile("p_max_pu", 1),
                        .linear_cost = one.cost("marginal_cost"),
                        .quadratic_cost = one.cost("marginal_cost_quadratic")};
    if (one.number("committable", 0) != 0) {
      one.omit("unit commitment, and the least power that goes with it");
      generator.min_mw = at_most(generator.min_mw, 0);
    }
    if (holds_set_points_) apply_set_points(one.profile("p_set", not_set), generator);
    const double sign = one.number("sign", 1);
    if (sign == 0) one.source.fail("sign must not be zero");
    apply_sign(sign, generator);
    add_ramp(one, rating_mw, sign, system_.add_generator(generator));
  }

  /// A plant has one limit for both directions, from each quarter-hour to the next.
  void add_ramp(const PypsaComponent& one, double rating_mw, double sign, DraftItem& plant) const {
    const Profile up = one.profile("ramp_limit_up", not_set);
    const Profile down = one.profile("ramp_limit_down", not_set);
    const double before_mw = one.number("p_init", not_set);
    if (!is_set(up) && !is_set(down)) return;
    if (up != down || !up.is_constant() || std::ranges::max(draft_->snapshots.stages) > 1) {
      return one.omit("ramp limits that are unequal, vary, or span more than a quarter-hour");
    }
    plant.set("ramp_mw", std::abs(sign) * rating_mw * up, Range::nonnegative);
    if (!std::isnan(before_mw)) plant.set("previous_mw", sign * before_mw, Range::any);
  }

  std::string path_;
  CaseDraft* draft_;
  PypsaFolder folder_;
  PowerSystem system_;
  std::map<std::string, PypsaBus, std::less<>> buses_;
  std::map<std::string, Impedance, std::less<>> line_types_;  ///< for a kilometre
  double highest_kv_ = 0;
  bool has_degrees_ = true;
  bool holds_set_points_ = true;  ///< before PyPSA 1.0, p_set served the power flow
};

}  // namespace

CaseDraft import_pypsa(const std::filesystem::path& folder) {
  CaseDraft draft;
  PypsaImport(folder, draft).run();
  return draft;
}

}  // namespace railwatt::importer
