// The SIMD kernels that interpolate from a block of a host's array, and spread onto it.
#pragma once

#include <array>
#include <span>

#include "grid/block_array.h"
#include "grid/grid_axis.h"

namespace weft {

/// The stencils of a few points. Only their parts within an array's block count.
struct PointStencils {
  std::array<const AxisWeights*, 3> axes;
  Index3 periods;  ///< The size of each periodic axis, and else 0.
};

/// Adds the weighted sum of each point's values to `sums[point][slot]`.
void add_weighted_sums(const BlockArray& array, const PointStencils& stencils, std::span<Vec3> sums,
                       int slot);

/// Sets `sums[point][slot]` to that sum, or to NaN unless the block holds all 4^3 values. The array
/// is a packed one of under 2^31 values, whose block may lie in any period.
void find_whole_sums(const BlockArray& array, const PointStencils& stencils, std::span<Vec3> sums,
                     int slot);

/// Adds `amounts[point][slot]`, times the weights, to each point's values.
void add_weighted_amounts(const BlockArray& array, const PointStencils& stencils,
                          std::span<const Vec3> amounts, int slot);

}  // namespace weft
