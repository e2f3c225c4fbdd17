#include "grid/block_transfer.h"

#include "grid/footprints.h"

namespace weft {
namespace {

/// Whether the stencils of the points all miss the block, as far as their bounds tell.
bool all_miss(const BlockGrid& grid, const Kernel& kernel, std::span<const Vec3> points,
              const Block& block) {
  for (int a = 0; a < 3; ++a) {
    if (block[a].count == grid.axis(a).size) continue;
    // Most points are in the block, and then the first of them tells.
    const auto misses = [&](std::span<const Vec3> some) {
      return overlap(grid.reach(kernel, some, a), block[a], grid.periods()[a]).count == 0;
    };
    if (misses(points.first(1)) && misses(points)) return true;
  }
  return false;
}

}  // namespace

BlockArrays arrays_of(const BlockGrid& grid, std::span<const Field> fields) {
  BlockArrays arrays;
  for (const Field& field : fields) arrays.push_back({field, grid.block()});
  return arrays;
}

BlockArrays packed_like(const BlockArrays& models, const Block& block, double* values) {
  BlockArrays arrays;
  for (const BlockArray& model : models) {
    arrays.push_back(BlockArray::packed(values, block, model));
    values += cells_of(block);
  }
  return arrays;
}

void require_sound_width(const BlockGrid& grid, const Kernel& kernel) {
  constexpr double most_values = 128.0 * 128 * 128;
  double values = 1;
  for (int a = 0; a < 3; ++a) {
    const int width = grid.places(a).width_of(kernel);
    values *= width;
    if (width <= AxisWeights::most_width && values <= most_values) continue;
    fail(Status::bad_argument,
         "smoothing is {}, which is {:.3g} of the least cells along {}: too wide for this grid. "
         "Give it in the "
         "grid's units, as a few cells",
         kernel.sigma, kernel.sigma / grid.least_spacing(a), "xyz"[a]);
  }
}

void sample_block(const BlockGrid& grid, const Kernel& kernel, const BlockArrays& arrays,
                  std::span<const Vec3> points, std::span<Vec3> sums, int threads) {
  constexpr std::size_t per_task = 1024;
  const std::size_t tasks = (points.size() + per_task - 1) / per_task;
  run_tasks(threads, tasks, [&](std::size_t task, int /*thread*/) {
    const std::size_t end = std::min(points.size(), (task + 1) * per_task);
    std::fill(&sums[task * per_task], sums.data() + end, Vec3{0, 0, 0});
    if (cells_of(arrays[0].block) == 0) return;
    Footprints footprints(grid, kernel, arrays);
    for (std::size_t first = task * per_task; first < end; first += footprints.capacity()) {
      const std::size_t count = std::min(footprints.capacity(), end - first);
      if (all_miss(grid, kernel, points.subspan(first, count), arrays[0].block)) continue;
      footprints.weigh(points.subspan(first, count));
      for (int a = 0; a < std::ssize(arrays); ++a) {
        add_weighted_sums(arrays[a], footprints.of(arrays[a]), sums.subspan(first, count), a);
      }
    }
  });
}

void spread_on_block(const BlockGrid& grid, const Kernel& kernel, const BlockArrays& arrays,
                     std::span<const Vec3> points, std::span<const Vec3> amounts, int threads) {
  const Block& block = arrays[0].block;
  if (cells_of(block) == 0) return;
  // Each thread has a slab to itself, so that every value gets its additions in the points' order.
  int axis = 2;
  for (const int other : {1, 0}) axis = block[other].count > 2 * block[axis].count ? other : axis;
  const Split slabs{block[axis].count, std::min(threads, block[axis].count)};

  const auto spread_on_slab = [&](std::size_t task, int /*thread*/) {
    Block slab = block;
    slab[axis] = slabs[static_cast<int>(task)];
    slab[axis].first += block[axis].first;
    Footprints footprints(grid, kernel, arrays);
    for (std::size_t first = 0; first < points.size(); first += footprints.capacity()) {
      const std::size_t count = std::min(footprints.capacity(), points.size() - first);
      const auto some = points.subspan(first, count);
      if (all_miss(grid, kernel, some, slab)) continue;
      footprints.weigh(some);
      footprints.divide_by_widths(count);
      for (int a = 0; a < std::ssize(arrays); ++a) {
        add_weighted_amounts(arrays[a].part(slab), footprints.of(arrays[a]),
                             amounts.subspan(first, count), a);
      }
    }
  };
  // By reference the task needs no memory, so nothing can fail half way through a host's arrays.
  run_tasks(threads, slabs.parts, std::cref(spread_on_slab));
}

}  // namespace weft
