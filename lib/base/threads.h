// The one place that forks threads.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

namespace weft {

/// OMP_NUM_THREADS if it is set; else all cores for a lone rank, and 1 for each of several, because
/// unbound ranks that all take every core slow each other down a hundredfold.
int default_threads(int ranks);

/// Runs `task(index, thread)` for every index below `count`, on up to `threads` threads that take
/// the indices in rising order as they become free. `thread` picks scratch space and nothing else,
/// so results never depend on timing. If tasks throw, the one with the least index is rethrown.
void run_tasks(int threads, std::size_t count, const std::function<void(std::size_t, int)>& task);

/// Runs `work(first, last)` over ranges that cover [0, count), for loops with cheap iterations.
template <class Work>
void run_ranges(int threads, std::size_t count, const Work& work) {
  constexpr std::size_t range = 8192;
  run_tasks(threads, (count + range - 1) / range, [&](std::size_t index, int /*thread*/) {
    work(index * range, std::min(count, (index + 1) * range));
  });
}

/// Runs `work(i)` for every i below `count`, likewise.
template <class Work>
void run_each(int threads, std::size_t count, const Work& work) {
  run_ranges(threads, count, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) work(i);
  });
}

}  // namespace weft
