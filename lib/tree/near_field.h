// Summing the near lists, with each pair of leaves that want each other done once for both.
#pragma once

#include "tree/walk.h"

namespace weft {

/// The results with what each target gets from its own leaf, if the targets are the sources.
Columns own_leaf_field(const Problem& problem, Precision precision);

/// Adds the rest of the lists.
void add_near_field(const Problem& problem, const PairLaw& law, const MultipoleTree& sources,
                    const NearLists& lists, Columns& results);

}  // namespace weft
