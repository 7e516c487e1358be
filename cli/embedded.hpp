#pragma once

#include <map>
#include <string_view>

namespace railwatt::cli {

/// The text files that the build puts into the program, as <group>/<file name>: the parts of the
/// report under page/, and the case of `init` under starter/.
[[nodiscard]] const std::map<std::string_view, std::string_view>& embedded_files();

}  // namespace railwatt::cli
