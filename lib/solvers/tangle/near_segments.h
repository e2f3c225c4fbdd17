// Integrating again, and finely, the segments that are too near a target for their Gauss points.
#pragma once

#include <span>
#include <vector>

#include "solvers/tangle/curves.h"
#include "solvers/tangle/vortex_sum.h"

namespace weft {

/// The field of a directed length of line at the distance r from it, per circulation over 4 pi.
/// It is 0 at r = 0, and has no branch, so that loops over it are vectorised.
template <InducedField field>
Vec3 element_field(const Vec3& length, const Vec3& r) {
  const double squared = squared_norm(r) + 1e-200;
  const double inverse_cube = 1 / (squared * std::sqrt(squared));
  if constexpr (field == InducedField::potential) return squared_norm(r) * inverse_cube * length;
  return inverse_cube * cross(length, r);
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
