#include "tree/neighbor_search.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <numeric>

#include "tree/branch_free.h"

namespace weft {
namespace {

/// One thread's search, for a leaf of targets at a time.
class Searcher {
 public:
  explicit Searcher(const NeighborSearch& search)
      : search_(search),
        walk_(search.cells, search.essential, search.trees.targets_are_sources()) {}

  void search(const Cell& leaf) {
    walk_.run(leaf, [&](std::span<const int> cells, std::span<int> too_far) {
      for (std::size_t i = 0; i < cells.size(); ++i) {
        const double gap = branch_free_squared_gap(leaf.box, search_.cells[cells[i]].box);
        too_far[i] = static_cast<int>(gap > search_.squared_radius);
      }
    });
    const bool is_source = search_.trees.targets_are_sources();
    candidates_.clear();
    if (is_source) add_candidates(leaf.box, {true, leaf.first, leaf.count});
    for (const LeafWalk::Stretch& stretch : walk_.opened()) add_candidates(leaf.box, stretch);
    lay_out_candidates(search_.room > 0);

    const CellTree& tree = search_.trees.targets;
    for (int row = leaf.first; row < leaf.first + leaf.count; ++row) {
      const std::size_t count = pick(tree.positions().vector(row), is_source ? row : -1);
      const std::size_t held = tree.order()[row];
      const bool keeps = search_.wants_list(held) && search_.room >= 0;
      search_.found[held] = {keeps ? keep(count) : nullptr, static_cast<std::int64_t>(count)};
    }
  }

  std::vector<Buffer<int>>& pages() { return pages_; }

 private:
  struct Candidate {
    std::int64_t number;
    int row;
    bool is_own;
  };

  void add_candidates(const Box& box, const LeafWalk::Stretch& stretch) {
    const Bodies& bodies = stretch.is_own ? search_.own : search_.arrived;
    auto next = make_room(candidates_, stretch.count);
    for (int i = stretch.first; i < stretch.first + stretch.count; ++i) {
      *next = {static_cast<std::int64_t>(bodies.strength[0][i]), i, stretch.is_own};
      const Vec3 at = bodies.at(i);
      next += static_cast<int>(branch_free_squared_gap(box, {at, at}) <= search_.squared_radius);
    }
    candidates_.erase(next, candidates_.end());
  }

  /// Sorting the leaf's candidates once puts the lists of all its targets in order.
  void lay_out_candidates(bool sorted) {
    const std::size_t count = candidates_.size();
    if (sorted) sort_candidates();
    for (Buffer<double>& column : positions_) column.resize(count);
    places_.resize(count);
    squares_.resize(count);
    picked_.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      const auto [number, row, is_own] = candidates_[i];
      const Bodies& bodies = is_own ? search_.own : search_.arrived;
      for (int axis = 0; axis < 3; ++axis) positions_[axis][i] = bodies.position[axis][row];
      places_[i] = row + (is_own ? 0 : static_cast<int>(search_.own.count));
    }
  }

  /// By radix, since comparisons of so few, random numbers are mostly mispredicted.
  void sort_candidates() {
    constexpr int bits = 6;
    std::int64_t differing = 0;
    for (const Candidate& one : candidates_) differing |= one.number ^ candidates_[0].number;
    spare_.resize(candidates_.size());
    for (int shift = 0; (differing >> shift) != 0; shift += bits) {
      const auto digit = [&](const Candidate& one) {
        return (one.number >> shift) & ((1 << bits) - 1);
      };
      std::array<int, 1 << bits> starts{};
      for (const Candidate& one : candidates_) ++starts[digit(one)];
      std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0);
      for (const Candidate& one : candidates_) spare_[starts[digit(one)]++] = one;
      candidates_.swap(spare_);
    }
  }

  /// Lists the places of the candidates within the radius, but for `self`.
  std::size_t pick(const Vec3 target, int self) {
    const std::size_t size = squares_.size();
    const double* x = positions_[0].data();
    const double* y = positions_[1].data();
    const double* z = positions_[2].data();
    double* squares = squares_.data();
    for (std::size_t j = 0; j < size; ++j) {
      squares[j] = squared_norm(Vec3{x[j], y[j], z[j]} - target);
    }

    const double limit = search_.squared_radius;
    const int* places = places_.data();
    int* picked = picked_.data();
    std::size_t count = 0;
    for (std::size_t j = 0; j < size; ++j) {
      picked[count] = places[j];
      count += static_cast<std::size_t>(squares[j] <= limit);
    }
    return std::remove(picked, picked + count, self) - picked;
  }

  const int* keep(std::size_t count) {
    constexpr std::size_t page = 1 << 16;
    if (pages_.empty() || pages_.back().size() + count > pages_.back().capacity()) {
      if (!pages_.empty()) search_.room -= std::ssize(pages_.back());
      pages_.emplace_back().reserve(std::max(page, count));
    }
    int* list = std::to_address(make_room(pages_.back(), count));
    std::copy_n(picked_.data(), count, list);
    return list;
  }

  const NeighborSearch& search_;
  LeafWalk walk_;
  Buffer<Candidate> candidates_, spare_;
  std::array<Buffer<double>, 3> positions_;
  Buffer<double> squares_;
  Buffer<int> places_, picked_;
  std::vector<Buffer<int>> pages_;  ///< None grows past what it reserved.
};

}  // namespace

std::vector<Buffer<int>> search_leaves(const NeighborSearch& search, int threads) {
  std::vector<Searcher> searchers(threads, Searcher(search));
  for_each_leaf(search.trees.targets, threads,
                [&](const Cell& leaf, int thread) { searchers[thread].search(leaf); });
  std::vector<Buffer<int>> pages;
  for (Searcher& searcher : searchers) {
    std::ranges::move(searcher.pages(), std::back_inserter(pages));
  }
  return pages;
}

}  // namespace weft
