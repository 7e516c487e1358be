// libFuzzer's entry. FUZZ_TARGET names the parser, and FUZZ_SECONDS ends the run.
// Both limits count processor time, so a busy machine neither shortens a run nor feigns a hang.

#include <fmt/format.h>
#include <sys/time.h>

#include <csignal>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "tests/fuzz/targets.hpp"

#if FMT_VERSION / 10000 == 9
// Clang mangles this name in another way than GCC, which built the library.
template void fmt::detail::vformat_to(buffer<char>&, string_view, format_args, locale_ref);
#endif

namespace {

constexpr int seconds_for_one_input = 20;

void abort_if_slow() {
  std::signal(SIGPROF, [](int) {
    std::fputs("the input takes too long\n", stderr);
    std::abort();
  });
  const itimerval limit{.it_value = {.tv_sec = seconds_for_one_input}};
  setitimer(ITIMER_PROF, &limit, nullptr);
}

void end_run_if_due() {
  static const char* const seconds = std::getenv("FUZZ_SECONDS");
  if (seconds != nullptr && std::clock() / CLOCKS_PER_SEC >= std::strtol(seconds, nullptr, 10))
    std::raise(SIGUSR1);  // libFuzzer then prints its statistics and exits
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const target = std::getenv("FUZZ_TARGET");
  abort_if_slow();
  railwatt::test::parse(target != nullptr ? target : "series",
                        {reinterpret_cast<const char*>(data), size});
  end_run_if_due();
  return 0;
}
