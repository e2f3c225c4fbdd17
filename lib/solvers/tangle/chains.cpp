#include "solvers/tangle/chains.h"

#include "parallel/directory.h"
#include "parallel/gather.h"

namespace weft {
namespace {

/// Where each piece's next one is, with a negative rank if there is none.
Places find_next(const Communicator& communicator, std::span<const ChainPiece> pieces) {
  std::vector<Id> ids, links;
  for (const auto& [id, next] : pieces) {
    ids.push_back(id);
    if (next >= 0) links.push_back(next);
  }
  const Places found = Directory(communicator, ids).locate(links);
  Places places{std::vector(pieces.size(), -1), std::vector<std::size_t>(pieces.size())};
  for (std::size_t i = 0, link = 0; i < pieces.size(); ++i) {
    if (pieces[i].next < 0) continue;
    places.ranks[i] = found.ranks[link];
    places.indices[i] = found.indices[link++];
  }
  return places;
}

}  // namespace

// Pointer jumping. Each piece knows the least id in a stretch that starts at it, and the piece
// beyond, whose stretch it appends. Two stretches with the same least id have gone round a loop.
std::vector<ChainMember> find_chains(const Communicator& communicator,
                                     std::span<const ChainPiece> pieces) {
  std::vector<ChainMember> members;
  if (!on_any_rank(communicator, !pieces.empty())) return members;
  for (const ChainPiece& piece : pieces) members.push_back({piece.id, true});

  struct Stretch {
    std::int64_t chain;
    int rank;
    Index index;
  };
  Places beyond = find_next(communicator, pieces);
  const auto stretch_of = [&](std::size_t i) {
    return Stretch{members[i].chain, beyond.ranks[i], static_cast<Index>(beyond.indices[i])};
  };
  const auto append = [&](std::size_t i, const Stretch& next) {
    std::int64_t& chain = members[i].chain;
    beyond.ranks[i] = next.chain == chain ? -1 : next.rank;
    beyond.indices[i] = next.index;
    chain = next.rank < 0 ? next.chain : std::min(chain, next.chain);
  };
  const auto is_rank = [](int rank) { return rank >= 0; };
  while (on_any_rank(communicator, std::ranges::any_of(beyond.ranks, is_rank))) {
    const Halo halo(communicator, beyond.ranks, beyond.indices);
    for (const std::size_t i : halo.wanted()) members[i].is_first = false;
    halo.update(stretch_of, append);
  }
  return members;
}

}  // namespace weft
