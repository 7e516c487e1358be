#include "io/case/item_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <memory>
#include <utility>

#include "io/case/case_table.hpp"
#include "io/series/number_reader.hpp"
#include "io/tabular/documents.hpp"
#include "io/tabular/limits.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

using Type = TomlNode::Type;

/// A number keeps its text as it is written, since only its key knows whether 007 is a name.
TomlNode single_value(std::string_view text, char decimal_mark, const std::string& place) {
  TomlNode value{.type = Type::text, .place = place, .text = std::string(text)};
  if (const std::optional<double> number = parse_number(text, decimal_mark)) {
    value.type = std::ranges::any_of(text, is_digit) ? Type::number : Type::boolean;
    value.set_number(*number);
  }
  return value;
}

bool is_empty_cell(std::string_view cell) {
  return cell.empty() || cell == "-" || cell == "–";
}

/// "Max MW" is max_mw. Empty for a column of notes.
std::string key_in(std::string_view heading) {
  std::string key = folded(heading);
  for (const std::string_view note : {"name", "description", "note", "comment", "remark"}) {
    if (key == note || key == fmt::format("{}s", note)) return "";
  }
  if (key.starts_with('#')) return "";
  // What follows "where." is a heading of another file.
  const std::size_t end = std::min(key.find(".where."), key.size());
  std::replace(key.data(), key.data() + end, ' ', '_');
  return key;
}

struct CellPosition {
  int row;
  int column;
};

/// It marks the header, above which titles may stand.
std::optional<CellPosition> find_id_heading(const CsvTable& table) {
  constexpr int most_title_rows = 200;
  for (int row = 0; row < std::min(table.rows(), most_title_rows); ++row) {
    for (int column = 0; column < table.width(row); ++column) {
      if (folded(table.cell(row, column)) == "id") return CellPosition{row, column};
    }
  }
  return std::nullopt;
}

/// The items in one table.
class ItemRows {
 public:
  /// Throws InputError.
  ItemRows(const CsvTable& table, std::optional<char> decimal_mark, Findings& findings)
      : table_(table), given_mark_(decimal_mark), findings_(findings) {
    const std::optional<CellPosition> id = find_id_heading(table);
    if (!id) fail(-1, R"(no row has the heading "id"; the headings must be the keys of the items)");
    header_row_ = id->row;
    id_column_ = id->column;
    read_header();
    find_items();
  }

  /// A faulty cell is recorded and left out. Throws InputError.
  std::vector<TomlNode> read() {
    std::vector<TomlNode> items;
    items.reserve(rows_.size());
    for (const int row : rows_) items.push_back({.place = table_.place(row), .header = header_});
    if (items.empty()) return items;
    NumberReader numbers(table_, rows_, DateStyle::neutral);
    for (int column = 0; column < std::ssize(keys_); ++column) {
      const std::string& key = keys_[column];
      if (key.empty()) continue;
      char mark = given_mark_.value_or('.');
      if (!given_mark_ && !holds_names(key)) mark = numbers.decimal_mark(column, key, findings_);
      for (std::size_t k = 0; k < rows_.size() && !findings_.is_full(); ++k) {
        try {
          add_cell(items[k], key, table_.heading(rows_[k], column), mark);
        } catch (const InputError& error) {
          findings_.fault(error.what());
        }
      }
    }
    return items;
  }

 private:
  /// Names such as 1.001 raise no doubt about the decimal mark.
  static bool holds_names(std::string_view key) {
    return key == "id" || key == "area" || key == "from" || key == "to";
  }

  [[noreturn]] void fail(int row, std::string_view cause) const {
    throw InputError(table_.located(row, cause));
  }

  void read_header() {
    if (table_.width(header_row_) > limits::item_columns)
      fail(header_row_, fmt::format("has more than the limit of {} columns", limits::item_columns));
    KeyHeader header{table_.place(header_row_)};
    for (int column = 0; column < table_.width(header_row_); ++column) {
      std::string key = key_in(table_.heading(header_row_, column));
      if (!key.empty() && std::ranges::count(keys_, key) > 0)
        fail(header_row_, fmt::format("two columns are headed {}", in_quotes(key)));
      if (std::ranges::count(key, '.') > limits::nesting)
        fail(header_row_, fmt::format("a heading has more than {} dots", limits::nesting));
      header.keys.push_back(key.substr(0, key.find('.')));
      keys_.push_back(std::move(key));
    }
    header_ = std::make_shared<const KeyHeader>(std::move(header));
  }

