// Each method as a whole: plan from the samples, sum, and check.
#pragma once

#include "tree/problem.h"
#include "tree/settings.h"

namespace weft {

struct Solution {
  Columns results;
  double error_estimate = 0;
};

/// The most points in a leaf with which the method is fastest.
int leaf_size(const SumSettings& settings);

/// Only the direct method can do without targets. If the results overflow, some are not finite.
/// Collective.
Solution solve(const Problem& problem, const SumSettings& settings, bool wants_potential);

}  // namespace weft
