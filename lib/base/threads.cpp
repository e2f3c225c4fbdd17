#include "base/threads.h"

#include <omp.h>

#include <atomic>
#include <cstdlib>
#include <exception>
#include <mutex>

#include "base/floating_point.h"

namespace weft {

int default_threads(int ranks) {
  const char* setting = std::getenv("OMP_NUM_THREADS");
  if (setting != nullptr && *setting != '\0') return omp_get_max_threads();
  return ranks > 1 ? 1 : omp_get_num_procs();
}

void run_tasks(int threads, std::size_t count, const std::function<void(std::size_t, int)>& task) {
  if (threads <= 1 || count <= 1) {
    for (std::size_t index = 0; index < count; ++index) task(index, 0);
    return;
  }

  std::atomic<std::size_t> next = 0;
  std::mutex failure_mutex;
  std::exception_ptr failure;
  std::size_t failed_index = count;
  {
    // New workers inherit the environment of the fork, and later serve the host's own regions.
    const HostFloatingPoint host_environment;
#pragma omp parallel num_threads(threads)
    {
      const OwnFloatingPoint own_environment;
      for (std::size_t index = next++; index < count; index = next++) {
        try {
          task(index, omp_get_thread_num());
        } catch (...) {
          next = count;
          const std::lock_guard lock(failure_mutex);
          if (index < failed_index) {
            failed_index = index;
            failure = std::current_exception();
          }
        }
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace weft
