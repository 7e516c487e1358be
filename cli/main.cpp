#include "cli/program.hpp"

int main(int argc, char** argv) {
  return railwatt::cli::run_program(argc, argv);
}
