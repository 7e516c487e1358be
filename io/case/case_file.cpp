#include "io/case/case_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/files/text_file.hpp"
#include "io/text/words.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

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
    const bool may_be_id = is_top && child.place.starts_with("--set");
    findings.fault(fmt::format("{}: {}{}unknown key {}{}", child.place, *node.label,
                               node.label->empty() ? "" : ": ", in_quotes(child.key),
                               suggestion(child.key, may_be_id ? keys_and_ids(node) : node.asked)));
  }
}

}  // namespace

CaseFile::CaseFile(const std::filesystem::path& path)
    : folder(path.parent_path()), root(read_toml(path)), named_files{path} {}

void CaseFile::refuse_unknown_keys() {
  refuse_unknown_keys_in(root, true, findings);
}

TomlNode read_toml(const std::filesystem::path& path) {
  std::string text = read_text_file(path, limits::case_bytes);
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  return parse_toml(text, path.lexically_normal().string());
}

}  // namespace railwatt
