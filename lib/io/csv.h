// Tables for spreadsheets and scripts.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "io/array.h"
#include "parallel/communicator.h"

namespace weft {

/// Writes the header line, and then the arrays side by side; they have equally many rows. Each real
/// has the fewest digits that read back as the same double, in any locale. The file replaces an old
/// one only once it is whole. Collective.
void write_csv(const Communicator& communicator, const std::string& path, std::string_view header,
               std::span<const Array> arrays);

}  // namespace weft
