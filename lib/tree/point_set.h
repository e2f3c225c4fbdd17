// Points on the ranks that work on them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "base/buffer.h"
#include "base/views.h"
#include "parallel/context.h"
#include "parallel/route.h"
#include "tree/cell_tree.h"

namespace weft {

/// The sources or the targets of any number of sums. A rank *gives* points, and *holds* those that
/// arrive. The context must outlive the set.
class PointSet {
 public:
  /// Sends point i, which is finite, to rank `owners[i]`. Collective.
  PointSet(const Context& context, InputVectors points, std::span<const int> owners);
  /// Leaves the points where they are, for a solver that has shared them out itself. Collective.
  PointSet(const Context& context, InputVectors points);

  std::size_t given() const { return route_.sent(); }
  std::int64_t total() const { return total_; }
  const Route& route() const { return route_; }
  std::span<const Vec3> held() const { return held_; }

  /// Around the points of all ranks.
  const Box& bounds() const { return bounds_; }

  /// The tree of the held points, which is kept until another shape is asked for.
  const CellTree& tree(CellTree::Shape shape, int threads);

 private:
  Route route_;
  Buffer<Vec3> held_;
  std::int64_t total_;
  Box bounds_;
  std::optional<CellTree> tree_;
};

}  // namespace weft
