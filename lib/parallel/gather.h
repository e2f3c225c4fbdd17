// Collecting what the ranks hold, where they hold different amounts.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "parallel/communicator.h"

namespace weft {

/// Whether the condition holds on some rank. Collective, and half the cost of a sum.
inline bool on_any_rank(const Communicator& communicator, bool condition) {
  return !communicator.all_equal(condition ? communicator.rank() + 1 : 0) || condition;
}

/// The values of all ranks in rank order, on each rank that wants them. Collective.
template <Sendable T>
std::vector<T> gather(const Communicator& communicator, const std::vector<T>& mine,
                      bool wanted = true) {
  struct Offer {
    std::size_t count, wants;
  };
  const std::array<Offer, 1> own{{{mine.size(), wanted}}};
  const std::vector<Offer> offers = communicator.gather_all<Offer>(own);
  std::size_t total = 0;
  for (const Offer& offer : offers) total += offer.count;
  if (total == 0) return {};

  std::vector<T> all(wanted ? total : 0);
  std::vector<Communicator::Message<const std::byte>> sends;
  std::vector<Communicator::Message<std::byte>> receives;
  std::size_t first = 0;
  for (int rank = 0; rank < communicator.size(); first += offers[rank++].count) {
    const auto place = wanted ? std::span(all).subspan(first, offers[rank].count) : std::span<T>();
    if (rank == communicator.rank()) {
      if (wanted) std::ranges::copy(mine, place.begin());
      continue;
    }
    if (offers[rank].wants != 0) sends.push_back({rank, std::as_bytes(std::span(mine))});
    if (wanted) receives.push_back({rank, std::as_writable_bytes(place)});
  }
  communicator.exchange(sends, receives);
  return all;
}

}  // namespace weft
