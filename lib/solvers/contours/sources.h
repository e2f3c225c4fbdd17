// The elements in their boxes, with the outer series of each box.
#pragma once

#include <span>
#include <vector>

#include "base/buffer.h"
#include "solvers/contours/near_field.h"
#include "solvers/contours/series.h"

namespace weft::plane {

/// The most elements or targets in a box that is not split.
inline constexpr int leaf_size = 32;

/// Whole elements are sorted by their midpoints, and a box covers both ends of all that it holds.
/// So a long element only widens its box, and the boxes stay valid however the nodes move.
class Sources {
 public:
  Sources(const Polygons& polygons, int most_in_leaf, int threads);

  /// Puts the nodes at these positions, and expands each box to so many terms, which may be none.
  /// Nothing below is valid before this.
  void place(std::span<const Point> nodes, int terms, int threads);

  const BoxTree& tree() const { return tree_; }
  const Extents& extents() const { return extents_; }
  int terms() const { return terms_; }

  /// The first node of each element, in the tree's order.
  std::span<const Point> starts() const { return starts_; }

  /// In the tree's order.
  NearElements elements() const { return {elements_, float_elements_, units_}; }

  /// What goes with the number of terms.
  NearError near_error() const;

  ConstSeries outer(int box) const { return {extents_[box], &outers_[offset(box)]}; }

 private:
  std::size_t offset(int box) const { return std::size_t{doubles_per_term} * terms_ * box; }
  void place_leaf(int box, std::span<const Point> nodes);
  void expand(int box);

  std::span<const double> strengths_;
  std::vector<int> ends_, owners_;
  BoxTree tree_;
  Extents extents_;
  int terms_ = 0;
  Buffer<Point> starts_;
  Buffer<Element> elements_;
  FloatUnits units_;
  Buffer<FloatUnits::Row> float_elements_;
  Buffer<double> outers_;
};

}  // namespace weft::plane
