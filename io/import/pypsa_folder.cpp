#include "io/import/pypsa_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "io/files/text_file.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt::importer {
namespace {

/// Whether an attribute or list has no bearing on the dispatch of fixed capacities, or only
/// through another attribute that is then named.
bool is_harmless(std::string_view name) {
  // clang-format off
  constexpr auto names = std::to_array<std::string_view>({
      // descriptions
      "carrier", "carriers", "shapes", "shunt_impedances", "sub_networks", "type", "transformer_types", "unit",
      "location", "country", "length", "terrain_factor", "num_parallel", "weight", "efficiency",
      // the AC power flow
      "control", "generator", "sub_network", "b", "g", "q_set", "v_mag_pu_set", "v_mag_pu_min",
      "v_mag_pu_max", "v_ang_min", "model", "tap_side", "tap_position",
      // investment
      "build_year", "lifetime", "capital_cost", "overnight_cost", "discount_rate", "fom_cost",
      // results
      "p", "q", "p0", "p1", "q0", "q1", "e", "p_dispatch", "p_store", "spill", "state_of_charge",
      "status", "start_up", "shut_down", "v_ang", "v_mag_pu", "marginal_price",
      "x_pu", "r_pu", "g_pu", "b_pu", "x_pu_eff", "r_pu_eff", "v_nom"});
  // clang-format on
  return std::ranges::count(names, name) > 0 || name.starts_with("mu_") || name.ends_with("_opt") ||
         name.ends_with("_nom_min") || name.ends_with("_nom_max") || name.ends_with("_per_period");
}

}  // namespace

PypsaFolder::PypsaFolder(std::filesystem::path path, Omissions& omissions)
    : path_(std::move(path)), omissions_(&omissions) {
  std::error_code error;
  for (const std::filesystem::path& file : std::filesystem::directory_iterator(path_, error)) {
    const std::string stem = file.stem().string();
    if (file.extension() == ".csv" && !stem.starts_with('.')) unread_.insert(stem);
  }
  if (error) throw InputError(fmt::format("{}: {}", path_.string(), error.message()));
  if (!unread_.contains("buses")) {
    throw InputError(path_.string() +
                     ": buses.csv is missing; name a folder that export_to_csv_folder has written");
  }
  snapshots_ = read_snapshots(take("snapshots"), omissions);
}

PypsaTable PypsaFolder::take(std::string_view stem) {
  const std::string name(stem);
  return unread_.erase(name) > 0 ? PypsaTable(path_ / (name + ".csv")) : PypsaTable();
}

void PypsaFolder::report_unread() {
  std::vector<std::string> harmless;
  for (const std::string& stem : unread_) {
    const std::size_t dash = stem.find('-');
    const std::string file = decode_text(stem + ".csv", path_.string());
    if (is_harmless(dash == std::string::npos ? stem : stem.substr(dash + 1))) {
      harmless.push_back(file);
    } else {
      omissions_->add("files that a case has no place for", file);
    }
  }
  if (!harmless.empty()) omissions_->add_harmless(fmt::format("{}", fmt::join(harmless, ", ")));
}

PypsaComponents::PypsaComponents(PypsaFolder& folder, std::string list)
    : folder_(&folder), list_(std::move(list)), table_(folder.take(list_)) {
  const int snapshots = folder.snapshots().count();
  if (std::int64_t{table_.rows()} * snapshots > limits::problem_size) {
    throw InputError(fmt::format("{}: {} rows times {} snapshots is beyond the limit of {}",
                                 table_.file(), table_.rows(), snapshots, limits::problem_size));
  }
}

