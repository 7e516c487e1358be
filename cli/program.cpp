#include "cli/program.hpp"

#include <exception>
#include <new>

#include "cli/cluster/cluster.hpp"
#include "cli/cluster/launch.hpp"
#include "cli/command_line.hpp"
#include "cli/interrupts.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace {

Exit run_command_line(int argc, const char* const* argv, Cluster& cluster) {
  Arguments arguments{.cluster = &cluster};
  const Command command = parse_command_line(argc, argv, arguments);
  if (command == nullptr) return Exit::done;
  if (cluster.leads()) return command(arguments);
  cluster.follow(command, arguments);
  return Exit::done;
}

}  // namespace

int run_program(int argc, const char* const* argv) {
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
