#include "grid/bins.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "base/error.h"

namespace weft {

Bins sort_into_bins(std::span<const std::uint32_t> keys, std::size_t bins, int threads) {
  constexpr std::size_t most = std::size_t{1} << 31;
  if (keys.size() >= most || bins >= most) {
    fail(Status::unsupported, "a rank holds over 2^31 points or cells; use more ranks");
  }
  // Each part counts into all the bins, so parts pay only while there are enough items.
  const std::size_t parts = std::clamp<std::size_t>(keys.size() / (bins / 2 + 8192), 1, threads);
  const auto for_each_key = [&](std::size_t part, const auto& action) {
    const std::size_t last = keys.size() * (part + 1) / parts;
    for (std::size_t i = keys.size() * part / parts; i < last; ++i) action(i, keys[i]);
  };

  std::vector<Buffer<std::uint32_t>> next(parts);
  run_tasks(threads, parts, [&](std::size_t part, int /*thread*/) {
    next[part].assign(bins, 0);
    for_each_key(part, [&](std::size_t /*i*/, std::uint32_t key) { ++next[part][key]; });
  });

  Bins sorted{Buffer<std::uint32_t>(bins + 1), Buffer<std::uint32_t>(keys.size())};
  std::uint32_t total = 0;
  for (std::size_t bin = 0; bin < bins; ++bin) {
    sorted.starts[bin] = total;
    for (Buffer<std::uint32_t>& counts : next) {
      const std::uint32_t count = std::exchange(counts[bin], total);
      total += count;
    }
  }
  sorted.starts[bins] = total;

  run_tasks(threads, parts, [&](std::size_t part, int /*thread*/) {
    for_each_key(part, [&](std::size_t i, std::uint32_t key) {
      sorted.order[next[part][key]++] = static_cast<std::uint32_t>(i);
    });
  });
  return sorted;
}

}  // namespace weft
