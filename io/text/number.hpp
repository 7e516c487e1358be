#pragma once

#include <optional>
#include <string_view>

namespace railwatt {

/// Whether a cell says that it has no value: empty, "-", "n/a", "NaN" and their like.
[[nodiscard]] bool is_missing(std::string_view text);

/// As C writes it, and nothing else. Inf and NaN count as numbers.
[[nodiscard]] std::optional<double> parse_c_number(std::string_view text);

/// A finite number with the given decimal mark, '.' or ','. The other mark, apostrophes or spaces
/// may set off groups of three digits. TRUE and FALSE are 1 and 0.
[[nodiscard]] std::optional<double> parse_number(std::string_view text, char decimal_mark);

/// With either decimal mark.
[[nodiscard]] bool is_number(std::string_view text);

/// A count from 1 that is written in digits alone; 0 for any other text.
[[nodiscard]] int parse_position(std::string_view text);

/// What a cell tells about its file's decimal mark.
struct MarkEvidence {
  char mark = 0;         ///< 0 if it has none, or is no number
  bool certain = false;  ///< false for 1.234, where the mark may as well set off thousands
};

[[nodiscard]] MarkEvidence mark_evidence(std::string_view text);

}  // namespace railwatt
