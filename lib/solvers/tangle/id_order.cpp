#include "solvers/tangle/id_order.h"

#include <numeric>
#include <utility>

namespace weft {

IdOrder line_up(const Network& network, std::span<const SizedId> items) {
  const Communicator& communicator = network.context().communicator();
  const std::int64_t ids_per_rank = network.unused_id() / communicator.size() + 1;
  std::vector<int> sorters;
  for (const SizedId& item : items) sorters.push_back(static_cast<int>(item.id / ids_per_rank));
  const Route route(communicator, sorters);
  const Buffer<SizedId> held = route.forward([&](std::size_t i) { return items[i]; });

  std::vector<std::size_t> order(held.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return held[i].id; });
  std::vector<std::int64_t> starts(held.size());
  std::int64_t end = 0;
  for (const std::size_t i : order) starts[i] = std::exchange(end, end + held[i].size);
  const std::vector<std::int64_t> offsets = communicator.offsets(end);
  for (std::int64_t& start : starts) start += offsets[communicator.rank()];

  IdOrder result{std::vector<std::int64_t>(items.size()), offsets.back()};
  route.back<std::int64_t>(starts, [&](std::size_t i, auto start) { result.starts[i] = start; });
  return result;
}

}  // namespace weft
