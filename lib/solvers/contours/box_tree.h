// The adaptive hierarchy of boxes over points of the plane.
#pragma once

#include <span>
#include <vector>

#include "base/threads.h"
#include "solvers/contours/polygons.h"
#include "tree/cell_tree.h"

namespace weft::plane {

/// A circle that covers the contents of a box. Its series are scaled by the radius, which is
/// therefore never 0.
struct Disc {
  static constexpr double least_radius = 1e-100;

  Point centre;
  double radius;
};

/// Whether two boxes may meet through their series. The distance from each centre to the other box
/// is then over `gain` radii, so every term gains that factor whatever their sizes.
inline bool are_apart(const Disc& a, const Disc& b, double gain) {
  const Point gap = a.centre - b.centre;
  const double reach = a.radius + b.radius + (gain - 1) * std::max(a.radius, b.radius);
  return reach * reach < dot(gap, gap);
}

/// Which points each box holds. A box is split until it holds few, whatever its depth. Neither the
/// boxes nor the subtrees depend on the number of threads.
class BoxTree {
 public:
  BoxTree(std::span<const Point> points, int leaf_size, int threads);

  /// The root is box 0.
  std::size_t size() const { return boxes_.size(); }
  const CellLinks& operator[](int box) const { return boxes_[box]; }

  /// The index that each point had before it was sorted.
  std::span<const int> order() const { return order_; }

  /// The roots of the pieces that threads and ranks take.
  std::span<const int> subtrees() const { return subtrees_; }

  /// Calls `visit(box)` for every box, children first.
  template <class Visit>
  void upwards(int threads, const Visit& visit) const {
    run_tasks(threads, subtrees_.size(),
              [&](std::size_t s, int /*thread*/) { climb(subtrees_[s], visit); });
    for (const int box : top_) visit(box);
  }

 private:
  template <class Visit>
  void climb(int box, const Visit& visit) const {
    if (!boxes_[box].is_leaf()) {
      climb(boxes_[box].children, visit);
      climb(boxes_[box].children + 1, visit);
    }
    visit(box);
  }

  std::vector<CellLinks> boxes_;
  std::vector<int> order_;
  std::vector<int> subtrees_;
  std::vector<int> top_;  ///< The boxes above the subtrees, children first.
};

/// The extent of each box, which can be fitted afresh when its contents have moved.
class Extents {
 public:
  explicit Extents(const BoxTree& tree) : rectangles_(tree.size()), discs_(tree.size()) {}

  const Disc& operator[](int box) const { return discs_[box]; }

  /// `for_each_point(cover)` calls `cover(point)` for all that the box holds.
  template <class ForEachPoint>
  void fit_leaf(int box, const ForEachPoint& for_each_point) {
    Rectangle bounds;
    for_each_point([&](Point point) { bounds.include(point); });
    const Point centre = bounds.centre();
    double square = 0;
    for_each_point([&](Point z) { square = std::max(square, dot(z - centre, z - centre)); });
    rectangles_[box] = bounds;
    discs_[box] = {centre, std::max(std::sqrt(square), Disc::least_radius)};
  }

  /// Once the two children are fitted.
  void fit_parent(int box, int children);

 private:
  std::vector<Rectangle> rectangles_;
  std::vector<Disc> discs_;
};

/// Points in the order of their own tree, with the boxes fitted to them.
struct SortedPoints {
  SortedPoints(std::span<const Point> unsorted, int leaf_size, int threads);

  BoxTree tree;
  Extents extents;
  std::vector<Point> points;
};

}  // namespace weft::plane
