// Summing every pair.
#pragma once

#include "tree/problem.h"

namespace weft {

/// The sources pass from rank to rank, so none holds more than two shares.
/// Collective.
Columns sum_directly(const Problem& problem, Precision precision);

}  // namespace weft
