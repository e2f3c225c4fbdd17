#include "solvers/beam/particles.h"

#include <algorithm>

#include "base/error.h"
#include "base/memory.h"

namespace weft::beam {

Particles::Particles(std::size_t count) {
  // A track works on a copy, in blocks.
  constexpr double bytes_each =
      sizeof(Phase) + 2 * sizeof(double) + 1.0 * sizeof(Block) / block_size;
  require_memory(bytes_each * static_cast<double>(count), format("a share of {} particles", count));
  for (Buffer<double>& values : coordinates) values.resize(count);
  lost_in.assign(count, 0);
  lost_at.assign(count, 0.0);
}

void Particles::fill(std::size_t index, Block& block) const {
  const std::size_t first = index * block_size;
  const std::size_t last = std::min(size(), first + block_size);
  int count = 0;
  for (std::size_t i = first; i < last; ++i) {
    if (lost_in[i] != 0) continue;
    block.slot[count] = static_cast<std::uint8_t>(i - first);
    block.set(count++, get(i));
  }
  block.count = count;
  block.pad();
}

}  // namespace weft::beam
