// The SIMD kernel that weighs points between evenly spaced values.
#pragma once

#include <span>

#include "grid/grid_axis.h"

namespace weft {

/// Value `lowest` lies at `start`, and so many `cells` follow it.
struct EvenAxis {
  double start, per_spacing;
  int lowest, cells;
  bool is_periodic;
};

/// Lagrange's weights for the two values on either side of each point's coordinate `axis`, even if
/// a wall comes before one. A point that lies in no cell counts as at the start.
void weigh_even_cubics(const EvenAxis& places, std::span<const Vec3> points, int axis,
                       AxisWeights& stencils);

}  // namespace weft
