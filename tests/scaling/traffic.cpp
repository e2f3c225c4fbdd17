// Stands in for each call of lib/parallel that communicates. It waits by sleeping, so that many
// ranks can share a few cores.
#include "traffic.h"

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <ctime>
#include <set>
#include <thread>

namespace weft::scaling {
namespace {

struct Flow {
  std::int64_t messages = 0, bytes = 0;
};

struct Tally {
  Flow sent, received;
  std::set<int> partners;
  std::int64_t exchanges = 0, collectives = 0, collective_bytes = 0;
  double seconds_in_mpi = 0;
} tally;

double cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

template <class Call>
int in_mpi(const Call& call) {
  const double start = cpu_seconds();
  const int code = call();
  tally.seconds_in_mpi += cpu_seconds() - start;
  return code;
}

std::int64_t bytes_of(int count, MPI_Datatype type) {
  int size = 0;
  PMPI_Type_size(type, &size);
  return std::int64_t{count} * size;
}

int ranks_of(MPI_Comm communicator) {
  int size = 0;
  PMPI_Comm_size(communicator, &size);
  return size;
}

int sleep_until_done(int count, MPI_Request* requests, MPI_Status* statuses) {
  using std::chrono::microseconds;
  // A test advances a collective by one round at most.
  constexpr int tests_per_wake = 4;
  for (microseconds nap(50);; nap = std::min(nap + nap / 2, microseconds(5000))) {
    for (int test = 0; test < tests_per_wake; ++test) {
      int done = 0;
      const int code = PMPI_Testall(count, requests, &done, statuses);
      if (code != MPI_SUCCESS || done != 0) return code;
    }
    std::this_thread::sleep_for(nap);
  }
}

/// `start(request)` begins the nonblocking form.
template <class Start>
int collective(std::int64_t bytes, const Start& start) {
  ++tally.collectives;
  tally.collective_bytes += bytes;
  return in_mpi([&] {
    MPI_Request request = MPI_REQUEST_NULL;
    const int code = start(&request);
    return code == MPI_SUCCESS ? sleep_until_done(1, &request, MPI_STATUSES_IGNORE) : code;
  });
}

template <class Start>
int message(Flow& flow, int partner, std::int64_t bytes, const Start& start) {
  return in_mpi([&] {
    ++flow.messages;
    flow.bytes += bytes;
    tally.partners.insert(partner);
    return start();
  });
}

}  // namespace

Traffic traffic_of(const std::function<void()>& work) {
  tally = {};
  const double start = cpu_seconds();
  work();
  return {std::max(tally.sent.messages, tally.received.messages),
          std::max(tally.sent.bytes, tally.received.bytes),
          std::ssize(tally.partners),
          tally.exchanges,
          tally.collectives,
          tally.collective_bytes,
          cpu_seconds() - start - tally.seconds_in_mpi};
}

}  // namespace weft::scaling

using namespace weft::scaling;

// The names of the parameters differ between MPI libraries.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)

int MPI_Isend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm ranks,
              MPI_Request* request) {
  return message(tally.sent, to, bytes_of(count, type),
                 [&] { return PMPI_Isend(data, count, type, to, tag, ranks, request); });
}

int MPI_Irecv(void* data, int count, MPI_Datatype type, int from, int tag, MPI_Comm ranks,
              MPI_Request* request) {
  return message(tally.received, from, bytes_of(count, type),
                 [&] { return PMPI_Irecv(data, count, type, from, tag, ranks, request); });
}

int MPI_Waitall(int count, MPI_Request* requests, MPI_Status* statuses) {
  if (count > 0) ++tally.exchanges;
  return in_mpi([&] { return sleep_until_done(count, requests, statuses); });
}

int MPI_Wait(MPI_Request* request, MPI_Status* status) {
  return MPI_Waitall(1, request, status == MPI_STATUS_IGNORE ? MPI_STATUSES_IGNORE : status);
}

int MPI_Allreduce(const void* own, void* result, int count, MPI_Datatype type, MPI_Op operation,
                  MPI_Comm ranks) {
  return collective(bytes_of(count, type), [&](MPI_Request* request) {
    return PMPI_Iallreduce(own, result, count, type, operation, ranks, request);
  });
}

int MPI_Bcast(void* data, int count, MPI_Datatype type, int root, MPI_Comm ranks) {
  return collective(bytes_of(count, type), [&](MPI_Request* request) {
    return PMPI_Ibcast(data, count, type, root, ranks, request);
  });
}

int MPI_Allgather(const void* own, int own_count, MPI_Datatype own_type, void* all, int count,
                  MPI_Datatype type, MPI_Comm ranks) {
  return collective(bytes_of(count, type) * ranks_of(ranks), [&](MPI_Request* request) {
    return PMPI_Iallgather(own, own_count, own_type, all, count, type, ranks, request);
  });
}

int MPI_Alltoall(const void* to_each, int own_count, MPI_Datatype own_type, void* from_each,
                 int count, MPI_Datatype type, MPI_Comm ranks) {
  return collective(bytes_of(count, type) * ranks_of(ranks), [&](MPI_Request* request) {
    return PMPI_Ialltoall(to_each, own_count, own_type, from_each, count, type, ranks, request);
  });
}

int MPI_Comm_dup(MPI_Comm ranks, MPI_Comm* copy) {
  return collective(0, [&](MPI_Request* request) { return PMPI_Comm_idup(ranks, copy, request); });
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
