#include "grid/interpolate.h"

#include "grid/outreach.h"

namespace weft {

void interpolate(const BlockGrid& grid, const Kernel& kernel, const BlockArrays& arrays,
                 std::span<const Vec3> points, std::span<Vec3> values) {
  require_sound_width(grid, kernel);
  const int threads = grid.context().threads();
  const Outreach outreach(grid, kernel, points);
  const std::span<const std::uint32_t> visitors = outreach.visitors();
  const Buffer<Vec3> guests =
      outreach.route().forward([&](std::size_t i) { return points[visitors[i]]; }, threads);
  Buffer<double> borrowed = outreach.loans().fetch(arrays, threads);

  sample_block(grid, kernel, arrays, points, values, threads);
  Buffer<Vec3> sums;
  for (const Loans::Patch& patch : outreach.loans().borrowed()) {
    sums.resize(patch.users.size());
    sample_block(grid, kernel, patch_arrays(patch, arrays, borrowed.data()),
                 picked(points, patch.users), sums, threads);
    for (std::size_t i = 0; i < sums.size(); ++i) values[patch.users[i]] += sums[i];
  }

  sums.resize(guests.size());
  sample_block(grid, kernel, arrays, guests, sums, threads);
  outreach.route().back<Vec3>(sums,
                              [&](std::size_t i, const Vec3& sum) { values[visitors[i]] += sum; });
}

}  // namespace weft
