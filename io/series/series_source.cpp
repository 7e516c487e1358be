#include "io/series/series_source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/series/sections.hpp"
#include "io/tabular/documents.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace railwatt {

SeriesSource::Section::Section(CsvTable cells)
    : table(std::move(cells)), header(Header::of(table)) {
  if (header) day_rows = unfold_day_rows(table, *header);
  if (day_rows) day_rows_header = Header::of(day_rows->table);
}

/// In a table of days, any name but that of a column beside the times stands for the whole series.
std::optional<SourceTable> SeriesSource::Section::offer(const ColumnName& column) const {
  if (!header) return std::nullopt;
  const std::vector<int> fitting =
      column.text.empty() ? std::vector<int>() : header->candidates(column);
  if (day_rows_header && (fitting.empty() || fitting.front() < day_rows->times.end))
    return SourceTable{&day_rows->table, &*day_rows_header, {DayRows::values}};
  if (fitting.empty() && !column.text.empty()) return std::nullopt;
  return SourceTable{&table, &*header, column};
}

SeriesSource::SeriesSource(const std::filesystem::path& path, std::string_view sheet,
                           LastLine last_line) {
  for (Document& document : read_documents(path, sheet, last_line)) {
    std::list<SplitSheet>& sheets = documents_.emplace_back();
    for (Sheet& whole : document) {
      SplitSheet& split = sheets.emplace_back(SplitSheet{whole.name});
      for (CsvTable& table : split_at_headers(std::move(whole.table)))
        split.sections.emplace_back(std::move(table));
    }
  }
}

bool SeriesSource::is_unwritten() const {
  const Section& section = documents_.front().front().sections.front();
  if (documents_.size() > 1 || documents_.front().size() > 1 || section.header) return false;
  const int rows = section.table.rows();
  return rows <= 1 || std::ranges::none_of(section.table.cells(rows - 1), is_number);
}

void SeriesSource::take(const SplitSheet& sheet, const ColumnName& column,
                        std::vector<SourceTable>& tables, Findings& findings) {
  for (const Section& section : sheet.sections) {
    const std::optional<SourceTable> offered = section.offer(column);
    if (offered) tables.push_back(*offered);
    const std::string place = section.table.place(section.header ? section.header->row() : 0);
    if (!offered) {
      findings.warn(
          fmt::format("{}: this header has no column {}, so the rows below it are left out", place,
                      in_quotes(column.text)));
    } else if (offered->table != &section.table && !column.text.empty()) {
      findings.warn(fmt::format(
          "{}: has a row for each day, so all its times are read as one series; the key column is "
          "not needed",
          place));
    }
  }
}

std::vector<SourceTable> SeriesSource::tables_with(const ColumnName& column,
                                                   Findings& findings) const {
  const auto has_column = [&](const SplitSheet& sheet) {
    return std::ranges::any_of(sheet.sections,
                               [&](const Section& s) { return s.offer(column).has_value(); });
  };
  std::vector<SourceTable> tables;
  for (const std::list<SplitSheet>& sheets : documents_) {
    const auto first = std::ranges::find_if(sheets, has_column);
    if (first == sheets.end()) continue;
    take(*first, column, tables, findings);
    const auto second = std::find_if(std::next(first), sheets.end(), has_column);
    if (second == sheets.end()) continue;
    findings.warn(fmt::format("{}: is read, though {} has such a column too; set sheet to choose",
                              first->sections.front().table.name(), in_quotes(second->name)));
  }
  if (!tables.empty()) return tables;

  // Looking for the column in the first table with times will tell best what is wrong.
  const CsvTable* likeliest = nullptr;
  for (const std::list<SplitSheet>& sheets : documents_) {
    for (const SplitSheet& sheet : sheets) {
      const Section& section = sheet.sections.front();
      if (section.header) return {{&section.table, &*section.header, column}};
      if (likeliest == nullptr) likeliest = &section.table;
    }
  }
  throw no_data_error(*likeliest);
}

}  // namespace railwatt
