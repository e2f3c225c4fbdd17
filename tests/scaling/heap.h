// The memory that a rank holds through operator new. Unlike the resident size, it leaves out the
// buffers that MPI keeps for each partner.
#pragma once

#include <cstdint>

namespace weft::scaling {

/// The most bytes that were held at once since the last call.
std::int64_t take_heap_peak();

}  // namespace weft::scaling
