// The weights that tie some points to the values of a grid's arrays.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "grid/block_sums.h"
#include "grid/block_transfer.h"

namespace weft {

/// The stencils of a few points at a time, for the components of some arrays.
class Footprints {
 public:
  Footprints(const BlockGrid& grid, const Kernel& kernel, const BlockArrays& arrays)
      : grid_(grid), kernel_(kernel) {
    for (int a = 0; a < 3; ++a) {
      for (const BlockArray& array : arrays) {
        const int component = array.field.component;
        places_[slot(a, component)] = &grid.places(a, component);
      }
      const int fitting = AxisWeights::most_weights / grid.places(a).width_of(kernel);
      capacity_ = std::min<std::size_t>(capacity_, fitting);
    }
  }

  std::size_t capacity() const { return capacity_; }

  void weigh(std::span<const Vec3> points) {
    for (int s = 0; s < slots; ++s) {
      if (places_[s] != nullptr) places_[s]->weigh(kernel_, points, s / 2, weights_[s]);
    }
  }

  void divide_by_widths(std::size_t points) {
    for (int s = 0; s < slots; ++s) {
      if (places_[s] != nullptr) places_[s]->divide_by_widths(points, weights_[s]);
    }
  }

  PointStencils of(const BlockArray& array) const {
    PointStencils stencils{{}, grid_.periods()};
    for (int a = 0; a < 3; ++a) stencils.axes[a] = &weights_[slot(a, array.field.component)];
    return stencils;
  }

 private:
  static constexpr int slots = 6;

  int slot(int axis, int component) const {
    return 2 * axis + (grid_.is_on_faces(axis, component) ? 1 : 0);
  }

  const BlockGrid& grid_;
  const Kernel& kernel_;
  std::size_t capacity_ = AxisWeights::most_points;
  std::array<const AxisPlaces*, slots> places_{};
  std::array<AxisWeights, slots> weights_;
};

}  // namespace weft
