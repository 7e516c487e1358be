#include "cli/output.hpp"

#include <fmt/core.h>

#include <optional>

#include "cli/console.hpp"
#include "cli/interrupts.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace fs = std::filesystem;
namespace {

bool is_same_place(const fs::path& one, const fs::path& other) {
  return fs::weakly_canonical(fs::absolute(one)) == fs::weakly_canonical(fs::absolute(other));
}

/// For a file that is written beside the results.
void require_own_place(const char* flag, const fs::path& file, const fs::path& folder,
                       const fs::path& other_file) {
  if (file.empty()) return;
  results::require_writable_file(file);
  if (fs::is_other(file)) return;
  const fs::path name = file.filename();
  const bool is_result =
      results::is_perishable(name.string()) && is_same_place(file, folder / name);
  if (is_result || is_same_place(file, folder) ||
      (!other_file.empty() && is_same_place(file, other_file))) {
    throw InputError(
        fmt::format("{} {}: that name is taken by another output", flag, file.string()));
  }
}

}  // namespace

Output::Output(const Arguments& arguments) : arguments_(&arguments), folder_(arguments.out) {
  require_own_place("--trace", arguments.trace, arguments.out, arguments.state);
  require_own_place("--state", arguments.state, arguments.out, arguments.trace);
}

void Output::spare(std::vector<fs::path> inputs) {
  folder_.spare(std::move(inputs));
  if (folder_.is_input(arguments_->trace)) {
    throw InputError(fmt::format("--trace {}: that would replace an input", arguments_->trace));
  }
}

SolverOptions Output::solver_options() {
  SolverOptions options = arguments_->solver;
  if (!arguments_->trace.empty()) {
    options.settings.trace = [this](const engine::TraceRow& row) { trace_.add(row); };
  }
  return options;
}

results::ResultFolder& Output::folder() {
  defer_interrupts();
  return folder_;
}

void Output::publish(results::StagedFile* state) {
  std::optional<results::StagedFile> trace;
  if (!arguments_->trace.empty()) {
    trace.emplace(arguments_->trace).write([&](std::ostream& out) { trace_.write_csv(out); });
  }
  throw_if_interrupted();
  folder_.commit(state);
  if (trace) trace->commit();
}

void Output::print_location() const {
  print(fmt::format("\nWritten to {}: {}", arguments_->out, joined(folder_.names(), ", ")));
}

}  // namespace railwatt::cli
