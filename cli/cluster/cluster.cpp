#include "cli/cluster/cluster.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <thread>

#include "cli/cluster/fingerprint.hpp"
#include "cli/console.hpp"
#include "engine/parallel/cpu_quota.hpp"
#include "engine/parallel/openmp.hpp"
#include "io/state/live_state.hpp"
#include "model/control/closed_loop.hpp"
#include "model/control/controller.hpp"
#include "model/error.hpp"
#include "model/network/partition.hpp"

namespace railwatt::cli {
namespace {

std::string from_process(int process, const std::string& message) {
  return process == 0 ? message : fmt::format("process {}: {}", process, message);
}

/// Processes on one machine share its cores.
int threads_for_one(int processes_here) {
  const int cores = static_cast<int>(std::thread::hardware_concurrency());
  const int share = std::min(cores, engine::cores_in_quota().value_or(cores)) / processes_here;
  return std::clamp(share, 1, engine::resolve_threads(0));
}

}  // namespace

Cluster::Cluster(std::unique_ptr<World> world) : world_(std::move(world)) {
  if (leads()) return;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_DFL);
  if (std::freopen("/dev/null", "w", stdout) == nullptr) throw std::runtime_error("no /dev/null");
}

void Cluster::begin(Purpose purpose, const LoadedCase& loaded, const Arguments& arguments,
                    SolverOptions& options) {
  if (!world_) return;
  if (options.method != Method::areas) {
    throw InputError("only --method areas can be spread over several processes");
  }
  require_processes(loaded.study.grid, world_->processes());
  const std::string job =
      fmt::format("{} {}", static_cast<int>(purpose), fingerprint(loaded, arguments));
  if (const auto failure = meet(Exit::done, job)) {
    if (failure->exit == Exit::bad_input) throw InputError(failure->message);
    throw std::runtime_error(failure->message);
  }
  phase_ = Phase::solving;
  options.communicator = world_.get();
  int& threads = options.settings.threads;
  if (threads == 0) threads = threads_for_one(world_->processes_here());
  if (threads > 1 && !world_->allows_threads()) {
    threads = 1;
    const std::string warning = "this MPI library allows no threads, so each process uses one";
    if (leads()) print_warnings({&warning, 1});
  }
}

results::Traffic Cluster::end() {
  if (!world_) return {};
  phase_ = Phase::done;
  return world_->traffic();
}

void Cluster::follow(Command command, const Arguments& arguments) {
  if (command != solve_command && command != run_command) return;
  const Purpose purpose = command == run_command ? Purpose::run : Purpose::solve;
  const LoadedCase loaded =
      read_case(arguments.input, {purpose, arguments.at, arguments.overrides});
  const Case& study = loaded.study;
  SolverOptions options = arguments.solver;
  // The objective in a trace is a sum over all processes.
  if (!arguments.trace.empty()) options.settings.trace = [](const engine::TraceRow&) {};
  begin(purpose, loaded, arguments, options);
  if (purpose == Purpose::run) {
    static_cast<void>(run_closed_loop(study, options, arguments.foresight));
  } else {
    Forecaster forecaster(study);
    const Fan& fan = forecaster.issue(loaded.first);
    Controller(study.grid, fan.stages(), fan.scenarios(), options)
        .solve(fan, initial_state_at(study, fan.now));
  }
  static_cast<void>(end());
}

Exit Cluster::leave(Exit exit, const std::optional<Failure>& failure) {
  std::optional<Failure> first = failure;
  if (world_ && phase_ == Phase::reading) {
    first = failure ? meet(failure->exit, failure->message) : meet(Exit::done, "");
  } else if (world_ && phase_ == Phase::solving && failure) {
    print_error(from_process(world_->process(), failure->message));
    world_->abort(static_cast<int>(failure->exit));
  }
  if (!leads()) return Exit::done;
  if (first) print_error(first->message);
  return first ? first->exit : exit;
}

std::optional<Failure> Cluster::meet(Exit exit, const std::string& text) {
  phase_ = Phase::done;
  const std::vector<std::string> reports = world_->gather(static_cast<char>(exit) + text);
  for (int k = 0; k < std::ssize(reports); ++k) {
    const auto its_exit = static_cast<Exit>(reports[k].front());
    if (its_exit != Exit::done) return Failure{its_exit, from_process(k, reports[k].substr(1))};
  }
  for (int k = 1; k < std::ssize(reports); ++k) {
    if (reports[k] == reports[0]) continue;
    return Failure{Exit::bad_input,
                   from_process(k,
                                "its case, files or flags differ from those of process 0; give "
                                "every process the same")};
  }
  return std::nullopt;
}

}  // namespace railwatt::cli
