#include "parallel/route.h"

namespace weft {
namespace {

std::vector<std::int64_t> count_by_rank(std::span<const int> destinations, int ranks) {
  if (ranks == 1) return {std::ssize(destinations)};
  std::vector<std::int64_t> counts(ranks);
  for (const int rank : destinations) ++counts[rank];
  return counts;
}

}  // namespace

Route::Route(const Communicator& communicator, std::span<const int> destinations)
    : alone_(communicator.size() == 1),
      router_(communicator, count_by_rank(destinations, communicator.size())) {
  if (alone_) return;
  std::vector<std::size_t> next(router_.send_offsets().begin(), router_.send_offsets().end());
  slots_.resize(destinations.size());
  for (std::size_t i = 0; i < destinations.size(); ++i) slots_[i] = next[destinations[i]]++;
}

}  // namespace weft
