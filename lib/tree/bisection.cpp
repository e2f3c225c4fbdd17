#include "tree/bisection.h"

#include <cmath>
#include <utility>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tree/bisection.cpp"
#include <hwy/foreach_target.h>

#include "base/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {
namespace {

/// Calls `visit(x, y, z)` for vectors that hold each of the cell's points at least once, and no
/// other. Another thread may be moving those.
template <class Visit>
HWY_INLINE void for_each_vector(const Cell& cell, const Columns& positions, const Visit& visit) {
  const Tag<double> tag;
  const double* x = positions[0] + cell.first;
  const double* y = positions[1] + cell.first;
  const double* z = positions[2] + cell.first;
  if (cell.count < lanes<double>) {
    for (int i = 0; i < cell.count; ++i) {
      visit(hn::Set(tag, x[i]), hn::Set(tag, y[i]), hn::Set(tag, z[i]));
    }
    return;
  }
  const int last = cell.count - lanes<double>;
  for (int i = 0; i < last; i += lanes<double>) {
    visit(hn::LoadU(tag, x + i), hn::LoadU(tag, y + i), hn::LoadU(tag, z + i));
  }
  visit(hn::LoadU(tag, x + last), hn::LoadU(tag, y + last), hn::LoadU(tag, z + last));
}

HWY_INLINE int count_below(const double* values, int count, double cut) {
  int below = 0;
  int i = 0;
  for (; i + lanes<double> <= count; i += lanes<double>) {
    const auto is_below = hn::LoadU(Tag<double>(), values + i) < splat<double>(cut);
    below += static_cast<int>(hn::CountTrue(Tag<double>(), is_below));
  }
  for (; i < count; ++i) below += static_cast<int>(values[i] < cut);
  return below;
}

}  // namespace

void measure_cell(Cell& cell, const Columns& positions) {
  using V = Vector<double>;
  const Tag<double> tag;
  const V infinity = splat<double>(Box::infinity);
  std::array<V, 3> lower{infinity, infinity, infinity};
  std::array<V, 3> upper{hn::Neg(infinity), hn::Neg(infinity), hn::Neg(infinity)};
  for_each_vector(cell, positions, [&](V x, V y, V z) HWY_ATTR {
    lower = {hn::Min(lower[0], x), hn::Min(lower[1], y), hn::Min(lower[2], z)};
    upper = {hn::Max(upper[0], x), hn::Max(upper[1], y), hn::Max(upper[2], z)};
  });
  const auto least = [&](V v) HWY_ATTR { return hn::GetLane(hn::MinOfLanes(tag, v)); };
  const auto most = [&](V v) HWY_ATTR { return hn::GetLane(hn::MaxOfLanes(tag, v)); };
  cell.box = {{least(lower[0]), least(lower[1]), least(lower[2])},
              {most(upper[0]), most(upper[1]), most(upper[2])}};

  const Vec3 centre = cell.box.centre();
  V farthest = hn::Zero(tag);
  for_each_vector(cell, positions, [&](V x, V y, V z) HWY_ATTR {
    x -= hn::Set(tag, centre.x);
    y -= hn::Set(tag, centre.y);
    z -= hn::Set(tag, centre.z);
    farthest = hn::Max(farthest, hn::MulAdd(x, x, hn::MulAdd(y, y, z * z)));
  });
  cell.centre = centre;
  cell.radius = std::sqrt(most(farthest));
}

/// It lists the misplaced points before it swaps them, which needs no branch that random points
/// would mispredict.
int bisect_cell(const Cell& cell, Columns& positions, std::span<int> order) {
  const int axis = cell.box.longest_axis();
  const double middle = cell.centre[axis];
  const double cut = middle > cell.box.lower[axis] ? middle : cell.box.upper[axis];
  const double* along = positions[axis];
  const int below = count_below(along + cell.first, cell.count, cut);

  constexpr int batch = 256;
  std::array<int, batch> too_high;
  std::array<int, batch> too_low;
  const std::array<double*, 3> columns{positions[0], positions[1], positions[2]};
  const int border = cell.first + below;
  for (int front = cell.first, back = border; front < border;) {
    int count = 0;
    for (const int end = std::min(border, front + batch); front < end; ++front) {
      too_high[count] = front;
      count += static_cast<int>(along[front] >= cut);
    }
    for (int k = 0; k < count; ++back) {
      too_low[k] = back;
      k += static_cast<int>(along[back] < cut);
    }
    for (int k = 0; k < count; ++k) {
      const int high = too_high[k];
      const int low = too_low[k];
      for (double* column : columns) std::swap(column[high], column[low]);
      std::swap(order[high], order[low]);
    }
  }
  return below;
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(measure_cell);
HWY_EXPORT(bisect_cell);

void measure(Cell& cell, const Columns& positions) {
  HWY_DYNAMIC_DISPATCH(measure_cell)(cell, positions);
}

int bisect(const Cell& cell, Columns& positions, std::span<int> order) {
  return HWY_DYNAMIC_DISPATCH(bisect_cell)(cell, positions, order);
}

}  // namespace weft
#endif
