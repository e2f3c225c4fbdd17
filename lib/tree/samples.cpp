#include "tree/samples.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <numeric>

#include "base/random.h"
#include "base/threads.h"

namespace weft {
namespace {

/// The series are worst at the rim of a leaf, and a few such points carry much of the error. So
/// besides the targets that are picked at random, some are moved to their leaf's rim.
constexpr int random_samples = 14;
constexpr int rim_samples = 7;
constexpr int peak_samples = 3;

/// The row of a target that another rank holds.
constexpr std::size_t elsewhere = -1;

/// Sums over the ranks some structures that hold nothing but doubles.
template <class Doubles>
void sum_over_ranks(const Communicator& communicator, std::vector<Doubles>& values) {
  if (communicator.size() == 1) return;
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

/// Exact sums at the targets of these rows, for all ranks. Collective.
std::vector<Probe> probe_targets(const Problem& problem, std::span<const std::size_t> rows) {
  std::vector<Vec3> places(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (rows[k] != elsewhere) places[k] = problem.targets.at(rows[k]);
  }
  sum_over_ranks(problem.communicator(), places);

  // All samples pass over one block while it is in the cache. The groups of blocks are fixed, so
  // the sums do not depend on the threads.
  constexpr std::size_t block = 512;
  const Bodies& sources = problem.sources;
  const auto groups = static_cast<int>(std::min<std::size_t>(64, sources.count / (4 * block) + 1));
  std::vector<Probe> parts(groups * rows.size());
  run_tasks(problem.context.threads(), groups, [&](std::size_t group, int /*thread*/) {
    const Share share(static_cast<std::int64_t>(sources.count), static_cast<int>(group), groups);
    const auto last = static_cast<std::size_t>(share.last);
    for (auto first = static_cast<std::size_t>(share.first); first < last; first += block) {
      const Run run{&sources, first, std::min(block, last - first)};
      for (std::size_t k = 0; k < rows.size(); ++k) {
        const std::size_t self = problem.targets_are_sources() ? rows[k] : elsewhere;
        parts[group * rows.size() + k] += probe_around(problem, places[k], run, self);
      }
    }
  });
  std::vector<Probe> sums(rows.size());
  for (std::size_t i = 0; i < parts.size(); ++i) sums[i % rows.size()] += parts[i];
  sum_over_ranks(problem.communicator(), sums);
  return sums;
}

std::size_t rim_of(const Cell& leaf, const Bodies& targets) {
  const auto distance = [&](std::size_t i) { return squared_norm(targets.at(i) - leaf.centre); };
  std::size_t rim = leaf.first;
  for (int i = leaf.first + 1; i < leaf.first + leaf.count; ++i) {
    if (distance(i) > distance(rim)) rim = i;
  }
  return rim;
}

/// In doubles if that neither overflows nor underflows, since they are much faster.
long double sum_of_squares(std::span<const double> values) {
  const double quick = std::transform_reduce(values.begin(), values.end(), values.begin(), 0.0);
  if (quick > 1e-200 && std::isfinite(quick)) return quick;
  long double total = 0;
  for (const long double value : values) total += value * value;
  return total;
}

/// The root mean square of some columns over all ranks, without overflow.
double root_mean_square(const Problem& problem, const Columns& results, int first, int last,
                        double count) {
  long double total = 0;
  for (int c = first; c < last; ++c) total += sum_of_squares({results[c], results.rows()});
  const auto share = static_cast<double>(std::sqrt(total / count));
  double all = 0;
  for (const double part : problem.communicator().gather_all(std::span(&share, 1))) {
    all = std::hypot(all, part);
  }
  return all;
}

}  // namespace

/// A sample comes from each equal stretch of the trees' order, so they are spread out as the
/// targets are; and at random within it, so they do not fall in step with a lattice.
Samples::Samples(const Problem& problem)
    : problem_(problem), rows_(random_samples + rim_samples, elsewhere), values_(rows_.size()) {
  const auto timer = problem.timers.time("sample");
  const Communicator& communicator = problem.communicator();
  const auto offsets = communicator.offsets(static_cast<std::int64_t>(problem.targets.count));
  target_count_ = static_cast<double>(offsets.back());

  for (int k = 0; k < random_samples + rim_samples; ++k) {
    const bool at_rim = k >= random_samples;
    const int strata = at_rim ? rim_samples : random_samples;
    const double place = ((at_rim ? k - random_samples : k) + random_uniform(0, k)) / strata;
    const auto row =
        static_cast<std::int64_t>(place * target_count_) - offsets[communicator.rank()];
    if (row < 0 || row >= static_cast<std::int64_t>(problem.targets.count)) continue;

    const Cell& leaf = problem.target_tree.leaf_of(static_cast<int>(row));
    rows_[k] = at_rim ? rim_of(leaf, problem.targets) : row;
    values_[k].place = problem.targets.at(rows_[k]);
    values_[k].weight = 1.0 / strata / (at_rim ? leaf.count : 1);
    if (!problem.targets_are_sources()) continue;
    values_[k].own_leaf =
        probe_around(problem, values_[k].place, run_of(problem.sources, leaf), rows_[k]).field;
  }
  sum_over_ranks(communicator, values_);
  const std::vector<Probe> exact = probe_targets(problem, rows_);
  for (std::size_t k = 0; k < exact.size(); ++k) values_[k].exact = exact[k];
}

double Samples::least_field(const Columns& guess) const {
  const auto timer = problem_.timers.time("sample");
  struct Peak {
    double square = 0;
    std::size_t row = elsewhere;
    std::int64_t rank = -1;
  };
  const auto offer = [](std::array<Peak, peak_samples>& peaks, Peak peak) {
    for (Peak& held : peaks) {
      if (peak.square > held.square) std::swap(peak, held);
    }
  };
  const Communicator& communicator = problem_.communicator();
  std::array<Peak, peak_samples> mine{};
  for (std::size_t row = 0; row < guess.rows(); ++row) {
    const double square = squared_norm(guess.vector(row));
    if (square > mine.back().square) offer(mine, {square, row, communicator.rank()});
  }
  std::array<Peak, peak_samples> highest{};
  for (const Peak& peak : communicator.gather_all(std::span<const Peak>(mine))) {
    offer(highest, peak);
  }

  std::vector<std::size_t> rows;
  for (const Peak& peak : highest) {
    if (peak.square > 0) rows.push_back(peak.rank == communicator.rank() ? peak.row : elsewhere);
  }
  if (rows.empty()) return 0;
  double total = 0;
  for (const Probe& exact : probe_targets(problem_, rows)) total += squared_norm(exact.field);
  return std::sqrt(total / target_count_);
}

double Samples::share_within(double distance) const {
  if (distance == 0) return 0;
  const std::span<const Cell> cells = problem_.source_tree.cells();
  std::array<double, 2> within_and_all{
      0, static_cast<double>(problem_.sources.count * values_.size())};
  std::vector<int> pending;
  for (const Sample& sample : values_) {
    if (!cells.empty()) pending.push_back(0);
    while (!pending.empty()) {
      const Cell& cell = cells[pending.back()];
      pending.pop_back();
      const double beyond = norm(cell.centre - sample.place) - distance;
      if (!cell.is_leaf() && std::abs(beyond) < cell.radius && 4 * cell.radius > distance) {
        pending.insert(pending.end(), {cell.children, cell.children + 1});
      } else if (beyond < 0 && cell.radius > 0) {  // A crowd in one place costs nothing.
        within_and_all[0] += cell.count;
      }
    }
  }
  problem_.communicator().sum(within_and_all);
  return within_and_all[0] / within_and_all[1];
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
  for (std::size_t k = 0; k < found.size(); ++k) {
    const Probe& exact = values_[k].exact;
    const auto include = [&](double& total, double value) {
      total = std::hypot(total, std::sqrt(values_[k].weight) * value);
    };
    for (int axis = 0; axis < 3; ++axis) {
      include(field.error, found[k].field[axis] - exact.field[axis]);
    }
    include(field.rounding, 1e-15 * exact.absolute);
    include(potential.error, found[k].potential - exact.potential);
    include(potential.rounding, 1e-15 * exact.absolute_potential);
  }
  const double* terms = results[terms_column];
  const double squared_terms =
      problem_.communicator().sum(std::reduce(terms, terms + results.rows()));
  return {field, potential, std::sqrt(squared_terms / target_count_)};
}

}  // namespace weft
