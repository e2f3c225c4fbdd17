// Integrating again, and finely, the segments that are too near a target for their Gauss points.
#pragma once

#include <span>

#include "solvers/tangle/curves.h"
#include "solvers/tangle/vortex_sum.h"

namespace weft {

struct NearTargets {
  std::span<const Vec3> points;  ///< In or near the box, and best near this rank's own lines.
  /// Whether they are this rank's nodes, whose local terms already see to their own stencils.
  bool are_nodes;
};

/// Adds to each target's sum the fine integral less the Gauss sum over all near segments and their
/// images, times `scale`, which is the circulation over 4 pi. Collective.
void add_near_segments(const Curves& curves, const GaussRule& rule, InducedField field,
                       const NearTargets& targets, double scale, std::span<Vec3> sums);

}  // namespace weft
