#pragma once

#include <filesystem>
#include <string_view>

namespace railwatt::test {

/// A path in the checkout.
[[nodiscard]] std::filesystem::path source_path(std::string_view relative);

/// A path in the folder of public data beside the checkout.
[[nodiscard]] std::filesystem::path shared_path(std::string_view relative);

/// For `* doctest::skip(shared_is_absent())`. Says once why tests are skipped.
[[nodiscard]] bool shared_is_absent();

/// A fresh folder that is removed with this object.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  std::filesystem::path write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

}  // namespace railwatt::test
