#include "tree/cell_tree.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/error.h"
#include "base/threads.h"

namespace weft {
namespace {

/// A branch holds at most this share of the points, unless they are too few to share out.
constexpr int branch_divisor = 96;
constexpr int least_branch_limit = 1024;

struct Point {
  std::array<double, 3> at;
  std::size_t index;

  Vec3 position() const { return {at[0], at[1], at[2]}; }
};

std::span<Point> points_of(const Cell& cell, std::span<Point> points) {
  return points.subspan(cell.first, cell.count);
}

void measure(Cell& cell, std::span<Point> all) {
  const auto points = points_of(cell, all);
  std::array<double, 3> lower = points[0].at;
  std::array<double, 3> upper = lower;
  for (const Point& point : points) {
    for (int axis = 0; axis < 3; ++axis) {
      const double coordinate = point.at[axis];
      lower[axis] = lower[axis] < coordinate ? lower[axis] : coordinate;
      upper[axis] = upper[axis] > coordinate ? upper[axis] : coordinate;
    }
  }
  cell.box = {{lower[0], lower[1], lower[2]}, {upper[0], upper[1], upper[2]}};

  const Vec3 centre = cell.box.centre();
  double farthest = 0;
  for (const Point& point : points) {
    const double square = squared_norm(point.position() - centre);
    farthest = farthest > square ? farthest : square;
  }
  cell.centre = centre;
  cell.radius = std::sqrt(farthest);
}

/// Moves the points below the middle of the longest side to the front, and returns their count.
/// It lists the misplaced points before it swaps them, which needs no branch that random points
/// would mispredict.
int partition(const Cell& cell, std::span<Point> all) {
  const int axis = cell.box.longest_axis();
  const double middle = cell.centre[axis];
  const double cut = middle > cell.box.lower[axis] ? middle : cell.box.upper[axis];
  const auto points = points_of(cell, all);
  const auto is_below = [&](int i) { return static_cast<int>(points[i].at[axis] < cut); };
  int below = 0;
  for (int i = 0; i < cell.count; ++i) below += is_below(i);

  constexpr int batch = 128;
  std::array<int, batch> too_high;
  std::array<int, batch> too_low;
  for (int front = 0, back = below; front < below;) {
    int count = 0;
    for (const int end = std::min(below, front + batch); front < end; ++front) {
      too_high[count] = front;
      count += 1 - is_below(front);
    }
    for (int k = 0; k < count; ++back) {
      too_low[k] = back;
      k += is_below(back);
    }
    for (int k = 0; k < count; ++k) std::swap(points[too_high[k]], points[too_low[k]]);
  }
  return below;
}

bool can_split(const Cell& cell, int limit) { return cell.count > limit && cell.radius > 0; }

/// Appends the cell's children, whose points are yet to be found.
void add_children(std::vector<Cell>& cells, int parent) {
  cells[parent].children = static_cast<int>(cells.size());
  cells.resize(cells.size() + 2);
  cells.end()[-1].parent = cells.end()[-2].parent = parent;
}

void divide(std::span<Cell> cells, int parent, std::span<Point> points) {
  const Cell& cell = cells[parent];
  Cell& lower = cells[cell.children];
  Cell& upper = cells[cell.children + 1];
  lower.first = cell.first;
  lower.count = partition(cell, points);
  upper.first = cell.first + lower.count;
  upper.count = cell.count - lower.count;
}

std::vector<Cell> grow_top(std::span<Point> points, int limit, int threads,
                           std::vector<CellTree::Range>& levels) {
  std::vector<Cell> cells(1);
  cells[0].count = static_cast<int>(points.size());
  for (int first = 0, last = 1; first < last; first = last, last = static_cast<int>(cells.size())) {
    levels.push_back({first, last});
    run_tasks(threads, last - first,
              [&](std::size_t i, int /*thread*/) { measure(cells[first + i], points); });
    for (int cell = first; cell < last; ++cell) {
      if (can_split(cells[cell], limit)) add_children(cells, cell);
    }
    run_tasks(threads, last - first, [&](std::size_t i, int /*thread*/) {
      if (!cells[first + i].is_leaf()) divide(cells, first + static_cast<int>(i), points);
    });
  }
  return cells;
}

/// The root and its descendants, numbered from 0.
std::vector<Cell> grow_branch(const Cell& root, std::span<Point> points, int leaf_size) {
  std::vector<Cell> cells{root};
  for (int cell = 0; cell < std::ssize(cells); ++cell) {
    if (cell > 0) measure(cells[cell], points);
    if (!can_split(cells[cell], leaf_size)) continue;
    add_children(cells, cell);
    divide(cells, cell, points);
  }
  return cells;
}

/// Appends a branch's descendants to the tree's cells, and returns their range.
CellTree::Range graft(std::vector<Cell>& cells, int root, std::span<const Cell> branch) {
  const auto first = static_cast<int>(cells.size());
  if (branch.size() > 1) cells[root].children = first;
  for (Cell cell : branch.subspan(1)) {
    cell.parent = cell.parent == 0 ? root : cell.parent + first - 1;
    if (!cell.is_leaf()) cell.children += first - 1;
    cells.push_back(cell);
  }
  return {first, static_cast<int>(cells.size())};
}

}  // namespace

void require_countable(std::size_t bodies) {
  constexpr std::size_t most = 1'000'000'000;
  if (bodies > most) {
    fail(Status::no_memory, "one rank would hold {} points, but can hold {}; use more ranks",
         bodies, most);
  }
}

CellTree::CellTree(std::span<const Vec3> points, Shape shape, int threads)
    : shape_(shape), positions_(3, points.size()), order_(points.size()) {
  if (points.empty()) return;
  Buffer<Point> sorted(points.size());
  run_each(threads, points.size(), [&](std::size_t i) {
    const Vec3 scaled = shape.scale * points[i];
    sorted[i] = {{scaled.x, scaled.y, scaled.z}, i};
  });

  const int share = static_cast<int>(points.size()) / branch_divisor;
  cells_ = grow_top(sorted, std::max({share, least_branch_limit, shape.leaf_size}), threads,
                    top_levels_);
  top_ = {1, static_cast<int>(cells_.size())};
  for (int cell = 0; cell < top_.last; ++cell) {
    if (cells_[cell].is_leaf()) branches_.push_back({cell, {}});
  }
  std::ranges::sort(branches_, {}, [&](const Branch& branch) { return cells_[branch.root].first; });

  std::vector<std::vector<Cell>> grown(branches_.size());
  run_tasks(threads, branches_.size(), [&](std::size_t b, int /*thread*/) {
    const Cell& root = cells_[branches_[b].root];
    grown[b] = grow_branch(root, sorted, shape.leaf_size);
    for (int i = root.first; i < root.first + root.count; ++i) {
      for (int axis = 0; axis < 3; ++axis) positions_[axis][i] = sorted[i].at[axis];
      order_[i] = static_cast<int>(sorted[i].index);
    }
  });

  std::size_t total = cells_.size();
  for (const auto& branch : grown) total += branch.size() - 1;
  cells_.reserve(total);
  for (std::size_t b = 0; b < branches_.size(); ++b) {
    branches_[b].descendants = graft(cells_, branches_[b].root, grown[b]);
  }
}

const Cell& CellTree::leaf_of(int place) const {
  const Cell* cell = cells_.data();
  while (!cell->is_leaf()) {
    cell = &cells_[cell->children];
    if (place >= cell->first + cell->count) ++cell;
  }
  return *cell;
}

}  // namespace weft
