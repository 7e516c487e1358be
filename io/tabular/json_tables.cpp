#include "io/tabular/json_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/tabular/json_tree.hpp"
#include "io/tabular/limits.hpp"
#include "io/text/words.hpp"
#include "io/time/time_stamp.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

using JsonType = JsonNode::Type;

bool is_list_of(const JsonNode& node, JsonType type) {
  return node.type == JsonType::list && !node.children.empty() &&
         std::ranges::all_of(node.children, [&](const JsonNode& n) { return n.type == type; });
}

bool is_column(const JsonNode& node) {
  return is_list_of(node, JsonType::single);
}

/// { "2024-05-13T14:00": 1, … }, as pandas writes a column.
bool is_keyed_by_time(const JsonNode& node) {
  const auto is_sample = [](const JsonNode& child) {
    return child.type == JsonType::single &&
           (parse_time_span(child.key) || parse_serial_time(child.key));
  };
  return !node.children.empty() && std::ranges::all_of(node.children, is_sample);
}

/// Keys are cut, since each is repeated for all that lies below it.
std::string key_path(const std::string& path, std::string_view key) {
  constexpr std::size_t most_bytes = 500;
  return (path.empty() ? std::string(key) : fmt::format("{}.{}", path, key)).substr(0, most_bytes);
}

/// Calls `visit` with the heading and text of each single value in a record and its inner objects.
template <class Visit>
void for_each_field(const JsonNode& record, const std::string& path, const Visit& visit) {
  for (const JsonNode& field : record.children) {
    if (field.type == JsonType::single) visit(key_path(path, field.key), field.text);
    if (field.type == JsonType::object) for_each_field(field, key_path(path, field.key), visit);
  }
}

struct JsonColumn {
  std::string heading;
  const std::vector<JsonNode>* values;
};

/// Lists of single values: under a key, in an inner object, or as { "name": …, "data": […] }.
std::vector<JsonColumn> columns_in(const JsonNode& object) {
  std::vector<JsonColumn> columns;
  for (const JsonNode& child : object.children) {
    if (is_column(child)) columns.push_back({child.key, &child.children});
  }
  if (columns.empty()) return columns;
  for (const JsonNode& child : object.children) {
    for (const JsonNode& inner : child.children) {
      if (child.type == JsonType::object && is_column(inner))
        columns.push_back({key_path(child.key, inner.key), &inner.children});
      const auto name = std::ranges::find(inner.children, "name", &JsonNode::key);
      const auto data = std::ranges::find_if(inner.children, is_column);
      if (name != inner.children.end() && data != inner.children.end())
        columns.push_back({name->text, &data->children});
    }
  }
  return columns;
}

class JsonTableFinder {
 public:
  explicit JsonTableFinder(const std::string& file) : file_(file) {}

  /// `titles` are the time zone and the unit that the enclosing objects name.
  void search(const JsonNode& node, const std::string& path, std::vector<std::string> titles) {
    if (is_list_of(node, JsonType::object)) add_records(node, path, titles);
    if (is_list_of(node, JsonType::list)) add_rows(node, path, titles);
    for (const JsonNode& child : node.children) {
      const std::string key = folded(child.key);
      if ((key == "timezone" || key == "unit") && !child.text.empty() && titles.size() < 4)
        titles.push_back(fmt::format("{}: {}", key, child.text.substr(0, 100)));
    }
    if (node.type == JsonType::object) add_parallel_lists(node, path, titles);
    if (is_keyed_by_time(node)) add_samples(node, path, titles);
    // The elements of a longer list are records, not wrappers.
    if (node.type == JsonType::list && node.children.size() > 1) return;
    for (const JsonNode& child : node.children) {
      if (child.type != JsonType::single)
        search(child, child.key.empty() ? path : key_path(path, child.key), titles);
    }
  }

  std::vector<Sheet> sheets;

 private:
  CsvTable& start_table(const std::string& path, const std::vector<std::string>& titles) {
    if (std::ssize(sheets) == limits::parts)
      throw InputError(
          fmt::format("{}: holds more than the limit of {} lists", file_, limits::parts));
    CsvTable& table = sheets.emplace_back(Sheet{path, CsvTable(sheet_label(file_, path))}).table;
    for (const std::string& title : titles) writer_.add(table, {&title, 1}, 0);
    return table;
  }

  void add_records(const JsonNode& list, const std::string& path,
                   const std::vector<std::string>& titles) {
    Headings headings;
    for (const JsonNode& record : list.children) {
      for_each_field(record, "", [&](const std::string& heading, const std::string& /*text*/) {
        headings.include(heading, file_);
      });
    }
    CsvTable& table = start_table(path, titles);
    writer_.add(table, headings.names(), 0);
    for (int line = 0; const JsonNode& record : list.children) {
      std::vector<std::string> cells(headings.names().size());
      for_each_field(record, "", [&](const std::string& heading, const std::string& text) {
        cells[headings.column(heading)] = text;
      });
      writer_.add(table, cells, ++line);
    }
  }

  void add_rows(const JsonNode& list, const std::string& path,
                const std::vector<std::string>& titles) {
    CsvTable& table = start_table(path, titles);
    for (int line = 0; const JsonNode& row : list.children) {
      std::vector<std::string> cells(row.children.size());
      std::ranges::transform(row.children, cells.begin(), &JsonNode::text);
      writer_.add(table, cells, ++line);
    }
  }

  void add_samples(const JsonNode& object, const std::string& path,
                   const std::vector<std::string>& titles) {
    CsvTable& table = start_table(path, titles);
    writer_.add(table, std::vector<std::string>{"time", object.key.empty() ? "value" : object.key},
                0);
    for (int line = 0; const JsonNode& sample : object.children)
      writer_.add(table, std::vector{sample.key, sample.text}, ++line);
  }

  /// Only lists of one length are parallel: the greatest that two of them share.
  void add_parallel_lists(const JsonNode& object, const std::string& path,
                          const std::vector<std::string>& titles) {
    std::vector<JsonColumn> columns = columns_in(object);
    const auto length_of_column = [](const JsonColumn& column) { return column.values->size(); };
    std::ranges::stable_sort(columns, std::ranges::greater(), length_of_column);
    const auto pair = std::ranges::adjacent_find(columns, {}, length_of_column);
    if (pair == columns.end()) return;
    const std::size_t length = pair->values->size();
    std::erase_if(columns, [&](const JsonColumn& c) { return c.values->size() != length; });

    CsvTable& table = start_table(path, titles);
    std::vector<std::string> cells(columns.size());
    std::ranges::transform(columns, cells.begin(), &JsonColumn::heading);
    writer_.add(table, cells, 0);
    for (std::size_t row = 0; row < length; ++row) {
      for (std::size_t k = 0; k < cells.size(); ++k) cells[k] = (*columns[k].values)[row].text;
      writer_.add(table, cells, static_cast<int>(row + 1));
    }
  }

  const std::string& file_;
  RowWriter writer_;
};

}  // namespace

std::vector<Sheet> read_json_tables(std::string_view text, const std::string& name,
                                    std::string_view wanted) {
  JsonTableFinder finder(name);
  finder.search(parse_json(text, name), "", {});
  if (wanted.empty()) return std::move(finder.sheets);
  std::vector<std::string> names(finder.sheets.size());
  std::ranges::transform(finder.sheets, names.begin(), &Sheet::name);
  return {std::move(finder.sheets[find_sheet(name, names, wanted)])};
}

}  // namespace railwatt
