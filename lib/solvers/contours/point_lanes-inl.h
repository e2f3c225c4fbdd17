// Complex numbers in SIMD lanes. Compiled once for each Highway target.
#if defined(WEFT_CONTOURS_POINT_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WEFT_CONTOURS_POINT_LANES_INL_H
#undef WEFT_CONTOURS_POINT_LANES_INL_H
#else
#define WEFT_CONTOURS_POINT_LANES_INL_H
#endif

#include "base/lanes-inl.h"
#include "solvers/contours/polygons.h"

HWY_BEFORE_NAMESPACE();
namespace weft::plane::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
namespace simd = weft::HWY_NAMESPACE;

using Reals = simd::Vector<double>;
inline constexpr int width = simd::lanes<double>;

HWY_INLINE Reals all(double value) { return simd::splat<double>(value); }

/// A point in each lane of a vector of doubles or floats.
template <class V>
struct PointLanes {
  V x, y;

  HWY_INLINE PointLanes operator+(const PointLanes& b) const { return {x + b.x, y + b.y}; }
  HWY_INLINE PointLanes operator-(const PointLanes& b) const { return {x - b.x, y - b.y}; }

  HWY_INLINE PointLanes operator*(const PointLanes& b) const {
    return {hn::NegMulAdd(y, b.y, x * b.x), hn::MulAdd(y, b.x, x * b.y)};
  }
};

using Points = PointLanes<Reals>;

HWY_INLINE Points all(Point point) { return {all(point.real()), all(point.imag())}; }
HWY_INLINE Points conjugate(const Points& a) { return {a.x, hn::Neg(a.y)}; }
HWY_INLINE Points scaled(Reals factor, const Points& a) { return {factor * a.x, factor * a.y}; }

/// a b + c.
template <class V>
HWY_INLINE PointLanes<V> multiply_add(const PointLanes<V>& a, const PointLanes<V>& b,
                                      const PointLanes<V>& c) {
  return {hn::NegMulAdd(a.y, b.y, hn::MulAdd(a.x, b.x, c.x)),
          hn::MulAdd(a.y, b.x, hn::MulAdd(a.x, b.y, c.y))};
}

/// The points from `first` on. Lanes beyond the last point repeat it.
HWY_INLINE Points load_points(std::span<const Point> points, std::size_t first) {
  simd::LaneValues<double> x;
  simd::LaneValues<double> y;
  for (int lane = 0; lane < width; ++lane) {
    const Point point = points[std::min(first + lane, points.size() - 1)];
    x[lane] = point.real();
    y[lane] = point.imag();
  }
  return {x.load(), y.load()};
}

/// Adds the lanes to the sums from `first` on, as far as there are any.
HWY_INLINE void add_points(const Points& values, std::span<Point> sums, std::size_t first) {
  simd::LaneValues<double> x;
  simd::LaneValues<double> y;
  hn::Store(values.x, simd::Tag<double>(), x.data());
  hn::Store(values.y, simd::Tag<double>(), y.data());
  const std::size_t count = std::min<std::size_t>(width, sums.size() - first);
  for (std::size_t lane = 0; lane < count; ++lane) sums[first + lane] += Point(x[lane], y[lane]);
}

}  // namespace weft::plane::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
