// Between particles and a grid, with linear weights both ways.
#pragma once

#include <array>
#include <span>

#include "base/geometry.h"
#include "solvers/beam/maps/passage.h"

namespace weft::beam {

/// Point i along an axis is at lower + i / inverse_spacing. A plane has one point along z.
struct GridFrame {
  bool is_plane() const { return points[2] == 1; }

  std::array<int, 3> points;
  Vec3 lower, inverse_spacing;
};

/// These take a block's x, y and t for the position. One beyond the grid counts as at its rim.
/// `charges` is null for unit charges. Any `next` block is fetched into the cache meanwhile.
/// `density` has two numbers for each point: a part of its own charge, and a part of that of the
/// next point along y. So the four corners of a cell's face lie side by side.
void deposit(const GridFrame& frame, const Block& block, const Column* charges, double* density,
             const Block* next = nullptr);

/// Adds `scale` times the field to px, py and, in 3D, pt. The field's two or three components are
/// interleaved, and one more number follows the last.
void add_field(const GridFrame& frame, const double* field, const Vec3& scale, Block& block);

void interpolate(const GridFrame& frame, const double* values, const Block& block, Column& result);

/// Grows the box around the block.
void include(const Block& block, Box& box);

/// The weighted sum of aligned rows, whose length is a multiple of 8.
void combine_rows(std::span<const double> weights, const double* const* rows, int length,
                  double* sum);

}  // namespace weft::beam
