#include "io/results/result_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <ostream>

#include "io/results/summary.hpp"
#include "model/error.hpp"

namespace railwatt::results {
namespace fs = std::filesystem;

bool is_perishable(std::string_view name) {
  constexpr auto names = std::to_array<std::string_view>(
      {"plan.csv", "scenarios.csv", "result.json", "dispatch.csv", "steps.csv", "kpis.json",
       "report.html", "solution.csv", "multipliers.csv", "certificate.csv"});
  return std::ranges::find(names, name) != names.end();
}

ResultFolder::ResultFolder(fs::path path) : path_(std::move(path)) {
  require_writable_folder(path_);
}

void ResultFolder::write(const std::string& name, const Writer& writer) {
  if (is_input(path_ / name)) {
    throw InputError(
        fmt::format("{}: a result would replace this input; choose another folder for the results",
                    (path_ / name).string()));
  }
  require_writable_file(path_ / name);
  if (!lock_) {
    make_folders(path_);
    lock_.emplace(path_, O_RDONLY).lock();
  }
  files_.emplace_back(path_ / name).write(writer);
  names_.push_back(name);
}

void ResultFolder::write(const std::string& name, const std::string& text) {
  write(name, [&](std::ostream& out) { out << text; });
}

void ResultFolder::commit() {
  const std::vector<std::string> stale = stale_names();
  for (StagedFile& file : files_) file.put_in_place();
  for (const std::string& name : stale) fs::remove(path_ / name);
  if (lock_) lock_->sync();
  lock_.reset();
}

bool ResultFolder::is_input(const fs::path& file) const {
  return std::ranges::any_of(inputs_, [&](const fs::path& input) {
    std::error_code absent;
    return fs::equivalent(input, file, absent);
  });
}

std::vector<std::string> ResultFolder::stale_names() const {
  std::vector<std::string> stale;
  if (std::ranges::none_of(names_, is_perishable)) return stale;
  for (const std::string_view summary : summary_names) {
    for (std::string& name : listed_files(path_ / summary)) {
      const bool replaced = std::ranges::find(names_, name) != names_.end();
      if (is_perishable(name) && !replaced && !is_input(path_ / name)) {
        stale.push_back(std::move(name));
      }
    }
  }
  return stale;
}

}  // namespace railwatt::results
