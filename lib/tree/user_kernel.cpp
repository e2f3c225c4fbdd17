#include "tree/user_kernel.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/threads.h"
#include "parallel/input.h"
#include "tree/leaf_walk.h"
#include "tree/user_batches.h"

namespace weft {
namespace {

/// A batch is long enough to hide its call, and stays in the first-level cache.
constexpr std::size_t batch_targets = 128;
constexpr std::size_t batch_sources = 896;

void check_functions(const Communicator& communicator, const UserKernel& kernel) {
  const auto require_everywhere = [&](std::string_view name, bool is_given) {
    require_same(communicator, name, is_given ? "given" : "missing");
  };
  require_everywhere("accept", kernel.accept != nullptr);
  require_everywhere("add_clusters", kernel.add_clusters != nullptr);
  const int rank = communicator.rank();
  if (!kernel.add_bodies) fail(Status::bad_argument, "add_bodies is missing on rank {}", rank);
  if (!kernel.accept && !kernel.add_clusters) {
    fail(Status::bad_argument,
         "give add_clusters, or else accept to say which clusters add nothing");
  }
  if (kernel.cluster_width > 0 && !(kernel.summarize && kernel.combine)) {
    fail(Status::bad_argument, "cluster_width is {}, but {} is missing on rank {}",
         kernel.cluster_width, kernel.summarize ? "combine" : "summarize", rank);
  }
  if (kernel.cluster_width == 0 && (kernel.summarize || kernel.combine || kernel.add_clusters)) {
    fail(Status::bad_argument,
         "cluster_width is 0, but summarize, combine and add_clusters need clusters with values");
  }
}

void require_finite_rows(const Context& context, std::span<const double> rows, int width,
                         std::string_view item) {
  const auto bad = std::ranges::find_if_not(rows, [](double v) { return std::isfinite(v); });
  if (bad == rows.end()) return;
  const std::int64_t place = bad - rows.begin();
  fail(Status::bad_argument, "value {} of {} {} on rank {} is {}",
       place % width + context.index_base(), item, place / width + context.index_base(),
       context.communicator().rank(), std::isnan(*bad) ? "NaN" : "infinite");
}

/// The positions, in the user's units, and the values of a set's points, in the tree's order.
Columns gather_rows(const Sum& sum, const PointSet& points, const CellTree& tree,
                    std::span<const double> rows, int width) {
  const auto timer = sum.timers.time("distribute");
  const int threads = sum.context.threads();
  const std::span<const int> order = tree.order();
  Columns sorted(3 + width, order.size());
  run_each(threads, order.size(), [&](std::size_t i) {
    for (int axis = 0; axis < 3; ++axis) sorted[axis][i] = points.held()[order[i]][axis];
  });
  for (int c = 0; c < width; ++c) {
    const auto held =
        points.route().forward([&](std::size_t i) { return rows[i * width + c]; }, threads);
    run_each(threads, order.size(), [&](std::size_t i) { sorted[3 + c][i] = held[order[i]]; });
  }
  return sorted;
}

/// What all threads share. The results have the work as their last column.
struct Evaluation {
  const UserKernel& kernel;
  double theta;
  bool targets_are_sources;
  std::span<const BoxCell> cells;
  const EssentialCells& essential;
  const Clusters& clusters;
  const Columns& bodies;
  const Columns& targets;
  Columns& results;
};

/// One thread's calls of the kernel, for a leaf of targets at a time.
class KernelCaller {
 public:
  explicit KernelCaller(const Evaluation& shared)
      : shared_(shared),
        kernel_(shared.kernel),
        walk_(shared.cells, shared.essential, shared.targets_are_sources) {}

  void evaluate(const Cell& leaf) {
    if (kernel_.accept) {
      walk_.run(leaf, [&](auto cells, auto accepted) { judge(leaf.box, cells, accepted); });
    } else {
      walk_.run(leaf, shared_.theta);
    }
    const auto last = static_cast<std::size_t>(leaf.first) + leaf.count;
    for (std::size_t first = leaf.first; first < last; first += batch_targets) {
      targets_ = {&shared_.targets, first, std::min(batch_targets, last - first)};
      pack(targets_, target_batch_);
      sums_.assign(targets_.count * kernel_.result_width, 0.0);
      work_ = 1;
      add_clusters();
      add_bodies(leaf);
      keep_sums();
    }
  }

 private:
  void judge(const Box& targets, std::span<const int> cells, std::span<int> accepted) {
    const auto box = shared_.clusters.corners(targets);
    std::ranges::fill(accepted, 0);
    for (std::size_t first = 0; first < cells.size(); first += batch_sources) {
      const auto some = cells.subspan(first, std::min(batch_sources, cells.size() - first));
      kernel_.accept(
          box.data(), std::ssize(some),
          shared_.clusters.gather(some, kernel_.cluster_width + Clusters::box_width, batch_),
          &accepted[first]);
    }
    if (shared_.essential.links().empty()) return;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (!shared_.cells[cells[i]].is_sealed() || accepted[i] != 0) continue;
      fail(Status::bad_argument,
           "accept took a cluster for one box, and refused it for a box inside that one; it must "
           "judge by the worst place in the box");
    }
  }

  void add_clusters() {
    if (!kernel_.add_clusters) return;
    const std::span<const int> cells = walk_.accepted();
    for (std::size_t first = 0; first < cells.size(); first += batch_sources) {
      const auto some = cells.subspan(first, std::min(batch_sources, cells.size() - first));
      kernel_.add_clusters(
          static_cast<std::int64_t>(targets_.count), target_batch_.data(), std::ssize(some),
          shared_.clusters.gather(some, kernel_.cluster_width, batch_), sums_.data());
    }
    work_ += static_cast<double>(cells.size());
  }

