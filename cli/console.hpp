#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace railwatt::cli {

/// To standard output, with a line break.
void print(std::string_view text);

/// To standard error. Each line of an error is marked as one.
void print_error(std::string_view lines);
void print_warnings(std::span<const std::string> warnings);

using Row = std::vector<std::string>;

/// Indented columns. `alignment` has a '<' or '>' for each; its last one stands for all further.
void print_table(const std::vector<Row>& rows, std::string_view alignment);

[[nodiscard]] std::string joined(std::span<const std::string> parts, std::string_view separator);

}  // namespace railwatt::cli
