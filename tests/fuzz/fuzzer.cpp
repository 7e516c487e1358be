// libFuzzer's entry. FUZZ_TARGET names the parser.

#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const target = std::getenv("FUZZ_TARGET");
  railwatt::test::parse(target != nullptr ? target : "series",
                        {reinterpret_cast<const char*>(data), size});
  return 0;
}
