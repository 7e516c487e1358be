#include "cli/console.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "io/text/words.hpp"

namespace railwatt::cli {
namespace {

int output_errno = 0;

/// Names from a case must not steer the terminal, so control characters become blanks.
void put_line(std::FILE* stream, std::string line) {
  const auto is_control = [](unsigned char letter) { return letter < ' ' && letter != '\n'; };
  std::ranges::replace_if(line, is_control, ' ');
  line += '\n';
  const bool failed = std::fputs(line.c_str(), stream) == EOF || std::fflush(stream) != 0;
  if (failed && stream == stdout) output_errno = errno;
}

std::size_t width_of(std::string_view utf8) {
  return std::ranges::count_if(utf8, [](char byte) { return !continues_character(byte); });
}

}  // namespace

void print(std::string_view text) {
  put_line(stdout, std::string(text));
}

std::optional<std::string> output_fault() {
  if (output_errno == 0 || output_errno == EPIPE) return std::nullopt;
  return "standard output: cannot write: " + std::generic_category().message(output_errno);
}

void print_error(std::string_view lines) {
  while (!lines.empty()) {
    const std::string_view line = lines.substr(0, lines.find('\n'));
    put_line(stderr, "error: " + std::string(line));
    lines.remove_prefix(std::min(line.size() + 1, lines.size()));
  }
}

void print_warnings(std::span<const std::string> warnings) {
  for (const std::string& warning : warnings) put_line(stderr, "warning: " + warning);
}

void print_table(const std::vector<Row>& rows, std::string_view alignment) {
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t k = 0; k < row.size(); ++k) widths[k] = std::max(widths[k], width_of(row[k]));
  }
  for (const Row& row : rows) {
    std::string line;
    for (std::size_t k = 0; k < row.size(); ++k) {
      const std::string padding(widths[k] - width_of(row[k]), ' ');
      const bool left = alignment[std::min(k, alignment.size() - 1)] == '<';
      line += "  " + (left ? row[k] + padding : padding + row[k]);
    }
    line.erase(line.find_last_not_of(' ') + 1);
    print(line);
  }
}

std::string joined(std::span<const std::string> parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) text += separator;
    text += part;
  }
  return text;
}

}  // namespace railwatt::cli
