#include "io/case/case_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/case/item_tables.hpp"
#include "io/case/overrides.hpp"
#include "io/files/text_file.hpp"
#include "io/text/words.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

bool concerns_item_tables(std::string_view assignment) {
  return trimmed(assignment.substr(0, assignment.find_first_of(".="))) == "tables";
}

/// What --set may have meant by a key at the top.
std::vector<std::string> keys_and_ids(const TomlNode& root) {
  std::vector<std::string> names = root.asked;
  for (const TomlNode& array : root.children) {
    for (const TomlNode& item : array.children) {
      if (!item.id().empty()) names.emplace_back(item.id());
    }
  }
  return names;
}

void refuse_unknown_keys_in(const TomlNode& node, bool is_top, Findings& findings) {
  for (const TomlNode& child : node.children) {
    if (findings.is_full()) return;
    if (!node.label || std::ranges::count(node.asked, child.key) > 0) {
      refuse_unknown_keys_in(child, false, findings);
      continue;
    }
    if (node.header && child.header) {
      findings.fault(fmt::format("{}: the heading {} is an unknown key{}", node.header->place,
                                 in_quotes(child.key), suggestion(child.key, node.asked)));
      continue;
    }
    const bool may_be_id = is_top && child.place.starts_with("--set");
    findings.fault(fmt::format("{}: {}{}unknown key {}{}", child.place, *node.label,
                               node.label->empty() ? "" : ": ", in_quotes(child.key),
                               suggestion(child.key, may_be_id ? keys_and_ids(node) : node.asked)));
  }
}

}  // namespace

CaseFile::CaseFile(const std::filesystem::path& path, std::span<const std::string> overrides)
    : folder(path.parent_path()), root(read_toml(path)), named_files{path} {
  series.count_first();
  // Overrides may choose the files of [tables], and may change the items in them.
  for (const std::string& assignment : overrides) {
    if (concerns_item_tables(assignment)) apply_override(root, assignment);
  }
  add_item_tables(*this);
  findings.throw_faults();
  for (const std::string& assignment : overrides) {
    if (!concerns_item_tables(assignment)) apply_override(root, assignment);
  }
}

void CaseFile::refuse_unknown_keys() {
  refuse_unknown_keys_in(root, true, findings);
}

TomlNode read_toml(const std::filesystem::path& path) {
  std::string text = read_text_file(path, limits::case_bytes);
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  return parse_toml(text, path.lexically_normal().string());
}

}  // namespace railwatt
