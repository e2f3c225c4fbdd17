#include "tree/direct.h"

#include <algorithm>

#include "base/threads.h"

namespace weft {
namespace {

void add_all_pairs(const Problem& problem, Precision precision, const Bodies& sources,
                   Columns& results) {
  const auto timer = problem.timers.time("near");
  constexpr std::size_t block = 64;
  const std::size_t count = problem.targets.count;
  const Run all{&sources, 0, sources.count};
  // Waking a thread costs as much as some ten thousand pairs.
  const int threads = count * sources.count < 100'000 ? 1 : problem.context.threads();
  run_tasks(threads, (count + block - 1) / block, [&](std::size_t b, int /*thread*/) {
    const Run targets{&problem.targets, b * block, std::min(block, count - b * block)};
    add_pairs(problem.pair_law(precision), targets, std::span(&all, 1), results);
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
  add_all_pairs(problem, precision, problem.sources, results);
  for (int shift = 1; shift < ranks; ++shift) {
    const Columns arrived =
        pass_sources(problem, shift, counts[(communicator.rank() - shift + ranks) % ranks]);
    add_all_pairs(problem, precision, Bodies(arrived), results);
  }
  return results;
}

}  // namespace weft
