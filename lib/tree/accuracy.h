// From the user's tolerance to a sum that meets it: plan from the samples, sum, check, and if need
// be sum again with a stricter plan.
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

/// These need at least one target. If the results overflow, some are not finite. Collective.
Solution solve_by_multipoles(const Problem& problem, const SumSettings& settings,
                             bool wants_potential);
Solution solve_by_barnes_hut(const Problem& problem, double theta);

}  // namespace weft
