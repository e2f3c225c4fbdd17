#include "measure.h"

#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <string>
#include <thread>
#include <vector>

#include "pair.h"

namespace weft::bench {
namespace {

double seconds_of(const std::function<void()>& work) {
  const double start = MPI_Wtime();
  work();
  return MPI_Wtime() - start;
}

/// A line of Linux's table of this process, in bytes.
double memory_status(const std::string& name) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(name)) return 1024 * std::stod(line.substr(name.size()));
  }
  return NAN;
}

/// A barrier at which a waiting rank leaves its core to the other's threads.
void sleep_at_barrier() {
  MPI_Request request{};
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

double over_ranks(double value, MPI_Op operation) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, operation, MPI_COMM_WORLD);
  return value;
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

}  // namespace

void check(int status) {
  if (status == WEFT_OK) return;
  std::fprintf(stderr, "%s\n", weft_error_message());
  MPI_Abort(MPI_COMM_WORLD, 1);
}

BenchContext::BenchContext(MPI_Comm communicator, int threads) {
  check(weft_context_create(communicator, &handle_));
  check(weft_set_int(handle_, "threads", threads));
  MPI_Comm_rank(communicator, &rank_);
  MPI_Comm_size(communicator, &ranks_);
}

Cost cost_of(int runs, const std::function<void()>& work) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";  // Resets the peak.
  const double before = memory_status("VmRSS:");
  Cost cost{seconds_of(work), memory_status("VmHWM:") - before};
  pair_seconds();
  for (int run = 1; run < runs; ++run) cost.seconds = std::min(cost.seconds, seconds_of(work));
  return cost;
}

Efficiency efficiency_of(int runs, const std::function<void(const BenchContext&)>& work) {
  const BenchContext alone(MPI_COMM_SELF, 1);
  const BenchContext on_ranks(MPI_COMM_WORLD, 1);
  const BenchContext on_threads(MPI_COMM_SELF, 2);
  const auto speed_on = [&](const BenchContext& context) {
    return 1 / seconds_of([&] { work(context); });
  };

  // The three take turns, so that a slow spell of the machine hits them alike.
  std::vector<double> ranks;
  std::vector<double> threads;
  for (int run = 0; run < runs; ++run) {
    MPI_Barrier(MPI_COMM_WORLD);
    const double rank_speed = over_ranks(speed_on(on_ranks), MPI_MIN);
    const double joint = over_ranks(speed_on(alone), MPI_SUM);
    ranks.push_back(rank_speed / joint);
    threads.push_back(on_ranks.rank() == 0 ? speed_on(on_threads) / joint : 0);
    sleep_at_barrier();
  }
  return {median(ranks), median(threads)};
}

}  // namespace weft::bench
