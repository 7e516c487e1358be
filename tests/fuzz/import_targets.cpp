#include "tests/fuzz/import_targets.hpp"

#include <stdexcept>

#include "io/case/read_case.hpp"
#include "io/import/case_writer.hpp"
#include "io/import/matpower.hpp"
#include "io/import/pypsa.hpp"
#include "model/error.hpp"
#include "tests/fuzz/bundle.hpp"

namespace railwatt::test {
namespace {

void require_valid_case(const importer::CaseDraft& draft) {
  constexpr int quick_stages = 1'000;
  if (draft.snapshots.total_stages() > quick_stages) return;
  const ScratchFolder scratch;
  results::ResultFolder folder(scratch.path());
  write_case(draft, folder);
  folder.commit();
  try {
    static_cast<void>(read_case(scratch.path(), {}));
  } catch (const InputError& error) {
    throw std::logic_error(error.what());
  }
}

}  // namespace

void parse_matpower_case(std::string_view input) {
  using enum importer::DcModel;
  const ScratchFolder folder;
  const std::filesystem::path file = folder.write("case.m", input);
  require_valid_case(import_matpower(file, input.size() % 2 == 0 ? reactance : admittance));
}

void parse_pypsa_export(std::string_view input) {
  const ScratchFolder folder;
  unpack(input,
         {"network.csv", "snapshots.csv", "buses.csv", "line_types.csv", "lines.csv",
          "transformers.csv", "loads.csv", "loads-p_set.csv", "generators.csv",
          "generators-p_max_pu.csv", "storage_units.csv", "stores.csv", "links.csv"},
         folder);
  require_valid_case(importer::import_pypsa(folder.path()));
}

}  // namespace railwatt::test
