// Integrating again, and finely, the segments that are too near a target for their Gauss points.
#pragma once

#include <span>
#include <vector>

#include "solvers/tangle/curves.h"
#include "solvers/tangle/vortex_sum.h"

namespace weft {

/// The field of a directed length of line at the distance r from it, per circulation over 4 pi.
inline Vec3 element_field(InducedField field, const Vec3& length, const Vec3& r) {
  const double squared = squared_norm(r);
  if (squared == 0) return {0, 0, 0};
  if (field == InducedField::potential) return 1 / std::sqrt(squared) * length;
  return 1 / (squared * std::sqrt(squared)) * cross(length, r);
}

struct NearTargets {
  std::span<const Vec3> points;  ///< In or near the box, and best near this rank's own lines.
  /// Whether they are this rank's nodes, whose local terms already see to their own stencils.
  bool are_nodes;
};

/// For each target, the fine integral less the Gauss sum over all near segments and their images,
/// per circulation over 4 pi. Collective.
std::vector<Vec3> near_segment_corrections(const Curves& curves, const GaussRule& rule,
                                           InducedField field, const NearTargets& targets);

}  // namespace weft
