#include "tree/neighbors.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <numeric>

#include "base/plural.h"
#include "base/threads.h"
#include "tree/branch_free.h"
#include "tree/leaf_walk.h"
#include "tree/trees.h"

namespace weft {
namespace {

struct Neighbor {
  std::int64_t id;
  double distance;
};

/// The largest square whose root rounds to no more than the radius.
double largest_square_within(double radius) {
  double square = radius * radius;
  if (!std::isnormal(square)) return square;
  while (std::sqrt(std::nextafter(square, Box::infinity)) <= radius) {
    square = std::nextafter(square, Box::infinity);
  }
  return square;
}

/// Where each rank's points start when all are counted in rank order, and the number of each point
/// that this rank holds.
struct Numbering {
  std::vector<std::int64_t> starts;
  Buffer<std::int64_t> held;

  Numbering(const Sum& sum, const PointSet& points)
      : starts(sum.context.communicator().offsets(static_cast<std::int64_t>(points.given()))) {
    const std::int64_t first = starts[sum.context.communicator().rank()];
    held = points.route().forward(
        [&](std::size_t i) { return first + static_cast<std::int64_t>(i); }, sum.context.threads());
  }

  /// The rank that gave a held point.
  int giver(std::size_t point) const {
    return static_cast<int>(std::ranges::upper_bound(starts, held[point]) - starts.begin()) - 1;
  }
};

/// The neighbours of one target, as places among this rank's bodies followed by those that arrived.
/// That takes a quarter of the memory of ids and distances. `first` is null if they were only
/// counted.
struct Found {
  const int* first;
  std::int64_t count;
};

/// What all threads share. Bodies have their number as a fourth column.
struct Search {
  const Trees& trees;
  double squared_radius;
  std::span<const BoxCell> cells;
  const EssentialCells& essential;
  Bodies own, arrived;
  /// Whether the rank that gave a held target wants its list.
  std::function<bool(std::size_t)> wants_list;
  /// What all ranks have room for, less full pages. Below 0 the call must fail, so it only counts.
  std::atomic<std::int64_t>& room;
  std::span<Found> found;  ///< For each held target.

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

/// One thread's search, for a leaf of targets at a time. It owns the lists that it finds.
class Searcher {
 public:
  explicit Searcher(const Search& search)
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

