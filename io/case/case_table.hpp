#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/grid/key.hpp"

namespace railwatt {

struct CaseFile;
struct ColumnName;
struct CsvDialect;
struct TomlNode;
struct Unit;
enum class Dimension;

/// A view of one table of a case file. Nothing here throws for bad input: a getter that finds a
/// fault records it with file and line and returns nothing, so that all faults are reported at
/// once. Asking for a key makes it known; the keys that nobody has asked for are faults in the end.
class CaseTable {
 public:
  /// The top of the file.
  explicit CaseTable(CaseFile& file);

  /// False for a table that the file does not have; it reads as an empty one.
  [[nodiscard]] bool exists() const { return node_ != nullptr; }
  [[nodiscard]] bool has(std::string_view key) const;
  /// Whether the key is a series from a file of this name, in whichever folder.
  [[nodiscard]] bool is_series_from(std::string_view key, std::string_view file_name) const;
  /// Makes a key known without reading its value.
  void pass_over(std::string_view key) const;
  /// All of them, for tables whose keys the user chooses.
  [[nodiscard]] std::vector<std::string> keys() const;

  [[nodiscard]] CaseTable table(std::string_view key) const;
  /// The tables [[key]]. Messages name each by its id, if it has one.
  [[nodiscard]] std::vector<CaseTable> tables(std::string_view key) const;
  /// The top of the TOML file that `key` names; an absent table without that key.
  [[nodiscard]] CaseTable included(std::string_view key) const;

  [[nodiscard]] std::optional<double> number(std::string_view key, Range range,
                                             Need need = Need::optional) const;
  [[nodiscard]] std::optional<double> number(std::string_view key, double least, double most,
                                             Need need = Need::optional) const;
  [[nodiscard]] std::optional<std::int64_t> integer(std::string_view key, std::int64_t least,
                                                    std::int64_t most,
                                                    Need need = Need::optional) const;
  /// A string, or a date or time as it is written.
  [[nodiscard]] std::optional<std::string> text(std::string_view key,
                                                Need need = Need::optional) const;
  /// One text or number, or a list of them.
  [[nodiscard]] std::optional<std::vector<std::string>> texts(std::string_view key,
                                                              Need need = Need::optional) const;
  /// The position of the text among `words`.
  [[nodiscard]] std::optional<int> choice(std::string_view key,
                                          std::span<const std::string_view> words) const;
  [[nodiscard]] std::optional<int> choice(std::string_view key,
                                          std::initializer_list<std::string_view> words) const {
    return choice(key, std::span(words));
  }
  /// Of a file or folder that exists; the case gives it relative to its own folder.
  [[nodiscard]] std::optional<std::filesystem::path> path(std::string_view key,
                                                          Need need = Need::optional) const;
  /// The same for a path, a pattern such as "prices_*.csv", or a list of either. At least one.
  [[nodiscard]] std::optional<std::vector<std::filesystem::path>> paths(
      std::string_view key, Need need = Need::optional) const;
  [[nodiscard]] std::optional<std::chrono::local_days> date(std::string_view key) const;
  [[nodiscard]] std::optional<TimeZone> time_zone(std::string_view key) const;
  /// [1, 2, 3]
  [[nodiscard]] std::optional<std::vector<double>> numbers(std::string_view key, Range range,
                                                           Need need = Need::optional) const;
  /// [[1, 2], [3, 4]], with `width` numbers in each row.
  [[nodiscard]] std::optional<std::vector<std::vector<double>>> rows(std::string_view key,
                                                                     int width) const;
  /// A constant within `range`, or a column of a file, whose values are not checked here.
  /// Only a series whose role is_level() gets levels.
  [[nodiscard]] std::optional<Series> series(std::string_view key, Range range,
                                             Need need = Need::optional,
                                             Role role = Role::known) const;

  /// Gives the series their values. Until then they are only counted, so that a case with too many
  /// is refused before it takes the memory. Throws InputError for such a case.
  void fill_series() const;

  /// The keys `timezone`, `date_format` and `decimal`, which tell how a file is written.
  [[nodiscard]] CsvDialect dialect() const;
  [[nodiscard]] std::optional<char> decimal_mark() const;

  /// Records `case.toml:41: battery "bern": <text>`, with the line of `key`, or else the table's.
  void fault(std::string_view key, std::string_view text) const;
  void warn(std::string_view key, std::string_view text) const;
  /// Whether any fault has been recorded in the whole case.
  [[nodiscard]] bool any_fault() const;
  /// In the whole case. It grows with every fault, even one that is not listed again.
  [[nodiscard]] int faults_met() const;
  [[nodiscard]] bool has_fault(std::string_view key) const;

 private:
  CaseTable(CaseFile& file, TomlNode* node, std::string label);

  [[nodiscard]] TomlNode* find(std::string_view key, Need need = Need::optional) const;
  [[nodiscard]] CaseTable inner(std::string_view key, TomlNode* node) const;
  [[nodiscard]] std::string located(std::string_view key, std::string_view text) const;
  [[nodiscard]] std::optional<double> number_in(const TomlNode& node, std::string_view key,
                                                Range range) const;
  [[nodiscard]] std::optional<std::vector<double>> numbers_in(const TomlNode& node,
                                                              std::string_view key,
                                                              Range range) const;
  [[nodiscard]] std::optional<Series> column_series(Dimension dimension, Role role) const;
  [[nodiscard]] ColumnName column_name(std::string_view key) const;
  [[nodiscard]] std::optional<Unit> unit(Dimension dimension) const;
  [[nodiscard]] bool names_absent_file() const;
  std::nullopt_t mistyped(std::string_view key, const TomlNode& node,
                          std::string_view wanted) const;

  CaseFile* file_;
  TomlNode* node_;
  std::string label_;
};

}  // namespace railwatt
