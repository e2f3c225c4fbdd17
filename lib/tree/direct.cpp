#include "tree/direct.h"

#include <algorithm>
#include <array>

#include "base/threads.h"

namespace weft {
namespace {

constexpr std::size_t block = 64;

/// Waking a thread costs as much as some ten thousand pairs.
int threads_for(const Problem& problem, const Bodies& sources) {
  return problem.targets.count * sources.count < 100'000 ? 1 : problem.context.threads();
}

void add_all_pairs(const Problem& problem, Precision precision, const Bodies& sources,
                   Columns& results) {
  const auto timer = problem.timers.time("near");
  const std::size_t count = problem.targets.count;
  const Run all{&sources, 0, sources.count};
  run_tasks(threads_for(problem, sources), (count + block - 1) / block,
            [&](std::size_t b, int /*thread*/) {
              const Run targets{&problem.targets, b * block, std::min(block, count - b * block)};
              add_pairs(problem.pair_law(precision), targets, std::span(&all, 1), results);
            });
}

/// Each thread has a stretch of the points, within which it does each pair once for both ends.
void add_own_pairs(const Problem& problem, Precision precision, Columns& results) {
  const auto timer = problem.timers.time("near");
  const Bodies& bodies = problem.sources;
  const PairLaw law = problem.pair_law(precision);
  const int threads = threads_for(problem, bodies);
  run_tasks(threads, threads, [&](std::size_t stretch, int /*thread*/) {
    const std::size_t start = bodies.count * stretch / threads;
    const std::size_t end = bodies.count * (stretch + 1) / threads;
    for (std::size_t first = start; first < end; first += block) {
      const Run targets{&bodies, first, std::min(block, end - first)};
      const std::array one_way{Run{&bodies, 0, start}, targets,
                               Run{&bodies, end, bodies.count - end}};
      const Run later{&bodies, targets.last(), end - targets.last()};
      add_pairs(law, targets, one_way, results);
      add_mutual_pairs(law, targets, std::span(&later, 1), results);
    }
  });
}

/// Sends this rank's sources `shift` ranks up, and returns the `count` of the rank as far below.
Columns pass_sources(const Problem& problem, int shift, std::size_t count) {
  const auto timer = problem.timers.time("exchange");
  const Communicator& communicator = problem.communicator();
  const int above = (communicator.rank() + shift) % communicator.size();
  const int below = (communicator.rank() - shift + communicator.size()) % communicator.size();
  Columns arrived(3 + strength_components(problem.law), count);
  std::vector<Communicator::Message<const std::byte>> sends;
  std::vector<Communicator::Message<std::byte>> receives;
  for (int c = 0; c < arrived.count(); ++c) {
    sends.push_back(
        {above, std::as_bytes(std::span(problem.sources.column(c), problem.sources.count))});
    receives.push_back({below, std::as_writable_bytes(std::span(arrived[c], count))});
  }
  communicator.exchange(sends, receives);
  return arrived;
}

}  // namespace

Columns sum_directly(const Problem& problem, Precision precision) {
  const Communicator& communicator = problem.communicator();
  const int ranks = communicator.size();
  const auto counts = communicator.gather_all(std::span(&problem.sources.count, 1));
  Columns results = problem.zero_results();
  std::fill_n(results[work_column], results.rows(), 1.0);
  if (problem.targets_are_sources()) {
    add_own_pairs(problem, precision, results);
  } else {
    add_all_pairs(problem, precision, problem.sources, results);
  }
  for (int shift = 1; shift < ranks; ++shift) {
    const Columns arrived =
        pass_sources(problem, shift, counts[(communicator.rank() - shift + ranks) % ranks]);
    add_all_pairs(problem, precision, Bodies(arrived), results);
  }
  return results;
}

}  // namespace weft
