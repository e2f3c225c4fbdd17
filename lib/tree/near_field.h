// Summing the near lists, with each pair of leaves that want each other done once for both.
#pragma once

#include "tree/walk.h"

namespace weft {

void add_near_field(const Problem& problem, Precision precision, const MultipoleTree& sources,
                    const NearLists& lists, Columns& results);

}  // namespace weft
