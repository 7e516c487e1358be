#pragma once

#include <filesystem>
#include <list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/series/day_rows.hpp"
#include "io/series/header.hpp"
#include "io/text/findings.hpp"

namespace railwatt {

/// A table with one header and one time a row, and the column that a series takes from it.
struct SourceTable {
  const CsvTable* table;
  const Header* header;
  ColumnName column;
};

/// The tables in one series file: those of a zip's files, of their sheets, and below each header.
class SeriesSource {
 public:
  /// Throws InputError.
  SeriesSource(const std::filesystem::path& path, std::string_view sheet, LastLine last_line);

  /// Whether it is a table that has no row of data yet.
  [[nodiscard]] bool is_unwritten() const;

  /// Those that have the column: in each file of a zip, from the first sheet with it. They hold as
  /// long as this does. If none has it, the first table with times stands in. Throws
  /// InputError if there is no such table either.
  [[nodiscard]] std::vector<SourceTable> tables_with(const ColumnName& column,
                                                     Findings& findings) const;

 private:
  /// Its headers point into its tables, so it stays where it is made.
  struct Section {
    explicit Section(CsvTable cells);
    Section(const Section&) = delete;
    Section& operator=(const Section&) = delete;

    [[nodiscard]] std::optional<SourceTable> offer(const ColumnName& column) const;

    CsvTable table;
    std::optional<Header> header;
    std::optional<DayRows> day_rows;
    std::optional<Header> day_rows_header;
  };
  struct SplitSheet {
    std::string name;
    std::list<Section> sections;
  };

  static void take(const SplitSheet& sheet, const ColumnName& column,
                   std::vector<SourceTable>& tables, Findings& findings);

  std::list<std::list<SplitSheet>> documents_;
};

}  // namespace railwatt
