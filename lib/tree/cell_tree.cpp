#include "tree/cell_tree.h"

#include <algorithm>

#include "base/error.h"
#include "base/threads.h"
#include "tree/bisection.h"

namespace weft {
namespace {

/// A branch holds at most this share of the points, unless they are too few to share out.
constexpr int branch_divisor = 96;
constexpr int least_branch_limit = 1024;

/// The points while they are being sorted.
struct Points {
  Columns& positions;
  std::span<int> order;
};

bool can_split(const Cell& cell, int limit) { return cell.count > limit && cell.radius > 0; }

/// Appends the cell's children, whose points are yet to be found.
void add_children(std::vector<Cell>& cells, int parent) {
  cells[parent].children = static_cast<int>(cells.size());
  cells.resize(cells.size() + 2);
  cells.end()[-1].parent = cells.end()[-2].parent = parent;
}

void divide(std::span<Cell> cells, int parent, const Points& points) {
  const Cell& cell = cells[parent];
  Cell& lower = cells[cell.children];
  Cell& upper = cells[cell.children + 1];
  lower.first = cell.first;
  lower.count = bisect(cell, points.positions, points.order);
  upper.first = cell.first + lower.count;
  upper.count = cell.count - lower.count;
}

std::vector<Cell> grow_top(const Points& points, int limit, int threads,
                           std::vector<CellTree::Range>& levels) {
  std::vector<Cell> cells(1);
  cells[0].count = static_cast<int>(points.order.size());
  for (int first = 0, last = 1; first < last; first = last, last = static_cast<int>(cells.size())) {
    levels.push_back({first, last});
    run_tasks(threads, last - first,
              [&](std::size_t i, int /*thread*/) { measure(cells[first + i], points.positions); });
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
std::vector<Cell> grow_branch(const Cell& root, const Points& points, int leaf_size) {
  std::vector<Cell> cells;
  cells.reserve(1 + root.count / leaf_size * 4);  // Enough if the leaves are half full.
  cells.push_back(root);
  for (int cell = 0; cell < std::ssize(cells); ++cell) {
    if (cell > 0) measure(cells[cell], points.positions);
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
  run_each(threads, points.size(), [&](std::size_t i) {
    for (int axis = 0; axis < 3; ++axis) positions_[axis][i] = shape.scale * points[i][axis];
    order_[i] = static_cast<int>(i);
  });

  const Points sorted{positions_, order_};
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
    grown[b] = grow_branch(cells_[branches_[b].root], sorted, shape.leaf_size);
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