  const Search& search_;
  LeafWalk walk_;
  Buffer<Candidate> candidates_, spare_;
  std::array<Buffer<double>, 3> positions_;
  Buffer<double> squares_;
  Buffer<int> places_, picked_;
  std::vector<Buffer<int>> pages_;  ///< None grows past what it reserved.
};

/// What the rank that gave a target learns from the one that holds it.
struct Answer {
  std::int64_t count;
  int holder;
};

/// The lists that other ranks found for this one's targets: by holder, each in this rank's order.
struct ArrivedLists {
  Buffer<Neighbor> neighbors;
  std::vector<std::size_t> starts;  ///< For each holder.
};

ArrivedLists exchange_lists(const Context& context, const Search& search,
                            const Numbering& targets) {
  const Communicator& communicator = context.communicator();
  // Held targets lie by giver, and each giver's in its order.
  std::vector<std::int64_t> to_each(communicator.size());
  std::vector<std::int64_t> starts(search.found.size() + 1);
  for (std::size_t i = 0; i < search.found.size(); ++i) {
    const int giver = targets.giver(i);
    const bool leaves = giver != communicator.rank() && search.found[i].first != nullptr;
    starts[i + 1] = starts[i] + (leaves ? search.found[i].count : 0);
    to_each[giver] += starts[i + 1] - starts[i];
  }
  const Router router(communicator, to_each);
  Buffer<Neighbor> outgoing(router.sent());
  run_each(context.threads(), search.found.size(), [&](std::size_t row) {
    const int i = search.trees.targets.order()[row];
    if (starts[i + 1] == starts[i]) return;
    search.for_each_neighbor(
        row, [&](std::int64_t k, const Neighbor& neighbor) { outgoing[starts[i] + k] = neighbor; });
  });
  ArrivedLists arrived{Buffer<Neighbor>(router.received()),
                       {router.receive_offsets().begin(), router.receive_offsets().end()}};
  router.forward(outgoing.data(), arrived.neighbors.data());
  return arrived;
}

void deliver_lists(const Sum& sum, const Search& search, const Numbering& targets,
                   const NeighborLists& lists) {
  const auto timer = sum.timers.time("distribute");
  const int rank = sum.context.communicator().rank();
  Buffer<Answer> held(search.found.size());
  for (std::size_t i = 0; i < held.size(); ++i) held[i] = {search.found[i].count, rank};
  Buffer<Answer> answers(targets_of(sum).given());
  targets_of(sum).route().back(std::span<const Answer>(held),
                               [&](std::size_t i, const Answer& answer) { answers[i] = answer; });
  std::vector<std::size_t> starts(answers.size() + 1);
  for (std::size_t i = 0; i < answers.size(); ++i) starts[i + 1] = starts[i] + answers[i].count;
  if (lists.are_wanted() && starts.back() > lists.capacity) {
    fail(Status::too_small, "the lists have room for {} on rank {}, but its targets have {}",
         lists.capacity, rank, counted(starts.back(), "neighbour"));
  }
  ArrivedLists arrived = exchange_lists(sum.context, search, targets);
  sum.context.communicator().agree();

  const auto put = [&, base = sum.context.index_base()](std::size_t place,
                                                        const Neighbor& neighbor) {
    if (lists.ids != nullptr) lists.ids[place] = neighbor.id + base;
    if (lists.distances != nullptr) lists.distances[place] = neighbor.distance;
  };
  for (std::size_t i = 0; i < answers.size(); ++i) {
    const auto [count, holder] = answers[i];
    if (!lists.counts.empty()) lists.counts[i] = count;
    if (holder == rank || !lists.are_wanted()) continue;
    for (std::int64_t k = 0; k < count; ++k) {
      put(starts[i] + k, arrived.neighbors[arrived.starts[holder]++]);
    }
  }
  run_each(sum.context.threads(), held.size(), [&](std::size_t row) {
    const std::int64_t i = targets.held[search.trees.targets.order()[row]] - targets.starts[rank];
    if (i < 0 || i >= std::ssize(answers)) return;
    search.for_each_neighbor(
        row, [&](std::int64_t k, const Neighbor& neighbor) { put(starts[i] + k, neighbor); });
  });
}

}  // namespace

void find_neighbors(const Sum& sum, double radius, const NeighborLists& lists) {
  const Communicator& communicator = sum.context.communicator();
  const Trees trees = build_trees(sum, 0, walked_leaf_size);
  const Numbering points(sum, sum.sources);
  const Numbering targets = sum.targets != nullptr ? Numbering(sum, *sum.targets) : points;
  Columns numbers(1, points.held.size());
  for (std::size_t i = 0; i < numbers.rows(); ++i) {
    numbers[0][i] = static_cast<double>(points.held[trees.sources.order()[i]]);
  }
  const Bodies own(trees.sources.positions(), numbers);

  const double squared_radius = largest_square_within(trees.scale() * radius);
  std::vector<BoxCell> cells = box_cells(trees.sources);
  const EssentialCells essential = sum.timers.time("exchange", [&] {
    EssentialCells fetched(communicator, trees.sources, column_starts(own, 4), trees.targets,
                           [&](int index, const Box& box) {
                             return squared_gap(box, cells[index].box) <= squared_radius;
                           });
    fetched.append_to(cells);
    return fetched;
  });

  // No array is as long as this limit, and the sum of many such cannot overflow.
  const auto capacity =
      static_cast<std::int64_t>(std::min<std::size_t>(lists.capacity, 1ULL << 40));
  const std::int64_t own_room = lists.are_wanted() ? capacity : 0;
  const std::vector<std::int64_t> rooms = communicator.gather_all(std::span(&own_room, 1));
  std::atomic<std::int64_t> room = std::reduce(rooms.begin(), rooms.end());

  Buffer<Found> found(targets.held.size());
  const Search search{trees,
                      squared_radius,
                      cells,
                      essential,
                      own,
                      Bodies(essential.bodies()),
                      [&](std::size_t i) { return rooms[targets.giver(i)] > 0; },
                      room,
                      found};
  std::vector<Searcher> searchers(sum.context.threads(), Searcher(search));
  sum.timers.time("near", [&] {
    for_each_leaf(trees.targets, sum.context.threads(),
                  [&](const Cell& leaf, int thread) { searchers[thread].search(leaf); });
  });
  deliver_lists(sum, search, targets, lists);
}

}  // namespace weft
