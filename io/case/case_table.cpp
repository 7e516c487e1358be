#include "io/case/case_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/case/case_file.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt {

using Type = TomlNode::Type;

CaseTable::CaseTable(CaseFile& file) : CaseTable(file, &file.root, "") {}

CaseTable::CaseTable(CaseFile& file, TomlNode* node, std::string label)
    : file_(&file), node_(node), label_(std::move(label)) {
  if (node_ != nullptr) node_->label = label_;
}

TomlNode* CaseTable::find(std::string_view key, Need need) const {
  TomlNode* found = exists() ? node_->find(key) : nullptr;
  if (exists() && std::ranges::count(node_->asked, key) == 0) node_->asked.emplace_back(key);
  if (found != nullptr || need != Need::required) return found;
  const KeyHeader* const header = exists() ? node_->header.get() : nullptr;
  if (header != nullptr && std::ranges::count(header->keys, key) == 0) {
    // One message stands for all rows.
    node_->faulty.emplace_back(key);
    file_->findings.fault(fmt::format("{}: column {} is missing", header->place, in_quotes(key)));
  } else {
    fault(key, fmt::format("{} is missing", key));
  }
  return nullptr;
}

bool CaseTable::has(std::string_view key) const {
  return find(key) != nullptr;
}

void CaseTable::pass_over(std::string_view key) const {
  static_cast<void>(find(key));
}

std::vector<std::string> CaseTable::keys() const {
  std::vector<std::string> names;
  if (!exists()) return names;
  for (const TomlNode& child : node_->children) names.push_back(child.key);
  return node_->asked = names;
}

CaseTable CaseTable::inner(std::string_view key, TomlNode* node) const {
  return {*file_, node, fmt::format("{}{}{}", label_, label_.empty() ? "" : ": ", key)};
}

bool CaseTable::is_series_from(std::string_view key, std::string_view file_name) const {
  TomlNode* series = node_ != nullptr ? node_->find(key) : nullptr;
  const TomlNode* file = series != nullptr ? series->find("file") : nullptr;
  return file != nullptr && file->text.substr(file->text.find_last_of("/\\") + 1) == file_name;
}

CaseTable CaseTable::table(std::string_view key) const {
  TomlNode* node = find(key);
  if (node == nullptr || node->type == Type::table) return inner(key, node);
  mistyped(key, *node, fmt::format("one table, written [{}]", key));
  return inner(key, nullptr);
}

std::vector<CaseTable> CaseTable::tables(std::string_view key) const {
  std::vector<CaseTable> found;
  TomlNode* node = find(key);
  if (node == nullptr) return found;
  const auto is_table = [](const TomlNode& element) { return element.type == Type::table; };
  if (node->type != Type::array || !std::ranges::all_of(node->children, is_table)) {
    mistyped(key, *node, fmt::format("a list of tables, each written [[{}]]", key));
    return found;
  }
  for (TomlNode& element : node->children) {
    const std::string name =
        element.id().empty() ? std::to_string(found.size() + 1) : in_quotes(element.id());
    found.push_back(inner(fmt::format("{} {}", key, name), &element));
  }
  return found;
}

CaseTable CaseTable::included(std::string_view key) const {
  const auto file = path(key);
  if (!file) return inner(key, nullptr);
  std::vector<TomlNode>& contents = find(key)->children;
  try {
    if (contents.empty()) contents.push_back(read_toml(*file));
    return {*file_, &contents.front(), ""};
  } catch (const InputError& error) {
    fault(key, error.what());
    return inner(key, nullptr);
  }
}

std::string CaseTable::located(std::string_view key, std::string_view text) const {
  const TomlNode* node = exists() ? node_->find(key) : nullptr;
  if (node == nullptr) node = exists() ? node_ : &file_->root;
  return fmt::format("{}: {}{}{}", node->place, label_, label_.empty() ? "" : ": ", text);
}

void CaseTable::fault(std::string_view key, std::string_view text) const {
  if (exists() && !has_fault(key)) node_->faulty.emplace_back(key);
  file_->findings.fault(located(key, text));
}

void CaseTable::warn(std::string_view key, std::string_view text) const {
  file_->findings.warn(located(key, text));
}

bool CaseTable::any_fault() const {
  return file_->findings.any_fault();
}

int CaseTable::faults_met() const {
  return file_->findings.faults_met();
}

bool CaseTable::has_fault(std::string_view key) const {
  return exists() && std::ranges::count(node_->faulty, key) > 0;
}

std::nullopt_t CaseTable::mistyped(std::string_view key, const TomlNode& node,
                                   std::string_view wanted) const {
  std::string found = node.text;
  if (node.type == Type::text) found = "the text " + in_quotes(node.text);
  if (node.type == Type::table) found = "a table";
  if (node.type == Type::array) found = "a list";
  fault(key, fmt::format("{} is {}, but must be {}", key, found, wanted));
  return std::nullopt;
}

}  // namespace railwatt
