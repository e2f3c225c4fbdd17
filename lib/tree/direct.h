// Summing every pair.
#pragma once

#include "tree/problem.h"

namespace weft {

/// Exact to rounding. The sources pass from rank to rank, so none holds more than two shares.
/// Collective.
Columns sum_directly(const Problem& problem);

}  // namespace weft
