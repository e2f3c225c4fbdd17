// How the allowed error is shared among the target cells.
#pragma once

#include "tree/cell_tree.h"

namespace weft {

/// How many times smaller than the rule's errors those of a target cell must be; at least 1.
double strictness(const CellTree& tree, const Cell& cell);

}  // namespace weft