  /// Leaves out a repeated header, and the rows of units or notes, which have no id and no number.
  void find_items() {
    std::int64_t filled_cells = 0;
    for (int row = header_row_ + 1; row < table_.rows(); ++row) {
      const std::vector<std::string_view> cells = table_.cells(row);
      const bool has_id = !is_empty_cell(table_.cell(row, id_column_));
      if (!has_id && std::ranges::none_of(cells, is_number)) continue;
      if (cells == table_.cells(header_row_)) continue;
      if (table_.cell(row, id_column_) == table_.cell(header_row_, id_column_) && cells.size() > 1)
        fail(row, "this header differs from the first; give each its own file or sheet");
      check_unheaded_cells(row);
      rows_.push_back(row);
      filled_cells += std::ssize(cells) - std::ranges::count(cells, "");
      if (std::ssize(rows_) > limits::items || filled_cells > limits::item_cells) {
        fail(row, fmt::format("the table is beyond the limit of {} items or {} values",
                              limits::items, limits::item_cells));
      }
    }
  }

  /// Only the first column may hold numbers without a heading: pandas counts the rows there.
  void check_unheaded_cells(int row) const {
    for (int column = 1; column < table_.width(row); ++column) {
      if (!table_.cell(header_row_, column).empty() || !is_number(table_.cell(row, column)))
        continue;
      fail(row, fmt::format("{} in column {} has no heading{}", in_quotes(table_.cell(row, column)),
                            column + 1,
                            table_.separator() == ',' ? "; a cell with a comma needs quotes" : ""));
    }
  }

  /// A key such as motoring_mw.file leads into the inner table of a series.
  void add_cell(TomlNode& item, std::string_view key, std::string_view cell, char mark) const {
    if (is_empty_cell(cell)) return;
    TomlNode* parent = &item;
    std::string_view name = key;
    for (std::size_t dot = 0; parent->key != "where" && (dot = name.find('.')) != name.npos;) {
      const std::string_view outer = name.substr(0, dot);
      if (parent->find(outer) == nullptr) add_child(item, *parent, outer, {.place = item.place});
      parent = parent->find(outer);
      name.remove_prefix(dot + 1);
    }
    add_child(item, *parent, name, value_of(name, cell, mark, item.place));
  }

  static TomlNode value_of(std::string_view key, std::string_view cell, char mark,
                           const std::string& place) {
    // split_cell() reads [a, b] without quotes too.
    const bool is_toml = cell.starts_with('{') || cell.starts_with("[[");
    return is_toml && !holds_names(key) ? parse_toml_value(cell, place)
                                        : single_value(cell, mark, place);
  }

  void add_child(const TomlNode& item, TomlNode& parent, std::string_view key,
                 TomlNode child) const {
    if (parent.type != Type::table || parent.find(key) != nullptr) {
      throw InputError(
          fmt::format("{}: two cells give {}; fill only one of them", item.place,
                      &parent == &item || parent.type == Type::table ? key : parent.key));
    }
    child.key = key;
    child.header = header_;
    parent.children.push_back(std::move(child));
  }

  const CsvTable& table_;
  std::optional<char> given_mark_;
  Findings& findings_;
  int header_row_ = 0;
  int id_column_ = 0;
  std::vector<std::string> keys_;  ///< by column; empty for one that is not read
  std::shared_ptr<const KeyHeader> header_;
  std::vector<int> rows_;
};

