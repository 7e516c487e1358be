#include "io/results/result_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ostream>

#include "io/results/summary.hpp"
#include "model/error.hpp"

namespace railwatt::results {
namespace fs = std::filesystem;
namespace {

/// Lists the files of a commit while it lasts, so that the next one can clear up after a kill.
constexpr std::string_view journal_name = ".railwatt-files";

bool is_summary(std::string_view name) {
  return std::ranges::count(summary_names, name) > 0;
}

/// In the form of a summary's list of files. The names are the program's own, and need no escapes.
void write_journal(const fs::path& file, std::vector<std::string> names,
                   const std::vector<std::string>& more_names) {
  names.insert(names.end(), more_names.begin(), more_names.end());
  const std::string text = fmt::format(R"({{"files": ["{}"]}})", fmt::join(names, R"(", ")"));
  replace_file(file, [&](std::ostream& out) { out << text << '\n'; });
}

}  // namespace

bool is_perishable(std::string_view name) {
  constexpr auto names = std::to_array<std::string_view>(
      {"plan.csv", "scenarios.csv", "result.json", "dispatch.csv", "steps.csv", "kpis.json",
       "trades.csv", "report.html", "solution.csv", "multipliers.csv", "certificate.csv"});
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

/// No system call replaces several files at once. So the earlier results leave, their summary
/// first, before the new ones arrive, their summary last. Only the first file is replaced in one
/// rename, so that a reader of dispatch.csv never finds it absent.
void ResultFolder::commit(StagedFile* first) {
  if (!lock_) return;
  const std::vector<std::string> stale = stale_names();
  write_journal(path_ / journal_name, stale, names_);
  if (first != nullptr) first->commit();

  for (const std::string& name : stale) {
    if (is_summary(name)) fs::remove(path_ / name);
  }
  auto later = files_.rbegin();
  for (auto k = std::ssize(names_) - 1; k > 0; --k, ++later) {
    if (is_perishable(names_[k])) later->remove_earlier();
  }
  for (const std::string& name : stale) fs::remove(path_ / name);
  for (StagedFile& file : files_) {
    // After a power cut, too, the removals precede the first file, and the last file all others.
    if (&file == &files_.front() || &file == &files_.back()) lock_->sync();
    file.put_in_place();
  }
  fs::remove(path_ / journal_name);
  lock_->sync();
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
  for (const std::string_view list : {summary_names[0], summary_names[1], journal_name}) {
    for (std::string& name : listed_files(path_ / list)) {
      const bool replaced = std::ranges::find(names_, name) != names_.end();
      if (is_perishable(name) && !replaced && !is_input(path_ / name)) {
        stale.push_back(std::move(name));
      }
    }
  }
  return stale;
}

}  // namespace railwatt::results
