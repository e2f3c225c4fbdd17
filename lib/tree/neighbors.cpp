#include "tree/neighbors.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "base/plural.h"
#include "base/threads.h"
#include "tree/neighbor_search.h"

namespace weft {
namespace {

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

ArrivedLists exchange_lists(const Context& context, const NeighborSearch& search,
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

void deliver_lists(const Sum& sum, const NeighborSearch& search, const Numbering& targets,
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

  Buffer<FoundNeighbors> found(targets.held.size());
  const NeighborSearch search{trees,
                              squared_radius,
                              cells,
                              essential,
                              own,
                              Bodies(essential.bodies()),
                              [&](std::size_t i) { return rooms[targets.giver(i)] > 0; },
                              room,
                              found};
  const auto pages =
      sum.timers.time("near", [&] { return search_leaves(search, sum.context.threads()); });
  deliver_lists(sum, search, targets, lists);
}

}  // namespace weft
