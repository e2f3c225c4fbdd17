// The binary tree of one rank's points.
#pragma once

#include <span>
#include <vector>

#include "base/buffer.h"
#include "base/geometry.h"
#include "tree/bodies.h"

namespace weft {

/// Where a cell's contents are.
struct CellLinks {
  int first = 0;     ///< Its first body; negative if it came from another rank without bodies.
  int count = 0;     ///< The bodies below it.
  int children = 0;  ///< The first of its two adjacent children; 0 if it has none.

  bool is_leaf() const { return children == 0; }
  /// Only its summary is known, so it can be neither opened nor summed directly.
  bool is_sealed() const { return children == 0 && first < 0; }
};

/// Cells count in `int`. Fails if one rank has come to hold more bodies than that allows.
void require_countable(std::size_t bodies);

struct Cell : CellLinks {
  int parent = 0;
  Box box{};          ///< The tight bounds of its points.
  Vec3 centre{};      ///< Of the box.
  double radius = 0;  ///< To the farthest point.
};

/// Halves each tight box along its longest side, until a cell has few points or no extent. So
/// coincident points always share a leaf.
///
/// The cells are a small top, and below it branches that threads can work on apart. The top and
/// each branch lie in breadth-first order, and none of that depends on the number of threads.
class CellTree {
 public:
  /// The cells [first, last), of which none has its parent after it.
  struct Range {
    int first, last;
  };

  struct Branch {
    int root;  ///< A cell of the top.
    Range descendants;
  };

  struct Shape {
    double scale;   ///< Multiplies the positions. A power of two, so that it rounds nothing.
    int leaf_size;  ///< The most points in a leaf that has an extent.

    bool operator==(const Shape&) const = default;
  };

  CellTree(std::span<const Vec3> points, Shape shape, int threads);

  const Shape& shape() const { return shape_; }

  /// The root is first. Without points there are no cells.
  std::span<const Cell> cells() const { return cells_; }
  /// The top without the root.
  Range top() const { return top_; }
  /// The top level by level, from the root.
  std::span<const Range> top_levels() const { return top_levels_; }
  /// In the order of their points.
  std::span<const Branch> branches() const { return branches_; }

  /// The scaled points in the tree's order, and the index that each had before.
  const Columns& positions() const { return positions_; }
  std::span<const int> order() const { return order_; }

  /// Calls `visit(index)` for the root of a branch and its descendants, parents first.
  template <class Visit>
  static void for_each_cell(const Branch& branch, const Visit& visit) {
    visit(branch.root);
    for (int cell = branch.descendants.first; cell < branch.descendants.last; ++cell) visit(cell);
  }

  /// Calls `visit(cell, index)` for each leaf of a branch.
  template <class Visit>
  void for_each_leaf(const Branch& branch, const Visit& visit) const {
    for_each_cell(branch, [&](int index) {
      if (cells_[index].is_leaf()) visit(cells_[index], index);
    });
  }

  /// The leaf that holds the point at this place in the tree's order.
  const Cell& leaf_of(int place) const;

 private:
  Shape shape_;
  std::vector<Cell> cells_;
  Range top_{0, 0};
  std::vector<Range> top_levels_;
  std::vector<Branch> branches_;
  Columns positions_;
  Buffer<int> order_;
};

}  // namespace weft
