#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace railwatt {

/// Fills the start of a buffer and returns the number of bytes; 0 at the end.
using ByteSource = std::function<std::size_t(std::span<char>)>;

/// Throws InputError if the file cannot be read.
[[nodiscard]] ByteSource file_source(const std::filesystem::path& path);
/// The bytes must outlive the source.
[[nodiscard]] ByteSource memory_source(std::string_view bytes);

/// Streams the records of UTF-8 text with separated fields, in the memory of one record.
/// It takes quotes as in RFC 4180 and any line ending, and drops byte-order marks, the blanks
/// around a field and records whose fields are all empty.
class CsvReader {
 public:
  /// `name` stands for the source in messages.
  CsvReader(ByteSource source, std::string name, char separator = ',');

  /// Moves to the next record; false at the end. Throws InputError for a quote that is never
  /// closed and for a record beyond limits::csv_record_bytes.
  bool next();

  /// From now on, a quote that opens a field stays text if its line ends first and no quote
  /// properly closes the field soon after. One bad row then does not swallow those below it.
  void keep_stray_quotes() { keeps_stray_quotes_ = true; }

  /// They hold until the next record is read.
  [[nodiscard]] std::span<const std::string_view> fields() const { return fields_; }
  /// Empty for a column that the record lacks, -1 included.
  [[nodiscard]] std::string_view field(int column) const {
    return column >= 0 && column < std::ssize(fields_) ? fields_[column] : std::string_view();
  }
  /// Where the record starts, counted from 1.
  [[nodiscard]] int line() const { return line_; }
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Throws InputError "<name>:<line>: <cause>".
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  bool split_record();
  const char* split_field(const char* at, const char* end);
  [[nodiscard]] bool is_stray_quote(const char* open, const char* end) const;
  void undouble_quotes();
  void refill();

  ByteSource source_;
  std::string name_;
  char separator_;
  std::vector<char> buffer_;
  std::size_t begin_ = 0;  ///< the bytes not yet split are buffer_[begin_, end_)
  std::size_t end_ = 0;
  bool exhausted_ = false;
  bool keeps_stray_quotes_ = false;
  std::vector<std::string_view> fields_;
  std::vector<std::size_t> escaped_;  ///< the fields that hold doubled quotes
  int line_ = 0;
  int next_line_ = 1;
  int inner_lines_ = 0;  ///< line breaks inside the record's quotes
};

}  // namespace railwatt
