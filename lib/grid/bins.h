// Sorting items by the cell that they lie in.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "base/buffer.h"
#include "base/threads.h"

namespace weft {

/// Bin b holds the items `order[starts[b]]` up to `order[starts[b + 1]]`, in their first order.
struct Bins {
  Buffer<std::uint32_t> starts, order;

  std::span<const std::uint32_t> items(std::size_t first_bin, std::size_t last_bin) const {
    return std::span(order).subspan(starts[first_bin], starts[last_bin] - starts[first_bin]);
  }
};

/// A counting sort. The result does not depend on the number of threads.
Bins sort_into_bins(std::span<const std::uint32_t> keys, std::size_t bins, int threads);

template <class BinOf>
Bins sort_into_bins(std::size_t items, const BinOf& bin_of, std::size_t bins, int threads) {
  Buffer<std::uint32_t> keys(items);
  run_each(threads, items, [&](std::size_t i) { keys[i] = static_cast<std::uint32_t>(bin_of(i)); });
  return sort_into_bins(keys, bins, threads);
}

}  // namespace weft
