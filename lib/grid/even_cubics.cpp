#include "grid/even_cubics.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "grid/even_cubics.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void weigh_cubics(const EvenAxis places, std::span<const Vec3> points, int axis,
                  AxisWeights& stencils) {
  const hn::CappedTag<double, 8> tag;
  const hn::Rebind<std::int32_t, decltype(tag)> whole;
  const auto all = [&](double value) HWY_ATTR { return hn::Set(tag, value); };
  const auto member = Vec3::member(axis);

  alignas(64) std::array<double, AxisWeights::most_points> offsets;
  std::size_t count = 0;
  for (const Vec3& point : points) {
    offsets[count++] = (point.*member - places.start) * places.per_spacing;
  }
  while (count % hn::Lanes(tag) != 0) offsets[count++] = 0;

  const auto period = all(places.cells);
  for (std::size_t i = 0; i < count; i += hn::Lanes(tag)) {
    auto cells = hn::Load(tag, &offsets[i]);
    if (places.is_periodic) cells = cells - period * hn::Floor(cells / period);
    cells = hn::IfThenElseZero(hn::And(cells >= all(0), cells < period), cells);
    const auto below = hn::Floor(cells);
    const auto t = cells - below;
    const auto inner = t * (t - all(1)) * all(1.0 / 6);
    const auto outer = (t + all(1)) * (t - all(2)) * all(0.5);
    hn::StoreInterleaved4(inner * (all(2) - t), outer * (t - all(1)), hn::Neg(outer) * t,
                          inner * (t + all(1)), tag, &stencils.weights[4 * i]);
    hn::StoreInterleaved2(hn::DemoteTo(whole, below + all(places.lowest - 1)), hn::Set(whole, 4),
                          whole, &stencils.indices[i].first);
  }
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(weigh_cubics);

void weigh_even_cubics(const EvenAxis& places, std::span<const Vec3> points, int axis,
                       AxisWeights& stencils) {
  HWY_DYNAMIC_DISPATCH(weigh_cubics)(places, points, axis, stencils);
}

}  // namespace weft
#endif
