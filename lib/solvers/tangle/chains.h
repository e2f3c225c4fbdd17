// Linked lists whose pieces lie on any ranks.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "parallel/communicator.h"

namespace weft {

/// Ids are distinct and not negative. A chain ends where `next` is the id of no piece.
struct ChainPiece {
  std::int64_t id, next;
};

struct ChainMember {
  std::int64_t chain;  ///< The id of an open chain's last piece, or the least of a closed one.
  bool is_first;       ///< Of an open chain.
};

/// The chain of each of this rank's pieces. The rounds grow as the logarithm of the longest, and in
/// each a piece sends one record. Collective.
std::vector<ChainMember> find_chains(const Communicator& communicator,
                                     std::span<const ChainPiece> pieces);

}  // namespace weft
