// Finding the points within a short distance.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/buffer.h"
#include "base/geometry.h"

namespace weft {

/// Points sorted into cells. The cells share a table of about as many rows as there are
/// points, so empty space costs nothing.
class CellList {
 public:
  struct Entry {
    Vec3 point;
    std::uint32_t index;
    std::uint32_t lap;  ///< Tells apart the cells that share a row of the table.
  };

  /// Searches of any radius work, and those of about `radius` are fastest.
  CellList(std::span<const Vec3> points, double radius);

  const Box& box() const { return box_; }

  /// The points nearer than `radius` to a box, and some more unless the box is a point. They lie in
  /// `scratch`.
  std::span<const Entry> find(const Box& core, double radius, Buffer<Entry>& scratch) const;

 private:
  std::array<std::uint64_t, 3> cell_of(const Vec3& point) const;
  std::uint64_t number(std::uint64_t x, std::uint64_t y, std::uint64_t z) const {
    return x + counts_[0] * (y + counts_[1] * z);
  }

  Box box_;
  Vec3 cells_per_length_{0, 0, 0};
  std::array<std::uint64_t, 3> counts_{1, 1, 1};
  int table_bits_ = 0;
  std::vector<std::uint32_t> starts_;
  Buffer<Entry> entries_;
};

}  // namespace weft
