// The method of Barnes and Hut.
#pragma once

#include "tree/problem.h"

namespace weft {

/// Completes the results of `own_leaf_field`. A cell stands in for its bodies when its longest side
/// is below `theta` times its distance from a leaf of targets that lies outside it. Collective.
void add_by_barnes_hut(const Problem& problem, Precision precision, double theta, Columns& results);

}  // namespace weft
