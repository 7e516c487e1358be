// Keeps the fuzz targets and their seeds working, with any compiler.

#include <doctest/doctest.h>

#include <filesystem>
#include <string>

#include "io/files/text_file.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/folders.hpp"

namespace railwatt::test {
namespace {

TEST_CASE("each seed is accepted, and is accepted or refused wherever it is cut off") {
  int seeds = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(source_path("tests/fuzz/seeds"))) {
    if (!entry.is_regular_file()) continue;
    ++seeds;
    INFO(entry.path().string());
    const std::string target = entry.path().parent_path().filename();
    const std::string seed = read_file(entry.path(), 1U << 20U);
    CHECK(parse(target, seed));
    for (std::size_t size = 0; size < seed.size(); size += 7)
      CHECK_NOTHROW(parse(target, seed.substr(0, size)));
  }
  CHECK(seeds > 0);
}

}  // namespace
}  // namespace railwatt::test
