#include "io/csv/csv_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <system_error>
#include <utility>

#include "io/text/words.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

constexpr std::size_t first_buffer_bytes = 1U << 16U;

InputError unreadable(const std::filesystem::path& path) {
  const std::string cause = std::generic_category().message(errno);
  return InputError(fmt::format("{}: cannot be read: {}", path.string(), cause));
}

/// The quote that closes a field whose text starts at `at`, or `end`.
const char* closing_quote(const char* at, const char* end) {
  while (true) {
    at = std::find(at, end, '"');
    if (end - at < 2 || at[1] != '"') return at;
    at += 2;
  }
}

const char* end_of_field(const char* at, const char* end, char separator) {
  while (at != end && *at != separator && *at != '\n' && *at != '\r') ++at;
  return at;
}

}  // namespace

ByteSource file_source(const std::filesystem::path& path) {
  std::FILE* opened = std::fopen(path.c_str(), "rb");
  if (opened == nullptr) throw unreadable(path);
  const std::shared_ptr<std::FILE> file(opened, [](std::FILE* done) { std::fclose(done); });
  return [file, name = path](std::span<char> buffer) {
    const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get());
    if (std::ferror(file.get()) != 0) throw unreadable(name);
    return count;
  };
}

ByteSource memory_source(std::string_view bytes) {
  return [bytes](std::span<char> buffer) mutable {
    const std::size_t count = bytes.copy(buffer.data(), buffer.size());
    bytes.remove_prefix(count);
    return count;
  };
}

CsvReader::CsvReader(ByteSource source, std::string name, char separator)
    : source_(std::move(source)),
      name_(std::move(name)),
      separator_(separator),
      buffer_(first_buffer_bytes) {}

bool CsvReader::next() {
  while (begin_ < end_ || !exhausted_) {
    line_ = next_line_;
    if (!split_record()) {
      refill();
    } else if (!std::ranges::all_of(fields_, &std::string_view::empty)) {
      undouble_quotes();
      return true;
    }
  }
  fields_.clear();
  return false;
}

void CsvReader::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}:{}: {}", name_, line_, cause));
}

/// False, with nothing consumed, if the record may go on beyond the buffer.
bool CsvReader::split_record() {
  fields_.clear();
  escaped_.clear();
  inner_lines_ = 0;
  const char* const end = buffer_.data() + end_;
  const char* at = split_field(buffer_.data() + begin_, end);
  while (at != end && *at == separator_) at = split_field(at + 1, end);
  if (end - at < 2 && !exhausted_) return false;
  if (at != end && *at == '\r') ++at;
  if (at != end && *at == '\n') ++at;
  begin_ = at - buffer_.data();
  next_line_ += 1 + inner_lines_;
  return true;
}

/// Adds the field that starts at `at`, and returns where it ends.
const char* CsvReader::split_field(const char* at, const char* end) {
  const char* stop = end_of_field(at, end, separator_);
  std::string_view text(at, stop - at);
  if (!text.empty() && (at[0] <= ' ' || at[0] > '~' || stop[-1] <= ' ' || stop[-1] > '~'))
    text = trimmed(text);
  if (!text.empty() && text.front() == '"' && !is_stray_quote(&text.front(), end)) {
    const char* const open = text.data();
    const char* const close = closing_quote(open + 1, end);
    if (close == end && exhausted_) fail("a quote opens here and is never closed");
    if (close == end) return end;
    stop = end_of_field(close, end, separator_);
    // Where text follows the closing quote, as in  "Nord" line, the quotes are part of the field.
    const bool enclosed = trimmed({close + 1, stop}).empty();
    text = enclosed ? trimmed({open + 1, close}) : trimmed({open, stop});
    if (enclosed && text.find('"') != std::string_view::npos) escaped_.push_back(fields_.size());
    inner_lines_ += static_cast<int>(std::count(open, close, '\n'));
  }
  fields_.push_back(text);
  return stop;
}

bool CsvReader::is_stray_quote(const char* open, const char* end) const {
  constexpr std::ptrdiff_t longest_bytes = 1U << 16U;  // of a field with line breaks
  if (!keeps_stray_quotes_) return false;
  const char* const reach = open + std::min(end - open, longest_bytes);
  const char* const close = closing_quote(open + 1, reach);
  if (close == end) return exhausted_;
  if (end_of_field(open, close, '\n') == close) return false;
  return close == reach || !trimmed({close + 1, end_of_field(close, end, separator_)}).empty();
}

void CsvReader::undouble_quotes() {
  for (const std::size_t k : escaped_) {
    char* const text = buffer_.data() + (fields_[k].data() - buffer_.data());
    std::size_t length = 0;
    for (std::size_t from = 0; from < fields_[k].size(); ++from) {
      text[length++] = text[from];
      if (text[from] == '"') ++from;
    }
    fields_[k] = {text, length};
  }
}

void CsvReader::refill() {
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= std::exchange(begin_, 0);
  if (end_ >= limits::csv_record_bytes) {
    fail(fmt::format("the row is longer than the limit of {} MiB; is a quote left open?",
                     limits::csv_record_bytes >> 20U));
  }
  if (end_ == buffer_.size()) buffer_.resize(2 * end_);
  while (end_ < buffer_.size() && !exhausted_) {
    const std::size_t count = source_(std::span(buffer_).subspan(end_));
    end_ += count;
    exhausted_ = count == 0;
  }
}

}  // namespace railwatt
