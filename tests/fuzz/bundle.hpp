#pragma once

// A bundle holds several files in one input, each after a line like "==> stops.txt <==".

#include <initializer_list>
#include <stdexcept>
#include <string>
#include <string_view>

#include "tests/support/folders.hpp"

namespace railwatt::test {

/// A broken promise is a finding.
inline void require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(promise);
}

/// The file `name`; empty if the bundle lacks it.
[[nodiscard]] std::string_view part(std::string_view bundle, std::string_view name);

void unpack(std::string_view bundle, std::initializer_list<std::string_view> names,
            const ScratchFolder& folder);

/// All its files as a zip. A fuzzer that changed the zip itself would not get past the checksums.
[[nodiscard]] std::string zipped(std::string_view bundle);

/// The text of a file that may name others. It is refused if a path or pattern in it could lead out
/// of the scratch folder.
[[nodiscard]] std::string confined(std::string_view bytes);

}  // namespace railwatt::test
