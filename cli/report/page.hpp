#pragma once

#include <string>
#include <string_view>

namespace railwatt::cli {

/// page/page.html with each {{name}} filled in: the title, the JSON `data`, or a file of page/.
[[nodiscard]] std::string assemble_page(std::string_view title, std::string_view data);

}  // namespace railwatt::cli
