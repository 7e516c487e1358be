#pragma once

// The DC model that MATPOWER and PyPSA share, and its translation into the items of a case.

#include <limits>
#include <vector>

#include "io/import/case_draft.hpp"

namespace railwatt::importer {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// Its flow is  susceptance · (angle at `from` − angle at `to` − shift).
struct Branch {
  SourceItem source;
  int from = 0;
  int to = 0;
  double susceptance_mw_per_rad = 0;
  double loss_per_mw2 = 0;  ///< its loss in MW over the square of its flow
  Profile limit_mw = unlimited;
  Profile shift_deg = 0;
  double min_angle_deg = -unlimited;  ///< of the difference between its ends
  double max_angle_deg = unlimited;
  bool in_service = true;
};

/// It injects p between its limits, at the hourly cost  constant + linear · p + quadratic · p².
struct Generator {
  SourceItem source;
  int bus = 0;
  Profile min_mw;
  Profile max_mw;
  double constant_cost = 0;
  Profile linear_cost;
  Profile quadratic_cost;
  bool in_service = true;
};

/// Adds buses, branches and generators to a draft. Each member throws InputError for a value that
/// a case does not admit.
class PowerSystem {
 public:
  /// `draft` must outlive this object.
  explicit PowerSystem(CaseDraft& draft) : draft_(&draft) {}

  /// Returns its number.
  int add_bus(const SourceItem& source);
  [[nodiscard]] DraftItem& area(int bus) const { return *areas_[bus]; }

  void add_load(int bus, const Profile& load_mw) { loads_mw_[bus] = loads_mw_[bus] + load_mw; }
  void add_branch(Branch branch);
  /// Returns its plant, to which further keys may be added.
  DraftItem& add_generator(const Generator& generator);
  /// For an asset that is not added here.
  void count_supply(double mw) { supply_mw_ += mw; }

  /// Writes the loads and the lines, which depend on all the rest.
  void finish();

  [[nodiscard]] CaseDraft& draft() const { return *draft_; }

 private:
  void replace_missing_reactances();
  void apply_angle_limits(Branch& branch) const;
  void split_phase_shifters();

  CaseDraft* draft_;
  std::vector<DraftItem*> areas_;
  std::vector<Profile> loads_mw_;
  std::vector<Branch> branches_;
  double supply_mw_ = 0;  ///< the most that all assets can inject
};

}  // namespace railwatt::importer
