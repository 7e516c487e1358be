#include <fmt/core.h>

#include <filesystem>
#include <optional>

#include "cli/commands.hpp"
#include "cli/comparison.hpp"
#include "cli/output.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace {

/// A new report.html would take the place of a folder's results.
void require_no_results(const std::filesystem::path& folder) {
  for (const std::string_view name : results::summary_names) {
    if (std::error_code absent; !std::filesystem::exists(folder / name, absent)) continue;
    throw InputError(fmt::format(
        "--out {}: it holds results; give the comparison a folder of its own", folder.string()));
  }
}

}  // namespace

Exit compare_command(const Arguments& arguments) {
  const Comparison comparison(arguments.folders);
  std::optional<Output> output;
  if (!arguments.out.empty()) {
    require_no_results(arguments.out);
    output.emplace(arguments).folder().write("report.html", comparison.page());
    output->publish();
  }
  print_table(comparison.table(), "<>");
  print("");
  for (const std::string& remark : comparison.remarks()) print(remark);
  if (output) output->print_location();
  return Exit::done;
}

}  // namespace railwatt::cli
