#include "tree/near_field.h"

#include <algorithm>
#include <numeric>

#include "base/threads.h"
#include "tree/branch_free.h"

namespace weft {
namespace {

using Leaves = std::span<const NearLists::Leaf>;

/// Cuts the leaves into a stretch of equal work for each thread. A thread writes only to the points
/// of its own stretch, so pairs across stretches are done from both ends and need no lock.
std::vector<Leaves> share_out(const Problem& problem, const MultipoleTree& sources, Leaves leaves) {
  const int threads = problem.context.threads();
  if (threads == 1) return {leaves};
  std::vector<double> work(leaves.size());
  run_ranges(threads, leaves.size(), [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      double partners = 0;
      for (const int cell : leaves[i].partners) partners += sources.cells()[cell].count;
      work[i] = partners * (problem.target_tree.cells()[leaves[i].cell].count + 4);
    }
  });
  std::partial_sum(work.begin(), work.end(), work.begin());

  std::vector<Leaves> stretches;
  std::size_t first = 0;
  for (int thread = 1; thread <= threads; ++thread) {
    const auto end = std::ranges::upper_bound(work, work.back() * thread / threads);
    const std::size_t last = thread == threads ? leaves.size() : end - work.begin();
    if (last > first) stretches.push_back(leaves.subspan(first, last - first));
    first = last;
  }
  return stretches;
}

/// Which leaves of a stretch have each of them in their lists.
class ReverseLists {
 public:
  /// `places` has the place of each own leaf among all leaves, and the stretch starts at `first`.
  ReverseLists(Leaves stretch, std::span<const int> places, int first)
      : places_(places),
        first_(first),
        size_(static_cast<int>(stretch.size())),
        starts_(size_ + 2),
        marks_(size_, -1) {
    const auto for_each_entry = [&](const auto& visit) {
      for (int leaf = 0; leaf < size_; ++leaf) {
        for (const int cell : stretch[leaf].partners) {
          if (const int partner = place_of(cell); partner >= 0) visit(leaf, partner);
        }
      }
    };
    for_each_entry([&](int /*leaf*/, int partner) { ++starts_[partner + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    listers_.resize(starts_.back());
    for_each_entry([&](int leaf, int partner) { listers_[starts_[partner + 1]++] = leaf; });
  }

  void turn_to(int leaf) {
    leaf_ = leaf;
    for (std::size_t i = starts_[leaf]; i < starts_[leaf + 1]; ++i) marks_[listers_[i]] = leaf;
  }

  /// The place in the stretch of a source cell that wants the present leaf, or else -1.
  int place_if_mutual(int cell) const {
    const int place = place_of(cell);
    return place < 0 ? -1 : place | -static_cast<int>(marks_[place] != leaf_);
  }

 private:
  int place_of(int cell) const {
    const int place = cell < std::ssize(places_) ? places_[cell] - first_ : -1;
    return place < size_ ? place : -1;
  }

  std::span<const int> places_;
  int first_, size_;
  int leaf_ = 0;
  std::vector<std::size_t> starts_;
  Buffer<int> listers_;
  std::vector<int> marks_;
};

/// The bodies of some source leaves, with those that follow each other joined.
std::span<const Run> runs_of(const MultipoleTree& sources, std::span<const int> leaves,
                             Buffer<Run>& runs) {
  runs.resize(leaves.size());
  std::size_t size = 0;
  Run joined{nullptr, 0, 0};
  for (const int leaf : leaves) {
    const Run run = sources.bodies(leaf);
    const std::size_t follows = all_of(run.bodies == joined.bodies, run.first == joined.last());
    const std::size_t before = follows * joined.count;
    joined = {run.bodies, run.first - before, run.count + before};
    size += 1 - follows;
    runs[size - 1] = joined;
  }
  return std::span(runs).first(size);
}

/// A leaf without extent may hold any number of points, which only feel each other's potential.
void add_coincident(const Problem& problem, const Run& leaf, Columns& results) {
  if (problem.law != Law::laplace || problem.softening.length == 0) return;
  const std::span charges(leaf.bodies->strength[0] + leaf.first, leaf.count);
  const long double total = std::accumulate(charges.begin(), charges.end(), 0.0L);
  for (std::size_t i = 0; i < leaf.count; ++i) {
    results[potential_column][leaf.first + i] +=
        static_cast<double>(total - charges[i]) / problem.softening.length;
  }
}

}  // namespace

Columns own_leaf_field(const Problem& problem, Precision precision) {
  const auto timer = problem.timers.time("near");
  Columns results = problem.zero_results();
  if (!problem.targets_are_sources()) return results;
  const CellTree& tree = problem.target_tree;
  run_tasks(problem.context.threads(), tree.branches().size(), [&](std::size_t b, int /*thread*/) {
    tree.for_each_leaf(tree.branches()[b], [&](const Cell& cell, int /*index*/) {
      const Run leaf = run_of(problem.sources, cell);
      if (cell.radius == 0) {
        add_coincident(problem, leaf, results);
      } else {
        add_pairs(problem.pair_law(precision), leaf, std::span(&leaf, 1), results);
      }
    });
  });
  return results;
}

void add_near_field(const Problem& problem, const PairLaw& law, const MultipoleTree& sources,
                    const NearLists& lists, Columns& results) {
  const auto timer = problem.timers.time("near");
  if (lists.leaves.empty()) return;
  const std::span<const Cell> cells = problem.target_tree.cells();
  const bool targets_are_sources = problem.targets_are_sources();
  std::vector<int> places(targets_are_sources ? cells.size() : 0);
  for (int i = 0; targets_are_sources && i < std::ssize(lists.leaves); ++i) {
    places[lists.leaves[i].cell] = i;
  }

  const std::vector<Leaves> stretches = share_out(problem, sources, lists.leaves);
  run_tasks(problem.context.threads(), stretches.size(), [&](std::size_t s, int /*thread*/) {
    const Leaves stretch = stretches[s];
    ReverseLists reverse(stretch, places, static_cast<int>(stretch.data() - lists.leaves.data()));
    Buffer<int> one_way;
    Buffer<int> mutual;
    Buffer<Run> runs;
    for (int leaf = 0; leaf < std::ssize(stretch); ++leaf) {
      const std::span<const int> partners = stretch[leaf].partners;
      one_way.resize(partners.size());
      mutual.resize(partners.size());
      auto next_one_way = one_way.begin();
      auto next_mutual = mutual.begin();
      reverse.turn_to(leaf);
      for (const int partner : partners) {
        const int place = reverse.place_if_mutual(partner);
        *next_one_way = *next_mutual = partner;
        next_one_way += static_cast<int>(place < 0);
        next_mutual += static_cast<int>(place > leaf);
      }
      const Run targets = run_of(problem.targets, cells[stretch[leaf].cell]);
      add_pairs(law, targets, runs_of(sources, {one_way.begin(), next_one_way}, runs), results);
      add_mutual_pairs(law, targets, runs_of(sources, {mutual.begin(), next_mutual}, runs),
                       results);
    }
  });
}

}  // namespace weft
