// Checks on the numbers that a rank hands in. Each names the rank at fault.
#pragma once

#include <span>
#include <string_view>

#include "base/views.h"
#include "parallel/context.h"

namespace weft {

/// Fails with, say, "mass of body 7 on rank 2 is NaN", for the name "mass" and the item "body".
void require_finite(const Context& context, std::span<const double> values, std::string_view name,
                    std::string_view item);

/// Likewise for the components `prefix`x, `prefix`y and `prefix`z.
void require_finite(const Context& context, InputVectors vectors, std::string_view prefix,
                    std::string_view item);

/// Fails unless the argument `name` is finite and the same on all ranks. Collective.
void require_common(const Communicator& communicator, std::string_view name, double value);

/// Fails on all ranks unless they give the same value, as in "dt is 1 on rank 0 but 2 on rank 3".
/// Collective.
void require_same(const Communicator& communicator, std::string_view name, const KeyValue& value);

}  // namespace weft
