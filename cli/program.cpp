#include "cli/program.hpp"

#include <exception>
#include <new>

#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "cli/interrupts.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace {

Exit run_and_report(int argc, const char* const* argv) {
  try {
    Arguments arguments;
    const Command command = parse_command_line(argc, argv, arguments);
    return command != nullptr ? command(arguments) : Exit::done;
  } catch (const InputError& fault) {
    print_error(fault.what());
    return Exit::bad_input;
  } catch (const std::bad_alloc&) {
    print_error("out of memory; try fewer scenarios or a shorter horizon");
  } catch (const std::exception& failure) {
    print_error(failure.what());
  }
  return Exit::failed;
}

}  // namespace

int run_program(int argc, const char* const* argv) {
  catch_interrupts();
  return static_cast<int>(run_and_report(argc, argv));
}

}  // namespace railwatt::cli
