// One period of a finite domain together with its mirror images.
#pragma once

#include <span>
#include <vector>

#include "base/buffer.h"
#include "grid/vector_grid.h"
#include "parallel/context.h"
#include "solvers/tangle/domain.h"

namespace weft {

/// An axis with two walls reaches from the image of the upper wall to the upper wall itself, so
/// points in the fluid keep their coordinates to the last bit.
class PeriodicCell {
 public:
  /// Refuses a box so thin or long that a point's images could not be held.
  explicit PeriodicCell(const Domain& domain);

  const Box& box() const { return box_; }
  const Vec3& periods() const { return lattice_.periods(); }
  double volume() const { return lattice_.volume(); }
  /// How many copies of the fluid it holds.
  std::size_t copies() const { return mirrors_.size(); }

  /// Roughly how much of each period the points in this box fill, with their mirror images.
  Vec3 extent(const Box& points) const;

  Buffer<Vec3> fold(std::span<const Vec3> points, int threads) const;

  /// The sources and their mirror images within the cell, with the strengths over `unit`.
  Buffer<PointVector> vortices(std::span<const Vec3> sources, std::span<const Vec3> strengths,
                               double unit, int threads) const;

 private:
  Domain lattice_;
  Box box_;
  std::vector<Mirror> mirrors_;
};

/// The largest component of this rank's strengths. As their unit, it keeps floats in range.
double largest_component(std::span<const Vec3> strengths);

}  // namespace weft
