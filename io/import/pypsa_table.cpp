#include "io/import/pypsa_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/csv/csv_reader.hpp"
#include "io/files/text_file.hpp"
#include "io/import/real_number.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt::importer {

PypsaTable::PypsaTable(const std::filesystem::path& path) : file_(path.string()) {
  constexpr std::string_view layout =
      "PyPSA's files have commas, decimal points and a first line of names";
  const std::string bytes = read_text_file(path, limits::csv_bytes);
  CsvReader reader(memory_source(bytes), file_);
  if (!reader.next()) throw InputError(file_ + ": the file is empty");
  headings_.assign(reader.fields().begin(), reader.fields().end());
  if (headings_[0].find_first_of(";\t|") != std::string::npos) reader.fail(layout);
  std::set<std::string_view> known;
  for (const std::string_view heading : std::span(headings_).subspan(1)) {
    if (heading.empty() || known.insert(heading).second) continue;
    reader.fail(fmt::format("two columns are {}", in_quotes(heading)));
  }

  while (reader.next()) {
    if (reader.fields().size() != headings_.size()) {
      reader.fail(fmt::format("the row has {} cells, but the header has {}; {}",
                              reader.fields().size(), headings_.size(), layout));
    }
    lines_.push_back(reader.line());
    for (const std::string_view cell : reader.fields())
      starts_.push_back(text_.append(cell).size());
  }
}

int PypsaTable::column(std::string_view heading) const {
  if (headings_.empty()) return -1;
  const auto found = std::find(headings_.begin() + 1, headings_.end(), heading);
  return found != headings_.end() ? static_cast<int>(found - headings_.begin()) : -1;
}

std::string_view PypsaTable::text(int row, int column) const {
  if (column < 0) return {};
  const std::size_t k = row * headings_.size() + column;
  return std::string_view(text_).substr(starts_[k], starts_[k + 1] - starts_[k]);
}

std::optional<double> PypsaTable::number(int row, int column) const {
  const std::string_view cell = text(row, column);
  if (cell.empty()) return std::nullopt;
  if (const auto value = parse_real(cell)) return std::isnan(*value) ? std::nullopt : value;
  const std::string word = folded(cell);
  if (word == "true" || word == "false") return word == "true" ? 1 : 0;
  throw InputError(fmt::format("{}:{}: {} in column {} is not a number", file_, lines_[row],
                               in_quotes(cell), in_quotes(headings_[column])));
}

SourceItem PypsaTable::source(int row) const {
  return {std::string(text(row, 0)), fmt::format("{}:{}", file_, lines_[row])};
}

}  // namespace railwatt::importer
