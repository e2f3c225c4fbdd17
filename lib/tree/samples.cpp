#include "tree/samples.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "base/random.h"
#include "base/threads.h"

namespace weft {
namespace {

constexpr int sample_count = 24;

/// Sums over the ranks some structures that hold nothing but doubles.
template <class Doubles>
void sum_over_ranks(const Communicator& communicator, std::vector<Doubles>& values) {
  std::vector<double> numbers(values.size() * sizeof(Doubles) / sizeof(double));
  std::memcpy(numbers.data(), values.data(), numbers.size() * sizeof(double));
  communicator.sum(numbers);
  std::memcpy(static_cast<void*>(values.data()), numbers.data(), numbers.size() * sizeof(double));
}

/// Leaves out the source at `row`, if it is in the run.
Probe probe_around(const Problem& problem, const Vec3& place, const Run& run, std::size_t row) {
  const auto part = [&](std::size_t first, std::size_t last) {
    return probe(problem.law, problem.softening, place, {run.bodies, first, last - first});
  };
  if (row < run.first || row >= run.last()) return part(run.first, run.last());
  return part(run.first, row) += part(row + 1, run.last());
}

/// The root mean square of some columns over all ranks, without overflow.
double root_mean_square(const Problem& problem, const Columns& results, int first, int last,
                        double count) {
  long double total = 0;
  for (int c = first; c < last; ++c) {
    const std::span column(results[c], results.rows());
    for (const long double value : column) total += value * value;
  }
  const auto share = static_cast<double>(std::sqrt(total / count));
  double all = 0;
  for (const double part : problem.communicator().gather_all(std::span(&share, 1)))
    all = std::hypot(all, part);
  return all;
}

}  // namespace

Samples::Samples(const Problem& problem) : problem_(problem) {
  const auto timer = problem.timers.time("sample");
  sum_at(choose_targets());
}

/// One from each equal stretch of the trees' order, so they are spread out as the targets are; and
/// at random within it, so they do not fall in step with a lattice.
std::vector<Vec3> Samples::choose_targets() {
  const Communicator& communicator = problem_.communicator();
  const auto offsets = communicator.offsets(static_cast<std::int64_t>(problem_.targets.count));
  const std::int64_t first = offsets[communicator.rank()];
  const std::int64_t last = offsets[communicator.rank() + 1];
  const auto count = static_cast<int>(std::min<std::int64_t>(sample_count, offsets.back()));
  target_count_ = static_cast<double>(offsets.back());

  std::vector<Vec3> places(count);
  rows_.assign(count, elsewhere);
  for (int k = 0; k < count; ++k) {
    const Share stretch(offsets.back(), k, count);
    const auto index =
        stretch.first + static_cast<std::int64_t>(random_bits(0, k) % stretch.size());
    if (index < first || index >= last) continue;
    rows_[k] = index - first;
    places[k] = problem_.targets.at(rows_[k]);
  }
  sum_over_ranks(communicator, places);
  return places;
}

void Samples::sum_at(std::span<const Vec3> places) {
  // All samples pass over one block while it is in the cache. The groups of blocks are fixed, so
  // the sums do not depend on the threads.
  constexpr std::size_t block = 512;
  const Bodies& sources = problem_.sources;
  const bool among_sources = &problem_.targets == &sources;
  const auto groups = static_cast<int>(std::min<std::size_t>(64, sources.count / (4 * block) + 1));
  std::vector<std::array<Probe, sample_count>> parts(groups);
  run_tasks(problem_.context.threads(), groups, [&](std::size_t group, int /*thread*/) {
    const Share share(static_cast<std::int64_t>(sources.count), static_cast<int>(group), groups);
    const auto last = static_cast<std::size_t>(share.last);
    for (auto first = static_cast<std::size_t>(share.first); first < last; first += block) {
      const Run run{&sources, first, std::min(block, last - first)};
      for (std::size_t k = 0; k < places.size(); ++k) {
        parts[group][k] +=
            probe_around(problem_, places[k], run, among_sources ? rows_[k] : elsewhere);
      }
    }
  });

  values_.resize(places.size());
  for (std::size_t k = 0; k < places.size(); ++k) {
    for (const auto& part : parts) values_[k].all += part[k];
    if (!among_sources || rows_[k] == elsewhere) continue;
    const Cell& leaf = problem_.source_tree.leaf_of(static_cast<int>(rows_[k]));
    values_[k].own_leaf = probe_around(problem_, places[k], run_of(sources, leaf), rows_[k]);
  }
  sum_over_ranks(problem_.communicator(), values_);
}

Deviations Samples::compare(const Columns& results) const {
  const auto timer = problem_.timers.time("sample");
  std::vector<Probe> found(values_.size());
  for (std::size_t k = 0; k < found.size(); ++k) {
    if (rows_[k] == elsewhere) continue;
    found[k].field = results.vector(rows_[k]);
    found[k].potential = results[potential_column][rows_[k]];
  }
  sum_over_ranks(problem_.communicator(), found);

  Deviation field{root_mean_square(problem_, results, 0, 3, target_count_), 0, 0};
  Deviation potential{
      root_mean_square(problem_, results, potential_column, potential_column + 1, target_count_), 0,
      0};
  const double weight = 1 / std::sqrt(static_cast<double>(found.size()));
  const auto include = [&](double& total, double value) {
    total = std::hypot(total, weight * value);
  };
  for (std::size_t k = 0; k < found.size(); ++k) {
    const Probe& exact = values_[k].all;
    for (int axis = 0; axis < 3; ++axis)
      include(field.error, found[k].field[axis] - exact.field[axis]);
    include(field.rounding, 1e-15 * exact.absolute);
    include(potential.error, found[k].potential - exact.potential);
    include(potential.rounding, 1e-15 * exact.absolute_potential);
  }
  return {field, potential};
}

}  // namespace weft
