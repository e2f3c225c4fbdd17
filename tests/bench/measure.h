// How every benchmark takes its time, its memory and its efficiency.
#pragma once

#include <weft_mpi.h>

#include <functional>
#include <string>

namespace weft::bench {

/// Ends the program with weft's message if a call failed.
void check(int status);

/// A context of this rank alone, or of all ranks, on a given number of threads.
class BenchContext {
 public:
  BenchContext(MPI_Comm communicator, int threads);
  ~BenchContext() { weft_destroy(handle_); }
  BenchContext(const BenchContext&) = delete;
  BenchContext& operator=(const BenchContext&) = delete;

  weft_context handle() const { return handle_; }
  int rank() const { return rank_; }
  int ranks() const { return ranks_; }

 private:
  weft_context handle_ = nullptr;
  int rank_ = 0;
  int ranks_ = 1;
};

/// Each benchmark defines this. The context has all ranks, with one thread each, and `choice` is
/// the program's argument.
void print_area(const BenchContext& world, const std::string& choice);

struct Cost {
  double seconds;  ///< The least of the runs.
  double bytes;    ///< The peak of the resident memory, beyond what was there before.
};

/// Runs the work several times, and times the unit of cost in between.
Cost cost_of(int runs, const std::function<void()>& work);

/// The speed on two ranks, and on two threads, over the joint speed of two one-core runs made at
/// once. Two cores that share a processor are not twice as fast as one.
struct Efficiency {
  double ranks, threads;
};

/// The medians of the runs, for a program on two ranks. `work` does this rank's share of one fixed
/// problem.
Efficiency efficiency_of(int runs, const std::function<void(const BenchContext&)>& work);

}  // namespace weft::bench
