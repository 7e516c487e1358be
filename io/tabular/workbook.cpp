// Office Open XML (ECMA-376): a zip of XML parts that name each other through relationships.

#include "io/tabular/workbook.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <string>

#include "io/files/text_file.hpp"
#include "io/tabular/number_format.hpp"
#include "io/tabular/xml.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

constexpr const char* workbook_part = "xl/workbook.xml";

/// Text that is written in several fonts comes in runs.
std::string rich_text(pugi::xml_node item) {
  std::string text = child_named(item, "t").text().get();
  for (const pugi::xml_node run : children_named(item, "r"))
    text += child_named(run, "t").text().get();
  return text;
}

/// 27 for AB12; -1 without letters.
int column_of(std::string_view reference) {
  int number = 0;
  for (const char c : reference.substr(0, 4)) {
    if (c >= 'A' && c <= 'Z') number = 26 * number + (c - 'A' + 1);
  }
  return number - 1;
}

class Workbook {
 public:
  explicit Workbook(const ZipArchive& archive) : archive_(archive) {
    const XmlDocument relationships = part("xl/_rels/workbook.xml.rels");
    for (const pugi::xml_node link : children_named(relationships.root(), "Relationship")) {
      const std::string_view type = link.attribute("Type").value();
      const std::filesystem::path target = link.attribute("Target").value();
      const std::string path = ("/xl" / target).lexically_normal().relative_path().string();
      if (type.ends_with("/worksheet")) sheet_parts_[link.attribute("Id").value()] = path;
      if (type.ends_with("/sharedStrings") && archive.has(path)) read_strings(part(path));
      if (type.ends_with("/styles") && archive.has(path)) read_formats(part(path));
    }
  }

  std::vector<Sheet> read(std::string_view wanted) {
    const XmlDocument book = part(workbook_part);
    counts_from_1904_ = child_named(book.root(), "workbookPr").attribute("date1904").as_bool();
    const auto entries = children_named(child_named(book.root(), "sheets"), "sheet");
    std::vector<std::string> names;
    names.reserve(entries.size());
    for (const pugi::xml_node entry : entries) names.emplace_back(entry.attribute("name").value());
    const std::size_t chosen = wanted.empty() ? 0 : find_sheet(archive_.name(), names, wanted);

    std::vector<Sheet> sheets;
    for (std::size_t k = 0; k < entries.size(); ++k) {
      const bool shows =
          std::string_view(entries[k].attribute("state").as_string("visible")) == "visible";
      const auto is_id = [](pugi::xml_attribute a) { return local_name(a.name()) == "id"; };
      // A sheet that is a chart has no such part.
      const auto found = sheet_parts_.extract(entries[k].find_attribute(is_id).value());
      if (found.empty() || (wanted.empty() ? !shows : k != chosen)) continue;
      sheets.push_back({names[k], read_cells(part(found.mapped()), names[k])});
    }
    if (sheets.empty()) throw InputError(archive_.name() + ": has no sheet with cells to read");
    return sheets;
  }

 private:
  [[nodiscard]] XmlDocument part(const std::string& path) const {
    const std::string name = archive_.name_of(path);
    return {decode_text(archive_.read(path), name), name};
  }

  void read_strings(const XmlDocument& strings) {
    for (const pugi::xml_node item : children_named(strings.root(), "si"))
      strings_.push_back(rich_text(item));
  }

  void read_formats(const XmlDocument& styles) {
    std::map<int, NumberFormat> coded;
    for (const pugi::xml_node format : child_named(styles.root(), "numFmts").children())
      coded[format.attribute("numFmtId").as_int()] =
          coded_format(format.attribute("formatCode").value());
    for (const pugi::xml_node style : children_named(child_named(styles.root(), "cellXfs"), "xf")) {
      const int id = style.attribute("numFmtId").as_int();
      formats_.push_back(coded.contains(id) ? coded[id] : builtin_format(id));
    }
  }

  [[nodiscard]] std::string text_in(pugi::xml_node cell) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    if (type == "inlineStr") return rich_text(child_named(cell, "is"));
    const pugi::xml_node value = child_named(cell, "v");
    const std::string_view stored = text_of(value);
    if (stored.empty()) {
      // A formula that was saved without its value must not pass for an empty cell.
      const pugi::xml_node formula = child_named(cell, "f");
      return formula.empty() || type == "str" ? "" : fmt::format("={}", text_of(formula));
    }
    if (type == "s") {
      const std::size_t index = value.text().as_uint();
      if (index < strings_.size()) return strings_[index];
      throw InputError(archive_.name() + ": is damaged: a cell names a text that it lacks");
    }
    if (type == "b") return stored == "0" ? "FALSE" : "TRUE";
    if (type != "n") return std::string(stored);
    const std::size_t style = cell.attribute("s").as_uint();
    return formatted_number(stored, style < formats_.size() ? formats_[style] : NumberFormat::plain,
                            counts_from_1904_);
  }

  CsvTable read_cells(const XmlDocument& sheet, const std::string& name) {
    CsvTable table(sheet_label(archive_.name(), name));
    std::vector<std::string> cells;
    unsigned line = 0;
    for (const pugi::xml_node row : children_named(child_named(sheet.root(), "sheetData"), "row")) {
      line = row.attribute("r").as_uint(line + 1);
      cells.clear();
      int column = -1;
      std::size_t bytes = 0;
      for (const pugi::xml_node cell : children_named(row, "c")) {
        column = std::max(column + 1, column_of(cell.attribute("r").value()));
        std::string text = text_in(cell);
        if (text.empty()) continue;
        bytes += text.size();
        if (column >= limits::columns || bytes > limits::csv_record_bytes) {
          throw InputError(fmt::format("{}:{}: the row is beyond the limit of {} columns or {} MiB",
                                       table.name(), line, limits::columns,
                                       limits::csv_record_bytes >> 20U));
        }
        cells.resize(column);
        cells.push_back(std::move(text));
      }
      writer_.add(table, cells, static_cast<int>(line));
    }
    return table;
  }

  const ZipArchive& archive_;
  std::map<std::string, std::string> sheet_parts_;  ///< by the id of their relationship
  std::vector<std::string> strings_;
  std::vector<NumberFormat> formats_;  ///< by style
  bool counts_from_1904_ = false;
  RowWriter writer_;
};

}  // namespace

bool is_workbook(const ZipArchive& archive) {
  if (archive.has("xl/workbook.bin") || (archive.has("mimetype") && archive.has("content.xml")))
    throw InputError(archive.name() + ": is an .xlsb or .ods workbook; save it as .xlsx or CSV");
  return archive.has(workbook_part);
}

std::vector<Sheet> read_workbook(const ZipArchive& archive, std::string_view wanted) {
  return Workbook(archive).read(wanted);
}

}  // namespace railwatt
