// Choosing among the candidates for reconnection, which may compete for points across ranks.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "parallel/communicator.h"

namespace weft {

/// With a wall, q and q_next are both that wall's link.
struct Swap {
  double saving;
  std::int64_t p, p_next, q, q_next;
  std::array<int, 4> holders;  ///< The ranks of those four points.
};

/// A point's new link to its next or its previous one.
struct NewLink {
  std::int64_t point, link;
  bool is_next;
};

/// Makes the choice of one rank that went through the swaps of all by falling saving, and then by
/// p and q, and took each whose points were still unused. But a swap is known only to the rank that
/// gives it and to the holders of its points. Returns the changes to this rank's. Collective.
std::vector<NewLink> choose_swaps(const Communicator& communicator, std::vector<Swap> swaps);

}  // namespace weft
