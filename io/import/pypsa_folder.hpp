#pragma once

// PyPSA writes an attribute only where it differs from its default. So every column and file that
// the import has not asked for is something that it leaves out, also in versions yet to come.

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>
#include <limits>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "io/import/pypsa_snapshots.hpp"

namespace railwatt::importer {

/// The default of PyPSA's optional attributes.
inline constexpr double not_set = std::numeric_limits<double>::quiet_NaN();

/// Whether any snapshot has a value.
[[nodiscard]] inline bool is_set(const Profile& profile) {
  return !std::ranges::all_of(profile.values(), [](double value) { return std::isnan(value); });
}

/// The folder that export_to_csv_folder writes. Its members throw InputError.
class PypsaFolder {
 public:
  /// `omissions` must outlive this object.
  PypsaFolder(std::filesystem::path path, Omissions& omissions);

  /// An empty table if there is no such file, or if it has been taken before.
  [[nodiscard]] PypsaTable take(std::string_view stem);

  [[nodiscard]] const PypsaSnapshots& snapshots() const { return snapshots_; }
  [[nodiscard]] Omissions& omissions() const { return *omissions_; }

  /// Names the files that have not been taken.
  void report_unread();

 private:
  std::filesystem::path path_;
  Omissions* omissions_;
  std::set<std::string, std::less<>> unread_;  ///< the stems of CSV files
  PypsaSnapshots snapshots_;
};

/// The components of one kind, from generators.csv and files like generators-p_max_pu.csv.
class PypsaComponents {
 public:
  class Component;

  /// `folder` must outlive this object.
  PypsaComponents(PypsaFolder& folder, std::string list);

  /// Calls `visit` with each component that is active, and then names the columns that nothing has
  /// asked for.
  void for_each(const std::function<void(const Component&)>& visit);

 private:
  /// A file of series, with its columns by component and its rows by snapshot.
  struct Dynamic {
    PypsaTable table;
    std::map<std::string, int, std::less<>> columns;
    std::vector<int> rows;
  };

  [[nodiscard]] int column(std::string_view attribute);
  [[nodiscard]] const Dynamic& dynamic(std::string_view attribute);

  PypsaFolder* folder_;
  std::string list_;
  PypsaTable table_;
  std::set<std::string, std::less<>> asked_;
  std::map<std::string, Dynamic, std::less<>> dynamic_;  ///< by attribute
};

/// One of them. `otherwise` is PyPSA's default for the attribute.
class PypsaComponents::Component {
 public:
  Component(PypsaComponents& all, int row)
      : source(all.table_.source(row)), all_(&all), row_(row) {}

  [[nodiscard]] std::string_view text(std::string_view attribute) const;
  [[nodiscard]] double number(std::string_view attribute, double otherwise) const;
  /// From the attribute's own file, or else its one value.
  [[nodiscard]] Profile profile(std::string_view attribute, double otherwise) const;
  /// The same for a cost, with the objective's weightings.
  [[nodiscard]] Profile cost(std::string_view attribute) const;
  /// p_nom, s_nom or e_nom; for an extendable component, what PyPSA has chosen, if it has.
  [[nodiscard]] double capacity(const std::string& attribute) const;

  /// Records that the case lacks something of this component.
  void omit(std::string_view what) const;

  SourceItem source;

 private:
  PypsaComponents* all_;
  int row_;
};

using PypsaComponent = PypsaComponents::Component;

}  // namespace railwatt::importer
