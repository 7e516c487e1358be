#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "io/import/omissions.hpp"
#include "io/import/profile.hpp"
#include "model/grid/item.hpp"
#include "model/time.hpp"

namespace railwatt::importer {

/// The periods in which the values of a source hold, one after another.
struct Snapshots {
  /// The default is for sources without dates.
  Time start = std::chrono::sys_days(std::chrono::year(2025) / 1 / 1);
  std::vector<int> stages{1};  ///< how long each lasts

  [[nodiscard]] std::int64_t total_stages() const;
  /// Over time.
  [[nodiscard]] double mean(const Profile& profile) const;
};

/// An item of the source: its name, and its file and line for messages.
struct SourceItem {
  std::string name;
  std::string place;

  /// Throws InputError.
  [[noreturn]] void fail(std::string_view cause) const;
};

/// One table of a case, such as a [[plant]].
struct DraftItem {
  /// The id of another item, a number or series, or a list of numbers.
  using Value = std::variant<std::string, Profile, std::vector<double>>;

  std::string_view kind;
  std::string id;
  SourceItem source;
  std::vector<std::pair<std::string_view, Value>> keys;

  DraftItem& refer(std::string_view key, const DraftItem& other);
  /// Throws InputError for a value that a case does not admit.
  DraftItem& set(std::string_view key, const Profile& value, Range range);
  /// The same, but leaves the key out where the value is its default.
  DraftItem& set(std::string_view key, const Profile& value, Range range, double default_value);
};

/// A case on its way from another program's files to railwatt's.
class CaseDraft {
 public:
  /// Its id is the source's name, made valid and unique. The reference stays valid.
  /// Throws InputError beyond the limits of a case.
  DraftItem& add(std::string_view kind, const SourceItem& source);

  /// Keeps the default where the source gives no real voltage, as with 0 or 1 kV.
  void refer_resistances_to(double kv) {
    if (kv > 1 && kv < 2'000) voltage_kv = kv;
  }

  [[nodiscard]] const std::deque<DraftItem>& items() const { return items_; }
  [[nodiscard]] std::int64_t count(std::string_view kind) const;

  std::string name;
  Snapshots snapshots;
  double voltage_kv = 110;  ///< to which the resistances refer
  std::string reference;    ///< an area's id; empty for the first
  Omissions omissions;

 private:
  std::deque<DraftItem> items_;
  std::map<std::string_view, std::int64_t> counts_;  ///< by kind
  std::map<std::string, int> namesakes_;             ///< by folded id
};

/// Without control characters, and cut between two characters if it is longer than `most_bytes`.
[[nodiscard]] std::string printable(std::string_view text, std::size_t most_bytes);

}  // namespace railwatt::importer
