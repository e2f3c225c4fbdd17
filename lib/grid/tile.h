// A small copy of a grid's values, from which crowded points interpolate without other ranks.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "base/buffer.h"
#include "grid/block_transfer.h"

namespace weft {

/// What a rank's tiles hold of other ranks' blocks.
class TileRims {
 public:
  /// Each `per_tile` points that follow each other have a tile. Collective.
  TileRims(const BlockGrid& grid, const BlockArrays& arrays, std::span<const Vec3> points,
           std::size_t per_tile);

  /// None if the tile lies in this rank's block, or has too few points for borrowing to pay.
  std::span<const BlockArrays> of(std::size_t tile) const {
    return patches_.empty() ? std::span<const BlockArrays>() : patches_[tile];
  }

 private:
  Buffer<double> values_;
  std::vector<std::vector<BlockArrays>> patches_;
};

/// In a host's arrays the rows of a stencil often compete for the same places in the cache, and the
/// ends of a period cut them. In a tile they do neither. It serves one thread.
class Tile {
 public:
  /// Copies the values around most of these points, if they are close enough together for that to
  /// pay: this rank's, and the `rim` that was borrowed for them. The grid and the three arrays must
  /// stay as they are until the last `sample`.
  void cover(const BlockGrid& grid, const BlockArrays& arrays, std::span<const Vec3> points,
             std::span<const BlockArrays> rim = {});

  /// Interpolates at any points. Returns those that still need another rank or meet a value that
  /// is not finite, and gives them 0.
  std::span<const std::size_t> sample(std::span<const Vec3> points, std::span<Vec3> values);

 private:
  void copy(const BlockArray& source, const BlockArray& target);
  void sample_copies(std::span<const Vec3> points, std::span<Vec3> values) const;

  const BlockGrid* grid_ = nullptr;
  const BlockArrays* arrays_ = nullptr;
  Buffer<double> values_;
  BlockArrays copies_;  ///< None if it does not pay. Their block may pass the ends of a period.
  std::vector<std::ptrdiff_t> rows_, planes_;  ///< Their offsets in the array that is being copied.
  std::vector<std::size_t> missed_;  ///< The points that only the rank's own arrays can serve.
  std::vector<std::size_t> failed_;
  Buffer<Vec3> missed_points_, missed_values_;
};

}  // namespace weft
