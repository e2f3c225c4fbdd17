// Which file a path asks weft_write for.
#pragma once

#include <cstdint>
#include <string>

namespace weft {

enum class OutputFormat : std::uint8_t { vtkhdf, csv };

/// Goes by the extension, in either case, and refuses any other.
OutputFormat output_format(const std::string& path);

}  // namespace weft
