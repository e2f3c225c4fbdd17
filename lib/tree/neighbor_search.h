// Finding the neighbours of the targets that a rank holds.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "tree/leaf_walk.h"
#include "tree/trees.h"

namespace weft {

struct Neighbor {
  std::int64_t id;
  double distance;
};

/// The neighbours of one target, as places among this rank's bodies followed by those that arrived.
/// That takes a quarter of the memory of ids and distances. `first` is null if they were only
/// counted.
struct FoundNeighbors {
  const int* first;
  std::int64_t count;
};

/// What all threads share. Bodies have their number as a fourth column.
struct NeighborSearch {
  const Trees& trees;
  double squared_radius;
  std::span<const BoxCell> cells;
  const EssentialCells& essential;
  Bodies own, arrived;
  /// Whether the rank that gave a held target wants its list.
  std::function<bool(std::size_t)> wants_list;
  /// What all ranks have room for, less full pages. Below 0 the call must fail, so it only counts.
  std::atomic<std::int64_t>& room;
  std::span<FoundNeighbors> found;  ///< For each held target.

  /// Calls `take(k, neighbor)` for those that were kept for the target in a row of its tree.
  template <class Take>
  void for_each_neighbor(std::size_t row, const Take& take) const {
    const auto [first, count] = found[trees.targets.order()[row]];
    const Vec3 target = trees.targets.positions().vector(row);
    const double unit = 1 / trees.scale();
    for (std::int64_t k = 0; first != nullptr && k < count; ++k) {
      const auto place = static_cast<std::size_t>(first[k]);
      const Bodies& bodies = place < own.count ? own : arrived;
      const std::size_t i = place < own.count ? place : place - own.count;
      take(k, Neighbor{static_cast<std::int64_t>(bodies.strength[0][i]),
                       unit * norm(bodies.at(i) - target)});
    }
  }
};

/// Fills `search.found`, and returns the pages that its lists lie in.
std::vector<Buffer<int>> search_leaves(const NeighborSearch& search, int threads);

}  // namespace weft
