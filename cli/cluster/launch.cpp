#include "cli/cluster/launch.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cstdlib>
#include <stdexcept>
#include <string_view>

namespace railwatt::cli {
namespace {

bool is_set_but_not_to(const char* variable, std::string_view value) {
  const char* text = std::getenv(variable);
  return text != nullptr && text != value;
}

bool has_company() {
  if (const char* choice = std::getenv("RAILWATT_MPI")) return choice != std::string_view("0");
  return is_set_but_not_to("OMPI_COMM_WORLD_SIZE", "1");
}

}  // namespace

std::unique_ptr<World> join_world() {
  if (!has_company()) return nullptr;
  // Open MPI's own plug-ins need its symbols to be global. The module is never unloaded.
  void* module = dlopen("railwatt_mpi.so", RTLD_NOW | RTLD_GLOBAL);
  void* entry = module != nullptr ? dlsym(module, "railwatt_join_world") : nullptr;
  if (entry == nullptr) {
    throw std::runtime_error(fmt::format(
        "this railwatt cannot run under MPI ({}); build it with -DRAILWATT_MPI=ON", dlerror()));
  }
  return std::unique_ptr<World>(reinterpret_cast<decltype(&railwatt_join_world)>(entry)());
}

}  // namespace railwatt::cli