  void add_bodies(const Cell& leaf) {
    self_.assign(targets_.count, -1);
    if (shared_.targets_are_sources) queue({true, leaf.first, leaf.count}, true);
    for (const LeafWalk::Stretch& stretch : walk_.opened()) queue(stretch, false);
    if (queued_ > 0) flush();
  }

  void queue(const LeafWalk::Stretch& stretch, bool holds_targets) {
    const Columns* bodies = stretch.is_own ? &shared_.bodies : &shared_.essential.bodies();
    const auto last = static_cast<std::size_t>(stretch.first) + stretch.count;
    for (std::size_t first = stretch.first; first < last;) {
      const std::size_t count = std::min(last - first, batch_sources - queued_);
      for (std::size_t i = 0; holds_targets && i < targets_.count; ++i) {
        const std::size_t place = targets_.first + i - first;  // It wraps if it lies before.
        if (place < count) self_[i] = static_cast<std::int64_t>(queued_ + place);
      }
      pieces_.push_back({bodies, first, count});
      queued_ += count;
      first += count;
      if (queued_ == batch_sources) flush();
    }
  }

  void flush() {
    kernel_.add_bodies(static_cast<std::int64_t>(targets_.count), target_batch_.data(),
                       static_cast<std::int64_t>(queued_), pack(pieces_, queued_, batch_),
                       self_.data(), sums_.data());
    work_ += static_cast<double>(std::exchange(queued_, 0));
    pieces_.clear();
    std::ranges::fill(self_, -1);
  }

  void keep_sums() {
    const std::size_t count = targets_.count;
    const auto bad = std::ranges::find_if_not(sums_, [](double v) { return std::isfinite(v); });
    if (bad != sums_.end()) {
      const Vec3 at = shared_.targets.vector(targets_.first + (bad - sums_.begin()) % count);
      fail(Status::bad_argument,
           "the kernel gave {} at ({}, {}, {}); does it leave out the target itself, and points "
           "that coincide?",
           std::isnan(*bad) ? "NaN" : "an infinite result", at.x, at.y, at.z);
    }
    for (int c = 0; c < kernel_.result_width; ++c) {
      std::copy_n(&sums_[c * count], count, shared_.results[c] + targets_.first);
    }
    std::fill_n(shared_.results[kernel_.result_width] + targets_.first, count, work_);
  }

  const Evaluation& shared_;
  const UserKernel& kernel_;
  LeafWalk walk_;
  ColumnRows targets_{};
  Buffer<double> target_batch_, batch_, sums_;
  std::vector<std::int64_t> self_;
  std::vector<ColumnRows> pieces_;
  std::size_t queued_ = 0;
  double work_ = 0;
};

/// Sends the results back to where the targets came from, and returns their last column.
std::vector<double> deliver_rows(const Sum& sum, const CellTree& tree, const Columns& columns,
                                 std::span<double> rows) {
  const auto timer = sum.timers.time("distribute");
  const int threads = sum.context.threads();
  const PointSet& targets = targets_of(sum);
  const int width = columns.count() - 1;
  Columns returned(columns.count(), targets.given());
  Buffer<double> answers(columns.rows());
  for (int c = 0; c <= width; ++c) {
    run_each(threads, answers.size(),
             [&](std::size_t i) { answers[tree.order()[i]] = columns[c][i]; });
    targets.route().back(
        std::span<const double>(answers), [&](std::size_t i, double v) { returned[c][i] = v; },
        threads);
  }
  std::vector<double> work(returned[width], returned[width] + returned.rows());
  sum.context.communicator().agree();
  run_each(threads, rows.size() / width, [&](std::size_t i) {
    for (int c = 0; c < width; ++c) rows[i * width + c] = returned[c][i];
  });
  return work;
}

}  // namespace

std::vector<double> evaluate(const Sum& sum, const UserKernel& kernel,
                             std::span<const double> bodies, std::span<const double> targets,
                             std::span<double> results) {
  const Communicator& communicator = sum.context.communicator();
  check_functions(communicator, kernel);
  require_finite_rows(sum.context, bodies, kernel.body_width, "point");
  require_finite_rows(sum.context, targets, kernel.target_width, "target");

  const Trees trees = build_trees(sum, 0, walked_leaf_size);
  const Columns own_bodies =
      gather_rows(sum, sum.sources, trees.sources, bodies, kernel.body_width);
  const Columns own_targets =
      gather_rows(sum, targets_of(sum), trees.targets, targets, kernel.target_width);
  Clusters clusters(sum, kernel, trees, own_bodies);
  std::vector<BoxCell> cells = box_cells(trees.sources);

  const double theta = sum.settings.theta;
  const auto opens = [&](int index, const Box& box) {
    if (!kernel.accept) return !cells[index].stands_in_for(box, theta);
    int accepted = 0;
    kernel.accept(clusters.corners(box).data(), 1, clusters[index], &accepted);
    return accepted == 0;
  };
  const EssentialCells essential = sum.timers.time("exchange", [&] {
    EssentialCells fetched(communicator, trees.sources, column_starts(own_bodies), trees.targets,
                           opens);
    fetched.append_to(cells);
    clusters.fetch(fetched);
    return fetched;
  });

  Columns sums(kernel.result_width + 1, own_targets.rows());
  const Evaluation shared{kernel,     theta,       trees.targets_are_sources(),
                          cells,      essential,   clusters,
                          own_bodies, own_targets, sums};
  sum.timers.time("near", [&] {
    std::vector<KernelCaller> callers(sum.context.threads(), KernelCaller(shared));
    for_each_leaf(trees.targets, sum.context.threads(),
                  [&](const Cell& leaf, int thread) { callers[thread].evaluate(leaf); });
  });
  return deliver_rows(sum, trees.targets, sums, results);
}

}  // namespace weft
