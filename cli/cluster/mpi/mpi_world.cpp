// The only file that knows MPI. Its calls need no checks: by default an error ends the job.

#include <mpi.h>

#include <algorithm>
#include <array>

#include "cli/cluster/world.hpp"

namespace railwatt::cli {
namespace {

int count_of(const auto& range) {
  return static_cast<int>(std::size(range));
}

class MpiWorld final : public World {
 public:
  MpiWorld() {
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &thread_level_);
    MPI_Comm_rank(MPI_COMM_WORLD, &process_);
    MPI_Comm_size(MPI_COMM_WORLD, &processes_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &processes_here_);
    MPI_Comm_free(&machine);
  }
  ~MpiWorld() override { MPI_Finalize(); }

  [[nodiscard]] int process() const override { return process_; }
  [[nodiscard]] int processes() const override { return processes_; }
  [[nodiscard]] int processes_here() const override { return processes_here_; }
  [[nodiscard]] bool allows_threads() const override {
    return thread_level_ >= MPI_THREAD_FUNNELED;
  }

  void swap(std::span<const Message> messages) override {
    requests_.resize(2 * messages.size());
    MPI_Request* request = requests_.data();
    for (const auto& [peer, sent, received] : messages) {
      MPI_Irecv(received.data(), count_of(received), MPI_DOUBLE, peer, 0, MPI_COMM_WORLD,
                request++);
      MPI_Isend(sent.data(), count_of(sent), MPI_DOUBLE, peer, 0, MPI_COMM_WORLD, request++);
      count_messages(1, sent.size());
    }
    MPI_Waitall(count_of(requests_), requests_.data(), MPI_STATUSES_IGNORE);
    ++sent_.rounds;
  }

  /// MPI_Allreduce may add up in a different order on each process. They would then disagree in the
  /// last bit, and one day on whether to restart.
  void reduce(std::span<double> sums, std::span<double> maxima) override {
    own_.assign(sums.begin(), sums.end());
    own_.insert(own_.end(), maxima.begin(), maxima.end());
    all_.resize(own_.size() * processes_);
    MPI_Allgather(own_.data(), count_of(own_), MPI_DOUBLE, all_.data(), count_of(own_), MPI_DOUBLE,
                  MPI_COMM_WORLD);
    auto next = all_.begin();
    for (int k = 0; k < processes_; ++k) {
      for (double& sum : sums) sum = (k == 0 ? 0 : sum) + *next++;
      for (double& maximum : maxima) maximum = std::max(maximum, *next++);
    }
    count_messages(processes_ - 1, own_.size());
    ++sent_.rounds;
  }

  /// In slices, which keeps MPI's own buffers small.
  void merge(std::span<double> values) override {
    constexpr std::size_t slice = 1 << 16;
    for (std::size_t first = 0; first < values.size(); first += slice) {
      const std::span<double> part = values.subspan(first, std::min(slice, values.size() - first));
      MPI_Allreduce(MPI_IN_PLACE, part.data(), count_of(part), MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    }
    sent_.result_bytes += static_cast<std::int64_t>(values.size_bytes());
  }

  std::vector<std::string> gather(const std::string& text) override {
    std::vector<std::string> texts(processes_);
    for (int k = 0; k < processes_; ++k) {
      int size = count_of(text);
      MPI_Bcast(&size, 1, MPI_INT, k, MPI_COMM_WORLD);
      texts[k] = k == process_ ? text : std::string(size, ' ');
      MPI_Bcast(texts[k].data(), size, MPI_CHAR, k, MPI_COMM_WORLD);
    }
    return texts;
  }

  results::Traffic traffic() override {
    std::array sums{sent_.messages, sent_.bytes, sent_.result_bytes};
    MPI_Allreduce(MPI_IN_PLACE, sums.data(), count_of(sums), MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
    std::int64_t rounds = 0;
    MPI_Allreduce(&sent_.rounds, &rounds, 1, MPI_INT64_T, MPI_MAX, MPI_COMM_WORLD);
    return {processes_, rounds, sums[0], sums[1], sums[2]};
  }

  void abort(int exit_code) override { MPI_Abort(MPI_COMM_WORLD, exit_code); }

 private:
  void count_messages(int messages, std::size_t numbers) {
    sent_.messages += messages;
    sent_.bytes += messages * static_cast<std::int64_t>(numbers * sizeof(double));
  }

  int thread_level_ = MPI_THREAD_SINGLE;
  int process_ = 0;
  int processes_ = 1;
  int processes_here_ = 1;
  results::Traffic sent_;
  std::vector<MPI_Request> requests_;
  std::vector<double> own_;
  std::vector<double> all_;
};

}  // namespace
}  // namespace railwatt::cli

railwatt::cli::World* railwatt_join_world() {
  return new railwatt::cli::MpiWorld;
}
