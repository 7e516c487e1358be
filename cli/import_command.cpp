#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/output.hpp"
#include "io/import/case_writer.hpp"
#include "io/import/matpower.hpp"
#include "io/import/pypsa.hpp"
#include "io/results/messages.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace {

using importer::CaseDraft;

CaseDraft read_foreign_grid(const Arguments& arguments) {
  const std::filesystem::path path = arguments.input;
  if (std::filesystem::is_directory(path)) {
    if (arguments.admittance) throw InputError("--admittance only applies to a MATPOWER file");
    return importer::import_pypsa(path);
  }
  const std::string extension = folded(path.extension().string());
  if (extension == ".mat") {
    throw InputError(path.string() + ": write the case as a .m file, with MATPOWER's savecase");
  }
  if (extension == ".nc" || extension == ".h5" || extension == ".xlsx" || extension == ".csv") {
    throw InputError(path.string() +
                     ": name a folder that PyPSA's export_to_csv_folder has written");
  }
  using enum importer::DcModel;
  return importer::import_matpower(path, arguments.admittance ? admittance : reactance);
}

void print_draft(const CaseDraft& draft) {
  using results::counted;
  print(fmt::format("{}, {}, {}, {} and {}, over {}.", counted(draft.count("area"), "area"),
                    counted(draft.count("line"), "line"), counted(draft.count("plant"), "plant"),
                    counted(draft.count("reservoir"), "reservoir"),
                    counted(draft.count("battery"), "battery", "batteries"),
                    counted(draft.snapshots.total_stages(), "quarter-hour")));

  constexpr std::size_t most_shown = 12;
  const std::vector<std::string>& harmless = draft.omissions.harmless();
  if (!harmless.empty()) print("\nLeft out, without effect on a DC dispatch:");
  for (std::size_t k = 0; k < std::min(harmless.size(), most_shown); ++k) print("  " + harmless[k]);
  if (harmless.size() > most_shown) print("  and more, which case.toml lists");

  std::vector<std::string> warnings = draft.omissions.lines(most_shown / 2);
  for (std::string& warning : warnings) warning.insert(0, "left out: ");
  if (!fits_one_horizon(draft)) {
    warnings.emplace_back(
        "the snapshots outlast one horizon, so run dispatches them with a day's foresight");
  }
  print_warnings(warnings);
}

}  // namespace

Exit import_command(const Arguments& arguments) {
  Output output(arguments);
  importer::require_no_other_case(arguments.out);
  const CaseDraft draft = read_foreign_grid(arguments);
  write_case(draft, output.folder());
  output.publish();

  print_draft(draft);
  output.print_location();
  print(fmt::format("Next: railwatt {} {} --out results", fits_one_horizon(draft) ? "solve" : "run",
                    arguments.out));
  return Exit::done;
}

}  // namespace railwatt::cli
