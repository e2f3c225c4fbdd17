// Induction in open space, and beside single walls.
#pragma once

#include <span>

#include "solvers/tangle/induction.h"
#include "solvers/tangle/vortex_sum.h"

namespace weft {

/// Sums the sources and their mirror images on the tree, or pair by pair. Collective.
void sum_in_open_space(const Context& context, Timers& timers, const InductionSettings& settings,
                       const VortexSum& sum, std::span<Vec3> results);

}  // namespace weft
