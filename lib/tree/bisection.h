// The passes over a cell's points that build a tree.
#pragma once

#include <span>

#include "tree/cell_tree.h"

namespace weft {

/// Sets the box, centre and radius of a cell that has points.
void measure(Cell& cell, const Columns& positions);

/// Moves the cell's points that lie below the middle of its longest side to the front, along with
/// their entries of `order`, and returns their count. Neither side is empty if it has an extent.
int bisect(const Cell& cell, Columns& positions, std::span<int> order);

}  // namespace weft