/// The sheet that is named after the kind, such as "Line" or "batteries", or the only one with
/// items.
const CsvTable& sheet_of(std::string_view kind, const Document& sheets, const std::string& file) {
  const std::string plural = kind.ends_with('y')
                                 ? fmt::format("{}ies", kind.substr(0, kind.size() - 1))
                                 : fmt::format("{}s", kind);
  const CsvTable* with_items = &sheets.front().table;
  std::vector<std::string> names;
  for (const auto& [name, table] : sheets) {
    if (key_in(name) == kind || key_in(name) == plural) return table;
    if (!find_id_heading(table)) continue;
    with_items = &table;
    names.push_back(name);
  }
  if (names.size() <= 1) return *with_items;
  throw InputError(fmt::format("{}: no sheet is named {} or {}, so set sheet{}", file,
                               in_quotes(kind), in_quotes(plural), suggestion(kind, names)));
}

/// Of  kind = "file"  or  kind = { file = "…", sheet = "…", decimal = "," }.
std::vector<TomlNode> read_items(const CaseTable& tables, const TomlNode& entry, CaseFile& file) {
  const std::string& kind = entry.key;
  const bool has_keys = entry.type == Type::table;
  const CaseTable keys = has_keys ? tables.table(kind) : tables;
  const auto paths = keys.paths(has_keys ? "file" : kind, Need::required);
  const std::string sheet = has_keys ? keys.text("sheet").value_or("") : "";
  const std::optional<char> mark = has_keys ? keys.decimal_mark() : std::nullopt;

  std::vector<TomlNode> items;
  for (const auto& path : paths.value_or(std::vector<std::filesystem::path>())) {
    try {
      const Document sheets = read_document(path, sheet);
      const CsvTable& table = sheet_of(kind, sheets, path.lexically_normal().string());
      std::ranges::move(ItemRows(table, mark, file.findings).read(), std::back_inserter(items));
    } catch (const InputError& error) {
      tables.fault(kind, fmt::format("{}: {}", kind, error.what()));
    }
    if (std::ssize(items) <= limits::items) continue;
    tables.fault(kind, fmt::format("{} has more than the limit of {} items", kind, limits::items));
    break;
  }
  return items;
}

}  // namespace

void add_item_tables(CaseFile& file) {
  const CaseTable tables = CaseTable(file).table("tables");
  std::vector<TomlNode> lists;
  for (const std::string& kind : tables.keys()) {
    const TomlNode& entry = *file.root.find("tables")->find(kind);
    if (const TomlNode* own = file.root.find(kind); own != nullptr && own->type != Type::array) {
      tables.fault(kind, fmt::format("{} is no kind of item", kind));
      continue;
    }
    lists.push_back({.type = Type::array,
                     .key = kind,
                     .place = entry.place,
                     .children = read_items(tables, entry, file)});
  }
  // Whether a kind is a known one shows when the case is read.
  for (TomlNode& list : lists) {
    if (TomlNode* const own = file.root.find(list.key))
      std::ranges::move(list.children, std::back_inserter(own->children));
    else
      file.root.children.push_back(std::move(list));
  }
}

std::vector<TomlNode> split_cell(const TomlNode& cell) {
  std::string_view rest = cell.text;
  if (rest.starts_with('[') && strip_suffix(rest, "]")) rest.remove_prefix(1);
  // Beside a semicolon or a comma with a blank, a bare comma is a decimal mark.
  std::string_view separator = ",";
  for (const std::string_view stronger : {", ", "\n", ";"}) {
    if (rest.find(stronger) != std::string_view::npos) separator = stronger;
  }
  if (separator == ", " && std::ranges::any_of(rest, is_letter)) separator = ",";

  std::vector<TomlNode> elements;
  while (!rest.empty()) {
    const std::size_t end = std::min(rest.find(separator), rest.size());
    std::string_view text = trimmed(rest.substr(0, end));
    rest.remove_prefix(std::min(end + separator.size(), rest.size()));
    if (text.size() > 1 && text.front() == text.back() && (text[0] == '"' || text[0] == '\''))
      text = text.substr(1, text.size() - 2);
    const char mark = text.find(',') == std::string_view::npos ? '.' : ',';
    if (!text.empty()) elements.push_back(single_value(text, mark, cell.place));
  }
  return elements;
}

}  // namespace railwatt
