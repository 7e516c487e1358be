#include "io/tabular/documents.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/files/text_file.hpp"
#include "io/tabular/archive.hpp"
#include "io/tabular/entsoe.hpp"
#include "io/tabular/json_tables.hpp"
#include "io/tabular/workbook.hpp"
#include "io/text/scanner.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

/// A CSV file may start with a heading like <DATE>, but closes no tag.
bool is_xml(std::string_view text) {
  return text.starts_with("<?xml") ||
         (text.starts_with('<') && text.find("</") != std::string_view::npos);
}

/// A CSV file may start with a title like [Data].
bool is_json(std::string_view text) {
  Scanner in{text};
  if (!in.skip_one_of("{[")) return false;
  in.skip_blanks();
  return in.skip_one_of(text.front() == '{' ? "\"}" : "{[]");
}

/// The members of a zip that may hold data. A .txt file counts only where no other does.
std::vector<std::string> data_members(const ZipArchive& archive) {
  std::vector<std::string> by_ending;
  std::vector<std::string> others;
  for (const std::string& member : archive.members()) {
    const std::string file = folded(member.substr(member.find_last_of("/\\") + 1));
    if (file.empty() || file.starts_with('.') || file.starts_with("~$")) continue;
    const auto endings = {".csv",  ".tsv",  ".xml", ".json", ".jsonl",
                          ".xlsx", ".xlsm", ".gz",  ".zip"};
    const auto ends_with = [&](const char* ending) { return file.ends_with(ending); };
    if (std::ranges::any_of(endings, ends_with)) by_ending.push_back(member);
    if (ends_with(".txt") || ends_with(".dat") || file.find('.') == std::string::npos)
      others.push_back(member);
  }
  return by_ending.empty() ? others : by_ending;
}

class Unpacker {
 public:
  Unpacker(std::string_view sheet, LastLine last_line) : sheet_(sheet), last_line_(last_line) {}

  /// `depth` counts the archives around the bytes.
  void add(std::string bytes, const std::string& name, int depth) {
    const bool is_gzip = bytes.starts_with("\x1F\x8B");
    const bool is_zip = bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06");
    if ((is_gzip || is_zip) && depth == limits::archive_depth) {
      throw InputError(fmt::format("{}: is packed more often than the limit of {} times", name,
                                   limits::archive_depth));
    }
    if (bytes.starts_with("\xD0\xCF\x11\xE0"))
      throw InputError(name + ": is an .xls or encrypted workbook; save it as plain .xlsx or CSV");
    if (is_gzip)
      add(gunzip(bytes, name, budget_), name, depth + 1);
    else if (is_zip)
      add_zip(ZipArchive(bytes, name, budget_), depth + 1);
    else
      add_text(decode_text(std::move(bytes), name), name);
  }

  std::vector<Document> documents;

 private:
  void add_zip(const ZipArchive& archive, int depth) {
    if (is_workbook(archive)) {
      documents.push_back(read_workbook(archive, sheet_));
      return;
    }
    for (const std::string& member : data_members(archive)) {
      if (++members_ > limits::parts) {
        throw InputError(fmt::format("{}: holds more than the limit of {} files", archive.name(),
                                     limits::parts));
      }
      add(archive.read(member), archive.name_of(member), depth);
    }
  }

  void add_text(std::string text, const std::string& name) {
    const bool xml = is_xml(trimmed(text));
    const bool json = is_json(trimmed(text));
    if ((xml || json) && text.size() > limits::unpacked_bytes) {
      throw InputError(fmt::format("{}: is larger than the limit of {} MiB for XML and JSON", name,
                                   limits::unpacked_bytes >> 20U));
    }
    Document document;
    if (json)
      document = read_json_tables(text, name, sheet_);
    else if (xml)
      document.push_back({"", read_entsoe(std::move(text), name)});
    else
      document.push_back({"", CsvTable(text, name, last_line_)});
    if (!document.empty()) documents.push_back(std::move(document));
  }

  std::string_view sheet_;
  LastLine last_line_;
  UnpackingBudget budget_;
  int members_ = 0;
};

}  // namespace

std::vector<Document> read_documents(const std::filesystem::path& path, std::string_view sheet,
                                     LastLine last_line) {
  const std::string name = path.lexically_normal().string();
  Unpacker unpacker(sheet, last_line);
  unpacker.add(read_file(path, limits::csv_bytes), name, 0);
  if (!unpacker.documents.empty()) return std::move(unpacker.documents);
  throw InputError(name +
                   ": holds no table; JSON needs a list of records or lists of equal length, and a "
                   "zip needs a data file");
}

Document read_document(const std::filesystem::path& path, std::string_view sheet) {
  std::vector<Document> documents = read_documents(path, sheet);
  if (documents.size() == 1) return std::move(documents.front());
  throw InputError(fmt::format("{}: holds {} data files, but must hold just one",
                               path.lexically_normal().string(), documents.size()));
}

}  // namespace railwatt
