// Filaments from the files of weft and of other codes.
#pragma once

#include <string>

#include "parallel/context.h"
#include "solvers/tangle/domain.h"
#include "solvers/tangle/filaments.h"

namespace weft {

/// Recognises a layout of docs/input-files.md by its content, and gives each rank whole filaments,
/// lower ranks the earlier ones. The domain tells which of them wrap or end on walls. Collective.
Filaments read_filaments(const Context& context, const std::string& path, const Domain& domain);

}  // namespace weft
