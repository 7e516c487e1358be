#include "cli/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <string>

namespace railwatt::cli {
namespace {

constexpr int bar_width = 30;
constexpr std::chrono::milliseconds redraw_interval(100);
constexpr const char* clear_line = "\r\033[K";

}  // namespace

ProgressBar::ProgressBar(int steps) : steps_(steps), shown_(::isatty(STDERR_FILENO) != 0) {
  if (shown_) draw();
}

ProgressBar::~ProgressBar() {
  if (shown_) std::fputs(clear_line, stderr);
}

void ProgressBar::advance() {
  ++done_;
  if (shown_ && Clock::now() - drawn_ >= redraw_interval) draw();
}

void ProgressBar::draw() {
  drawn_ = Clock::now();
  const std::string bar(bar_width * done_ / steps_, '#');
  std::string line = fmt::format("{}[{:.<{}}] {}/{}", clear_line, bar, bar_width, done_, steps_);
  if (done_ > 0) {
    const auto left = (drawn_ - started_) / done_ * (steps_ - done_);
    const auto seconds = std::chrono::ceil<std::chrono::seconds>(left).count();
    line += fmt::format(", {}:{:02} left", seconds / 60, seconds % 60);
  }
  std::fputs(line.c_str(), stderr);
}

}  // namespace railwatt::cli
