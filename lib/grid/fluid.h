// A fluid on a grid, as what moves in it sees it.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/geometry.h"
#include "grid/block_grid.h"
#include "grid/deposits.h"

namespace weft {

/// A velocity that stands still for as long as this lives, and the forces that come back. The force
/// may share the velocity's arrays, since it is written only by `deliver`. All is collective.
class Fluid {
 public:
  /// The grid and the arrays must outlive it. Without `force` the coupling is one way.
  Fluid(const BlockGrid& grid, const VectorField& velocity, std::optional<VectorField> force = {});

  const BlockGrid& grid() const { return grid_; }
  const BlockArrays& velocity() const { return velocity_; }
  bool takes_force() const { return force_.has_value(); }

  /// The velocity at this rank's points, of which one beyond a wall counts as on it. Fails with
  /// bad_argument if a velocity is not finite.
  std::vector<Vec3> velocity_at(const Kernel& kernel, std::span<const Vec3> points) const;
  void sample(const Kernel& kernel, std::span<const Vec3> points, std::span<Vec3> velocities) const;

  /// Adds forces at points, each over the fluid's density. It does nothing one way. Fails with
  /// diverged if one is not finite.
  void push(const Kernel& kernel, std::span<const Vec3> points, std::span<const Vec3> forces);

  /// Overwrites the force's arrays with all that was pushed, as a force per unit mass.
  void deliver();

 private:
  const BlockGrid& grid_;
  BlockArrays velocity_;
  std::optional<Deposits> force_;
};

}  // namespace weft
