#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/embedded.hpp"
#include "cli/output.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt::cli {

Exit init_command(const Arguments& arguments) {
  namespace fs = std::filesystem;
  Output output(arguments);
  for (const auto& [embedded_name, text] : embedded_files()) {
    std::string_view name = embedded_name;
    if (!strip_prefix(name, "starter/")) continue;
    const fs::path path = fs::path(arguments.out) / name;
    if (fs::exists(fs::symlink_status(path))) {
      throw InputError(
          fmt::format("{} exists, and init overwrites nothing; name a new folder", path.string()));
    }
    output.folder().write(std::string(name), std::string(text));
  }
  output.publish();
  print("A small case with invented data, to read and then to replace with your own.");
  output.print_location();
  print(fmt::format("Next: railwatt run {} --out results", arguments.out));
  return Exit::done;
}

}  // namespace railwatt::cli
