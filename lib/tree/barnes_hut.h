// The method of Barnes and Hut.
#pragma once

#include "tree/problem.h"

namespace weft {

/// A cell stands in for its bodies when its longest side is below `theta` times its distance from a
/// leaf of targets that lies outside it. Collective.
Columns sum_by_barnes_hut(const Problem& problem, Precision precision, double theta);

}  // namespace weft
