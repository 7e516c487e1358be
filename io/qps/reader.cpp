#include "io/qps/reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/files/gzip.hpp"
#include "io/files/text_file.hpp"
#include "io/qps/draft.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

/// A fixed-form file reads as free unless a name holds a blank, and then that reading soon fails.
/// If both fail, the one that got further has seen the true fault.
mps::Draft parse_either_form(std::string_view text) {
  try {
    return mps::parse(text, mps::Form::free);
  } catch (const mps::Fault& as_free) {
    try {
      return mps::parse(text, mps::Form::fixed);
    } catch (const mps::Fault& as_fixed) {
      throw mps::Fault(as_fixed.line > as_free.line ? as_fixed : as_free);
    }
  }
}

}  // namespace

QpsFile read_qps(const std::filesystem::path& path) {
  return parse_qps(decode_text(unpacked(path), path.string()), path.string());
}

QpsFile parse_qps(std::string_view text, std::string_view file) {
  constexpr std::size_t most_warnings = 10;
  const auto message = [&](const mps::Fault& fault) {
    return fmt::format("{}:{}: {}", file, fault.line, fault.cause);
  };
  try {
    mps::Draft draft = parse_either_form(text);
    QpsFile result = mps::assemble(draft);
    const std::size_t shown = std::min(draft.warnings.size(), most_warnings);
    for (std::size_t k = 0; k < shown; ++k) result.warnings.push_back(message(draft.warnings[k]));
    if (const std::size_t more = draft.warnings.size() - shown; more > 0)
      result.warnings.push_back(fmt::format("{}: and {} more warnings", file, more));
    return result;
  } catch (const mps::Fault& fault) {
    throw InputError(message(fault));
  }
}

}  // namespace railwatt
