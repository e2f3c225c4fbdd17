// Usage: mpiexec -n RANKS scaling_bench FOLDER [WORKLOAD]...
// Prints the largest and the mean of each count over the ranks, as CSV without a header:
// workload, phase, ranks, count, largest, mean. FOLDER takes the files that are written.
#include <mpi.h>

#include <algorithm>
#include <cstdio>
#include <vector>

#include "allocations.h"
#include "bench/measure.h"
#include "traffic.h"
#include "workloads.h"

namespace weft::scaling {
namespace {

void report(const Job& job, const std::string& label, const Traffic& traffic, std::size_t heap) {
  constexpr std::array names{"messages",         "bytes",   "partners", "exchanges", "collectives",
                             "collective_bytes", "seconds", "heap"};
  const std::array<double, names.size()> own{
      1.0 * traffic.messages,    1.0 * traffic.bytes,
      1.0 * traffic.partners,    1.0 * traffic.exchanges,
      1.0 * traffic.collectives, 1.0 * traffic.collective_bytes,
      traffic.seconds,           1.0 * heap};
  auto largest = own, sums = own;
  MPI_Allreduce(MPI_IN_PLACE, largest.data(), own.size(), MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  MPI_Allreduce(MPI_IN_PLACE, sums.data(), own.size(), MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  for (std::size_t i = 0; i < own.size() && job.rank == 0; ++i) {
    std::printf("%s,%d,%s,%.9g,%.9g\n", label.c_str(), job.ranks, names[i], largest[i],
                sums[i] / job.ranks);
  }
  std::fflush(stdout);
}

void run(const Workload& workload, const std::string& folder) {
  const bench::BenchContext context(MPI_COMM_WORLD, 1);
  std::array<int, 3> cubes{};
  MPI_Dims_create(context.ranks(), 3, cubes.data());
  const int rank = context.rank();
  Job job{context.handle(),
          rank,
          context.ranks(),
          {cubes[0], cubes[1], cubes[2]},
          {rank / cubes[2] / cubes[1], rank / cubes[2] % cubes[1], rank % cubes[2]},
          folder,
          {}};
  job.count = [&](std::string_view phase, const std::function<void()>& work) {
    test::take_heap_peak();
    const Traffic traffic = traffic_of(work);
    const std::size_t heap = test::take_heap_peak();
    report(job, std::string(workload.name) + ',' + std::string(phase), traffic, heap);
  };
  workload.run(job);
}

}  // namespace
}  // namespace weft::scaling

int main(int argc, char** argv) {
  using namespace weft::scaling;
  std::vector<Workload> chosen;
  for (int i = 2; i < argc; ++i) {
    const auto found = std::ranges::find(workloads(), argv[i], &Workload::name);
    if (found != workloads().end()) chosen.push_back(*found);
  }
  if (std::ssize(chosen) != argc - 2) {
    std::fputs("Usage: scaling_bench FOLDER [WORKLOAD]...\nThe workloads are:", stderr);
    for (const Workload& workload : workloads()) std::fprintf(stderr, " %s", workload.name.data());
    std::fputs("\n", stderr);
    return 2;
  }
  if (chosen.empty()) chosen.assign(workloads().begin(), workloads().end());

  MPI_Init(&argc, &argv);
  for (const Workload& workload : chosen) run(workload, argv[1]);
  MPI_Finalize();
}
