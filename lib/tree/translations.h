// Moving series from one centre to another: rotate the offset onto z, shift, and rotate back. Each
// SIMD lane does another translation. Between a child and its parent, Taylor series move too.
#pragma once

#include <span>

#include "tree/cell_tree.h"
#include "tree/series.h"

namespace weft {

/// A source cell as a target cell sees it.
struct FarSource {
  const void* multipoles;
  Vec3 offset;  ///< The target's centre less the source's.
  double radius;
  int order;         ///< The degree at which both series may be cut.
  int double_order;  ///< In mixed precision, the terms beyond it may be floats.
};

/// Adds the sources' fields to the local series of a cell. They come by falling order.
void add_far_sources(const SeriesFormat& format, std::span<const FarSource> sources,
                     double target_radius, void* locals);

/// Adds the multipoles of each cell in the range to its parent's, deepest first.
void add_to_parents(std::span<const Cell> cells, CellTree::Range range, SeriesRows& multipoles);

/// Adds to the local series of each cell in the range that of its parent, deepest last.
void add_from_parents(std::span<const Cell> cells, CellTree::Range range, SeriesRows& locals);

}  // namespace weft
