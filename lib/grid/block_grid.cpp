#include "grid/block_grid.h"

#include <cmath>
#include <utility>

namespace weft {
namespace {

std::vector<AxisPlaces> places_of(const std::array<GridAxis, 3>& axes, Staggering staggering) {
  constexpr std::array own{Placement::nodes, Placement::centres, Placement::faces,
                           Placement::lower_faces};
  std::vector<AxisPlaces> places;
  for (const GridAxis& axis : axes) {
    places.emplace_back(axis,
                        staggering == Staggering::none ? Placement::nodes : Placement::centres);
    places.emplace_back(axis, own[static_cast<int>(staggering)]);
  }
  return places;
}

/// Numbers the bricks of a block. Beams of 2 by 2 bricks run along x, to and fro, so that points
/// that follow each other lie close together. The beams go across a strip in y, then along z, and
/// then strip by strip, so that the planes of a strip stay in the cache.
class BrickOrder {
 public:
  /// A brick has 4^3 cells, or more if there would be more bricks than points.
  BrickOrder(const Block& block, std::size_t points) : block_(block) {
    while (count() > std::max(points, 4 * strip_width)) ++shift_;
  }

  std::size_t count() const {
    return (beams(1) + strip_width - 1) / strip_width * beams(2) * strip_width * bricks(0) * 4;
  }

  std::size_t brick_of(const Index3& index) const {
    const auto along = [&](int a) { return brick_at(index[a] - block_[a].first); };
    const std::size_t plane = along(1) / 2 / strip_width * beams(2) + along(2) / 2;
    const std::size_t beam = plane * strip_width + along(1) / 2 % strip_width;
    const std::size_t x = beam % 2 == 0 ? along(0) : bricks(0) - 1 - along(0);
    return (beam * bricks(0) + x) * 4 + along(2) % 2 * 2 + along(1) % 2;
  }

 private:
  static constexpr std::size_t strip_width = 4;

  std::size_t beams(int axis) const { return (bricks(axis) + 1) / 2; }
  std::size_t brick_at(int cell) const { return static_cast<std::size_t>(cell) >> shift_; }
  std::size_t bricks(int axis) const { return brick_at(block_[axis].count - 1) + 1; }

  Block block_;
  unsigned shift_ = 2;
};

}  // namespace

BlockGrid::BlockGrid(Context& context, std::array<GridAxis, 3> axes, Staggering staggering,
                     const Block& block, int stencil)
    : context_(&context),
      axes_(std::move(axes)),
      staggering_(staggering),
      block_(cells_of(block) > 0 ? block : Block{}),
      stencil_(stencil),
      places_(places_of(axes_, staggering)),
      owners_(context, {axes_[0].size, axes_[1].size, axes_[2].size}, periods(), block_) {}

Index3 BlockGrid::periods() const {
  Index3 periods{};
  for (int a = 0; a < 3; ++a) periods[a] = axes_[a].is_periodic ? axes_[a].size : 0;
  return periods;
}

int BlockGrid::axis_outside(const Vec3& point) const {
  for (int a = 0; a < 3; ++a) {
    const GridAxis& axis = axes_[a];
    if (axis.is_periodic) continue;
    const double slack = 2.5e-7 * (axis.length + std::abs(axis.origin));
    if (point[a] < axis.origin - slack || point[a] > axis.origin + axis.length + slack) return a;
  }
  return -1;
}

void BlockGrid::refuse_outside(const Vec3& point, std::string_view name) const {
  const int a = axis_outside(point);
  fail(Status::bad_argument, "{} of {} is {}, outside the grid's walls at {} and {}", "xyz"[a],
       name, point[a], axes_[a].origin, axes_[a].origin + axes_[a].length);
}

Index3 BlockGrid::index_at(const Vec3& point) const {
  return {places(0).index_at(point.x), places(1).index_at(point.y), places(2).index_at(point.z)};
}

int BlockGrid::owner_of(const Vec3& point) const {
  const Index3 index = index_at(point);
  int owner = 0;
  owners_.for_each_owner({{{index[0], 1}, {index[1], 1}, {index[2], 1}}},
                         [&](int rank, const Block& /*part*/) { owner = rank; });
  return owner;
}

Buffer<std::uint32_t> BlockGrid::cache_order(std::span<const Vec3> points) const {
  if (points.empty()) return {};
  const int threads = context_->threads();
  Buffer<Index3> indices(points.size());
  run_each(threads, points.size(), [&](std::size_t i) { indices[i] = index_at(points[i]); });
  Index3 least = indices[0];
  Index3 most = indices[0];
  for (const Index3& index : indices) {
    for (int a = 0; a < 3; ++a) {
      least[a] = std::min(least[a], index[a]);
      most[a] = std::max(most[a], index[a]);
    }
  }
  Block bounds;
  for (int a = 0; a < 3; ++a) bounds[a] = {least[a], most[a] - least[a] + 1};
  const BrickOrder bricks(bounds, points.size());
  const auto brick_of = [&](std::size_t i) { return bricks.brick_of(indices[i]); };
  return sort_into_bins(points.size(), brick_of, bricks.count(), threads).order;
}

}  // namespace weft
