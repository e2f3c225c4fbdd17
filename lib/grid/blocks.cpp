#include "grid/blocks.h"

#include <algorithm>
#include <cstdint>

namespace weft {

Interval Split::operator[](int part) const {
  const auto start = [&](int p) {
    return static_cast<int>(std::int64_t{total} * std::min(p, parts) / parts);
  };
  return {start(part), start(part + 1) - start(part)};
}

int Split::part_of(int index) const {
  return static_cast<int>((std::int64_t{parts} * (index + 1) - 1) / total);
}

Blocks::Blocks(const Index3& size, int ranks, int most_slabs) : size_(size) {
  const int slabs = std::clamp(most_slabs, 1, size[2]);
  const int y_parts = (ranks + slabs - 1) / slabs;
  parts_ = {1, y_parts, ranks / y_parts};
}

int Blocks::part(int axis, int rank) const {
  if (axis == 0) return 0;
  return axis == 1 ? rank % parts_[1] : rank / parts_[1];
}

}  // namespace weft
