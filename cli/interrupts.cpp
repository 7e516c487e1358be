#include "cli/interrupts.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <stdexcept>
#include <string>
#include <string_view>

#include "cli/commands.hpp"

namespace railwatt::cli {
namespace {

constexpr std::string_view notice = "interrupted; nothing was written";

std::atomic<bool> deferred = false;
std::atomic<bool> noted = false;

void on_interrupt(int /*signal*/) {
  noted = true;
  if (deferred) return;
  for (const std::string_view part : {std::string_view("\n"), notice, std::string_view("\n")}) {
    if (::write(STDERR_FILENO, part.data(), part.size()) < 0) break;
  }
  ::_exit(static_cast<int>(Exit::failed));
}

}  // namespace

void catch_interrupts() {
  deferred = false;
  noted = false;
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, on_interrupt);
  if (std::signal(SIGHUP, on_interrupt) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);  // under nohup
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file sizes then fails a write, as a full disk does
  std::signal(SIGPIPE, SIG_IGN);  // a reader of the messages that has gone does not end the work
}

void defer_interrupts() {
  deferred = true;
}

bool was_interrupted() {
  return noted;
}

void throw_if_interrupted() {
  if (noted) throw std::runtime_error(std::string(notice));
}

}  // namespace railwatt::cli
