// The fast multipole method.
#pragma once

#include "tree/order_rule.h"
#include "tree/problem.h"

namespace weft {

/// One sum, with an order for each interaction from the rule. Collective.
Columns sum_by_multipoles(const Problem& problem, Precision precision, const OrderRule& rule);

}  // namespace weft
