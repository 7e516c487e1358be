#include "tests/support/folders.hpp"

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <string>

namespace railwatt::test {

namespace fs = std::filesystem;

fs::path source_path(std::string_view relative) {
  return fs::path(RAILWATT_SOURCE_DIR) / relative;
}

fs::path shared_path(std::string_view relative) {
  return source_path("../shared") / relative;
}

bool shared_is_absent() {
  static const bool absent = [] {
    if (fs::exists(shared_path("data"))) return false;
    std::puts("SKIPPED: the tests that read public data, because ../shared is absent");
    return true;
  }();
  return absent;
}

ScratchFolder::ScratchFolder() {
  std::string name = fs::temp_directory_path() / "railwatt-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path ScratchFolder::write(std::string_view name, std::string_view bytes) const {
  fs::path file = path_ / name;
  fs::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << bytes;
  return file;
}

}  // namespace railwatt::test
