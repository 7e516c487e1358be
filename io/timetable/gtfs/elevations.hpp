#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace railwatt::gtfs {

inline constexpr double most_elevation_m = 9'000;  ///< above or below the sea

/// The columns stop_id and stop_elevation of a file beside the feeds. It is the user's own, and so
/// may have any separator, encoding and decimal mark.
class Elevations {
 public:
  Elevations() = default;
  /// Throws InputError.
  explicit Elevations(const std::filesystem::path& path);

  /// In metres; none for a stop that the file lacks.
  [[nodiscard]] std::optional<double> take(std::string_view stop_id);

  /// Throws InputError for a row whose stop no feed has asked for.
  void require_all_taken() const;

 private:
  struct Entry {
    double elevation_m = 0;
    int line = 0;
    bool taken = false;
  };

  std::string file_;
  std::map<std::string, Entry, std::less<>> by_stop_;
};

}  // namespace railwatt::gtfs