void PypsaComponents::for_each(const std::function<void(const Component&)>& visit) {
  std::set<std::string_view> names;
  for (int row = 0; row < table_.rows(); ++row) {
    const Component component(*this, row);
    if (!names.insert(table_.text(row, 0)).second)
      component.source.fail("an earlier row has this name");
    if (component.number("active", 1) != 0) {
      visit(component);
    } else {
      folder_->omissions().add_harmless(
          fmt::format("{}.csv: {}, which is not active", list_, in_quotes(component.source.name)));
    }
  }

  std::vector<std::string> harmless;
  for (std::size_t k = 1; k < table_.headings().size() && table_.rows() > 0; ++k) {
    const std::string& heading = table_.headings()[k];
    if (asked_.contains(heading)) continue;
    if (is_harmless(heading)) {
      harmless.push_back(heading);
    } else {
      folder_->omissions().add(list_ + ".csv: columns that a case has no place for",
                               heading.empty() ? "(no heading)" : heading);
    }
  }
  if (harmless.empty()) return;
  folder_->omissions().add_harmless(fmt::format("{}.csv: {}", list_, fmt::join(harmless, ", ")));
}

int PypsaComponents::column(std::string_view attribute) {
  asked_.emplace(attribute);
  return table_.column(attribute);
}

const PypsaComponents::Dynamic& PypsaComponents::dynamic(std::string_view attribute) {
  const auto [entry, is_new] = dynamic_.try_emplace(std::string(attribute));
  Dynamic& series = entry->second;
  if (!is_new) return series;
  series.table = folder_->take(fmt::format("{}-{}", list_, attribute));
  const PypsaTable& table = series.table;
  if (table.file().empty()) return series;

  std::set<std::string_view> names;
  for (int row = 0; row < table_.rows(); ++row) names.insert(table_.text(row, 0));
  for (int k = 1; k < std::ssize(table.headings()); ++k) {
    const std::string& name = table.headings()[k];
    if (!names.contains(name)) {
      throw InputError(fmt::format("{}: column {} is not a name in {}.csv", table.file(),
                                   in_quotes(name), list_));
    }
    series.columns.emplace(name, k);
  }

  const PypsaSnapshots& snapshots = folder_->snapshots();
  series.rows.assign(snapshots.count(), -1);
  for (int row = 0; row < table.rows(); ++row) {
    const auto snapshot = snapshots.by_label.find(table.text(row, 0));
    if (snapshot == snapshots.by_label.end()) table.source(row).fail("snapshots.csv lacks it");
    if (std::exchange(series.rows[snapshot->second], row) >= 0) {
      table.source(row).fail("an earlier row has this snapshot");
    }
  }
  if (table.rows() != snapshots.count()) {
    throw InputError(fmt::format("{}: it has {} rows for {} snapshots", table.file(), table.rows(),
                                 snapshots.count()));
  }
  return series;
}

std::string_view PypsaComponent::text(std::string_view attribute) const {
  return all_->table_.text(row_, all_->column(attribute));
}

double PypsaComponent::number(std::string_view attribute, double otherwise) const {
  return all_->table_.number(row_, all_->column(attribute)).value_or(otherwise);
}

Profile PypsaComponent::profile(std::string_view attribute, double otherwise) const {
  const double constant = number(attribute, otherwise);
  const Dynamic& series = all_->dynamic(attribute);
  const auto found = series.columns.find(source.name);
  if (found == series.columns.end()) return constant;
  std::vector<double> values;
  for (const int row : series.rows) {
    const std::optional<double> value = series.table.number(row, found->second);
    // A gap is a value only where the default is "not set".
    if (!value && !std::isnan(otherwise)) {
      series.table.source(row).fail(fmt::format("column {} has no value", in_quotes(source.name)));
    }
    values.push_back(value.value_or(otherwise));
  }
  return Profile(std::move(values));
}

Profile PypsaComponent::cost(std::string_view attribute) const {
  return all_->folder_->snapshots().cost_factor * profile(attribute, 0);
}

double PypsaComponent::capacity(const std::string& attribute) const {
  const double given = number(attribute, 0);
  if (number(attribute + "_extendable", 0) == 0) return given;
  omit(fmt::format("the expansion of capacity, which is fixed at {0}_opt or else {0}", attribute));
  return number(attribute + "_opt", given);
}

void PypsaComponent::omit(std::string_view what) const {
  all_->folder_->omissions().add(fmt::format("{}.csv: {}", all_->list_, what), source.name);
}

}  // namespace railwatt::importer
