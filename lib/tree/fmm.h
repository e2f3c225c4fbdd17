// The fast multipole method.
#pragma once

#include "tree/order_rule.h"
#include "tree/problem.h"

namespace weft {

/// Completes the results of `own_leaf_field`, with an order for each interaction from the rule.
/// Collective.
void add_other_leaves(const Problem& problem, const PairLaw& pairs, const OrderRule& rule,
                      Columns& results);

}  // namespace weft
