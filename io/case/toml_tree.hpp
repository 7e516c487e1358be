#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace railwatt {

/// The row that names the keys in a file of [tables].
struct KeyHeader {
  std::string place;
  std::vector<std::string> keys;
};

/// A value of a TOML file, with where it stands and what has been asked of it.
struct TomlNode {
  enum class Type { table, array, text, number, boolean, time };

  Type type = Type::table;
  std::string key;                    ///< in its table
  std::string place;                  ///< "case.toml:41", or "--set time.steps"
  std::string text;                   ///< of a string; any other single value as TOML writes it
  double number = 0;                  ///< of a number or boolean
  std::optional<std::int64_t> whole;  ///< of a number without a fraction
  std::vector<TomlNode> children;     ///< of a table or array, in the order of the file
  std::shared_ptr<const KeyHeader> header;  ///< of a row of [tables], and of its cells

  std::optional<std::string> label;  ///< of a table that has been read: its name in messages
  std::vector<std::string> asked;
  std::vector<std::string> faulty;

  /// Sets `number` and `whole`.
  void set_number(double value);
  [[nodiscard]] TomlNode* find(std::string_view name);
  /// Its text under the key `id`; empty if it has none.
  [[nodiscard]] std::string_view id() const;
};

/// `name` stands for the text in places and messages. Throws InputError for invalid TOML.
[[nodiscard]] TomlNode parse_toml(std::string_view text, const std::string& name);

/// Of one value as it would follow "key = ". Throws InputError.
[[nodiscard]] TomlNode parse_toml_value(std::string_view text, const std::string& place);

}  // namespace railwatt
