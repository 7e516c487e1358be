#include "io/text/findings.hpp"

#include <algorithm>
#include <utility>

#include "model/error.hpp"

namespace railwatt {
namespace {

/// False if the list has no room for a new message.
bool keep_once(std::vector<std::string>& messages, std::string message) {
  constexpr std::size_t most_listed = 100;
  if (std::ranges::find(messages, message) != messages.end()) return true;
  if (messages.size() == most_listed) return false;
  messages.push_back(std::move(message));
  return true;
}

}  // namespace

void Findings::fault(std::string message) {
  ++faults_met_;
  if (!keep_once(faults_, std::move(message))) is_full_ = true;
}

void Findings::warn(std::string message) {
  keep_once(warnings_, std::move(message));
}

void Findings::throw_faults() const {
  if (faults_.empty()) return;
  std::string lines;
  for (const std::string& fault : faults_) lines += (lines.empty() ? "" : "\n") + fault;
  throw InputError(is_full_ ? lines + "\nand more faults, which are not listed" : lines);
}

}  // namespace railwatt
