#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/timetable/gtfs/archive.hpp"
#include "io/timetable/gtfs/bad_rows.hpp"
#include "model/assets/area.hpp"

namespace railwatt::gtfs {

/// Numbers the ids of one file in the order in which they are met.
class Ids {
 public:
  Ids() = default;
  Ids(Ids&&) noexcept = default;  // a copy's keys would still point into the original
  Ids& operator=(Ids&&) noexcept = default;

  [[nodiscard]] std::optional<int> find(std::string_view id) const;
  int add(std::string_view id);

  [[nodiscard]] const std::string& operator[](int index) const { return names_[index]; }
  [[nodiscard]] int size() const { return static_cast<int>(names_.size()); }

 private:
  std::deque<std::string> names_;
  std::unordered_map<std::string_view, int> indices_;
};

/// A column of a table, which GTFS calls a field. One that the file lacks reads as blank.
struct Field {
  std::string_view name;
  int index = -1;
};

/// Streams the rows of one file of a feed. Whatever is wrong with a field is thrown as a
/// RowError with file, line and name.
class Table {
 public:
  Table(const Archive& archive, std::string_view file);

  /// Throws if the file lacks it, unless the file is empty.
  [[nodiscard]] Field field(std::string_view name) const;
  [[nodiscard]] Field optional_field(std::string_view name) const;

  bool next() { return reader_.next(); }

  [[nodiscard]] std::string_view text(Field field) const { return reader_.field(field.index); }
  [[nodiscard]] std::int64_t integer(Field field, std::int64_t least, std::int64_t most) const;
  /// YYYYMMDD
  [[nodiscard]] std::chrono::local_days date(Field field) const;

  /// These three give nothing for a blank.
  [[nodiscard]] std::optional<double> number(Field field, double least, double most) const;
  [[nodiscard]] std::optional<GeoPoint> place(Field latitude, Field longitude) const;
  /// H:MM:SS from the start of the service day, with hours that may pass 24.
  [[nodiscard]] std::optional<int> clock_s(Field field) const;

  /// These two give nothing for what the ones above refuse.
  [[nodiscard]] std::optional<double> valid_number(Field field, double least, double most) const;
  [[nodiscard]] std::optional<int> valid_clock_s(Field field) const;

  /// The number of the id, which is added if it is new. Nothing for a blank.
  std::optional<int> enlist(Field field, Ids& ids) const;
  /// The same, where a blank makes a bad row.
  std::optional<int> enlist(Field field, Ids& ids, BadRows& bad_rows) const;
  /// The number of an id that `file` defines.
  [[nodiscard]] int refer(Field field, const Ids& ids, std::string_view file) const;
  /// The same, where an unknown id makes a bad row and gives nothing.
  [[nodiscard]] std::optional<int> refer(Field field, const Ids& ids, std::string_view file,
                                         BadRows& bad_rows) const;

  /// Throws `stops.txt:7: stop_lat "north" <cause>`, or `... stop_lat is blank`.
  [[noreturn]] void fail(Field field, std::string_view cause) const;
  /// Throws InputError once `rows` are beyond the limit of what is kept in memory.
  void limit_kept(std::int64_t rows) const;

 private:
  CsvReader reader_;
  std::vector<std::string> header_;
};

}  // namespace railwatt::gtfs
