// Counting through items in the order of their ids, which does not depend on who holds them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solvers/tangle/network.h"

namespace weft {

/// An item that goes by the id of one of a network's points, and takes up so many places.
struct SizedId {
  std::int64_t id, size;
};

struct IdOrder {
  std::vector<std::int64_t> starts;  ///< The first place of each of this rank's items.
  std::int64_t total;
};

/// Lines up the items of all ranks by rising id. Each rank sorts one range of ids. Collective.
IdOrder line_up(const Network& network, std::span<const SizedId> items);

}  // namespace weft
