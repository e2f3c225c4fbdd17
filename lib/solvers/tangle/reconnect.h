// Reconnection of lines with each other and with walls.
#pragma once

#include <cstdint>

#include "solvers/tangle/network.h"

namespace weft {

/// Segments p -> p+ and q -> q+ that share no point become p -> q+ and q -> p+, if their chords
/// pass within 0.7 resolutions and the swap shortens them. Between a segment and its image in a
/// wall, the same rule cuts the line, and p and p+ become attached ends at their feet. The swaps
/// that save the most length come first, and no point serves twice, whichever ranks hold them.
/// Returns how many there were on all ranks. Collective.
std::int64_t reconnect(Network& network, double resolution);

}  // namespace weft
