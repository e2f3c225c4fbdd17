// The walk of a subtree of targets against all the sources.
#pragma once

#include <cstdint>
#include <span>

#include "solvers/contours/sources.h"

namespace weft::plane {

struct Targets {
  const BoxTree& tree;
  const Extents& extents;
  std::span<const Point> points;  ///< In the tree's order.
};

/// Adds the velocity at the targets below `root`, each in a fixed order, and returns a count of the
/// work. Sources without series are summed directly. The velocities are in the tree's order.
std::int64_t add_velocities(const Sources& sources, const Targets& targets, int root,
                            std::span<Point> velocities);

/// Adds the velocity of every element, far more exactly than the sources' series give it.
void add_directly(const Sources& sources, std::span<const Point> targets,
                  std::span<Point> velocities);

}  // namespace weft::plane
