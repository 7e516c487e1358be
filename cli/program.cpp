#include "cli/program.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <exception>
#include <new>
#include <stdexcept>

#include "cli/cluster/cluster.hpp"
#include "cli/cluster/launch.hpp"
#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "cli/interrupts.hpp"
#include "cli/lock_wait.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace {

/// A file that is opened later would take the number of a closed stream, and get its messages.
void fill_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0) ::open("/dev/null", O_RDWR);
  }
}

Exit run_command_line(int argc, const char* const* argv, Cluster& cluster) {
  Arguments arguments{.cluster = &cluster};
  const Command command = parse_command_line(argc, argv, arguments);
  Exit exit = Exit::done;
  if (command != nullptr && cluster.leads()) {
    set_lock_policy();
    exit = command(arguments);
  } else if (command != nullptr) {
    cluster.follow(command, arguments);
  }
  if (const auto fault = output_fault()) {
    // The exit code of `step` tells a scheduler to apply the set-points, which are on the disk.
    if (command != step_command) throw std::runtime_error(*fault);
    print_warnings(std::array{*fault});
  }
  return exit;
}

}  // namespace

int run_program(int argc, const char* const* argv) {
  fill_closed_streams();
  catch_interrupts();
  Cluster cluster;
  Exit exit = Exit::failed;
  std::optional<Failure> failure;
  try {
    cluster = Cluster(join_world());
    exit = run_command_line(argc, argv, cluster);
  } catch (const InputError& fault) {
    failure = {Exit::bad_input, fault.what()};
  } catch (const std::bad_alloc&) {
    failure = {Exit::failed, "out of memory; try fewer scenarios or a shorter horizon"};
  } catch (const std::exception& other) {
    failure = {Exit::failed, other.what()};
  }
  return static_cast<int>(cluster.leave(exit, failure));
}

}  // namespace railwatt::cli
