#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace railwatt::cli {

/// To standard output, with a line break.
void print(std::string_view text);

/// Why standard output has lost text, as on a full disk. A reader that has gone is no fault.
[[nodiscard]] std::optional<std::string> output_fault();

/// To standard error. Each line of an error is marked as one.
void print_error(std::string_view lines);
void print_warnings(std::span<const std::string> warnings);

using Row = std::vector<std::string>;

/// Indented columns. `alignment` has a '<' or '>' for each; its last one stands for all further.
void print_table(const std::vector<Row>& rows, std::string_view alignment);

[[nodiscard]] std::string joined(std::span<const std::string> parts, std::string_view separator);

}  // namespace railwatt::cli
