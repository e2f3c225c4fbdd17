#include "solvers/contours/near_field.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/contours/near_field.cpp"
#include <hwy/foreach_target.h>

// This must follow foreach_target.h.
#include <hwy/contrib/math/math-inl.h>

#include "solvers/contours/point_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::plane::HWY_NAMESPACE {
namespace {

/// The square of three element lengths, in half lengths.
constexpr double squared_cut = 36;
/// With so many terms, the series is exact to rounding beyond the cut.
constexpr int exact_terms = 10;

using simd::splat;
using simd::Vector;

template <class T>
using Lanes = PointLanes<Vector<T>>;

template <class T>
HWY_INLINE Lanes<T> in_all(T x, T y) {
  return {hn::Set(simd::Tag<T>(), x), hn::Set(simd::Tag<T>(), y)};
}

struct DoubleTargets {
  using Real = double;
  using Row = Element;

  HWY_INLINE Points from(const Row& row) const { return points - in_all(row.start_x, row.start_y); }

  Points points;
};

struct FloatTargets {
  using Real = float;
  using Row = FloatUnits::Row;

  /// Lanes beyond the last point repeat it.
  HWY_INLINE FloatTargets(const FloatUnits& units, std::span<const Point> points) {
    std::array<simd::LaneValues<float>, 4> parts;
    for (std::size_t lane = 0; lane < parts[0].size(); ++lane) {
      const FloatUnits::Place place = units.place(points[std::min(lane, points.size() - 1)]);
      parts[0][lane] = place.high_x, parts[1][lane] = place.high_y;
      parts[2][lane] = place.low_x, parts[3][lane] = place.low_y;
    }
    high = {parts[0].load(), parts[1].load()};
    low = {parts[2].load(), parts[3].load()};
  }

  HWY_INLINE Lanes<float> from(const Row& row) const {
    return (high - in_all(row.start.high_x, row.start.high_y)) +
           (low - in_all(row.start.low_x, row.start.low_y));
  }

  Lanes<float> high, low;
};

/// The targets in the frame where the element runs from -1 to 1.
template <class T>
struct Frame {
  template <class Targets>
  HWY_INLINE Frame(const typename Targets::Row& row, const Targets& targets)
      : s(multiply_add(targets.from(row), in_all(row.inverse_x, row.inverse_y), in_all<T>(-1, 0))),
        y_squared(s.y * s.y),
        squared(hn::MulAdd(s.x, s.x, y_squared)) {}

  HWY_INLINE auto is_close() const { return squared < splat<T>(squared_cut); }

  Lanes<T> s;
  Vector<T> y_squared, squared;
};

/// What the series needs of a frame: s, and 1 / |s|^2, or 0 in the close lanes.
template <class T>
struct FarFrame {
  Lanes<T> s;
  Vector<T> inverse;
};

/// Im(s) conj(atanh(1 / s)) from its series, and 0 in the close lanes. The odd powers of 1 / s obey
/// a real recurrence, so Clenshaw's rule needs no complex product.
template <int Terms, class T>
HWY_INLINE Lanes<T> by_series(const FarFrame<T>& frame) {
  using V = Vector<T>;
  const V inverse = frame.inverse;
  const V modulus = inverse * inverse;
  const V half_trace = hn::MulSub(frame.s.x, frame.s.x, frame.s.y * frame.s.y) * modulus;
  const V trace = half_trace + half_trace;
  V later = splat<T>(1.0 / (2 * Terms - 1));
  V sum = hn::MulAdd(trace, later, splat<T>(1.0 / (2 * Terms - 3)));
#pragma GCC unroll 8
  for (int k = Terms - 3; k >= 0; --k) {
    const V next =
        hn::MulAdd(trace, sum, hn::NegMulAdd(modulus, later, splat<T>(1.0 / (2 * k + 1))));
    later = sum;
    sum = next;
  }
  const V factor = inverse * frame.s.y;
  return {factor * frame.s.x * hn::NegMulAdd(inverse, later, sum),
          factor * frame.s.y * hn::MulAdd(inverse, later, sum)};
}

/// The same from the logarithm in the close lanes, and 0 in the others.
template <class T>
HWY_INLINE Lanes<T> by_logarithm(const Frame<T>& frame) {
  using V = Vector<T>;
  const simd::Tag<T> tag;
  const V one = splat<T>(1);
  const V tiny = splat<T>(1e-34);  // Guards the ends of the element, where Im(s) is 0.
  const V height_squared = frame.y_squared + tiny;
  const V from_start = hn::MulAdd(frame.s.x + one, frame.s.x + one, height_squared);
  const V from_end = hn::MulAdd(frame.s.x - one, frame.s.x - one, height_squared);
  const V logarithm = hn::Log(tag, from_start / from_end);

  // The element subtends the angle atan2(2 |Im s|, |s|^2 - 1).
  const V height = hn::Abs(frame.s.y);
  const V cosine = frame.squared - one;
  const V acute = hn::Atan(tag, (height + height) / (hn::Abs(cosine) + tiny));
  const V angle = hn::IfThenElse(cosine < hn::Zero(tag), splat<T>(std::numbers::pi) - acute, acute);
  return {hn::IfThenElseZero(frame.is_close(), splat<T>(0.25) * frame.s.y * logarithm),
          hn::IfThenElseZero(frame.is_close(), splat<T>(0.5) * height * angle)};
}

template <class Targets, class T = typename Targets::Real>
HWY_NOINLINE void add_close(std::span<const typename Targets::Row* const> rows,
                            const Targets& targets, Lanes<T>& total) {
  Lanes<T> sum = total;
  for (const auto* row : rows) {
    const Lanes<T> shape = by_logarithm(Frame<T>(*row, targets));
    sum = multiply_add(in_all(row->weight_x, row->weight_y), shape, sum);
  }
  total = sum;
}

/// The close elements are only listed on the way, since a branch would often be mispredicted. The
/// others go through two loops, as one would be too long a chain for the processor to overlap.
template <int Terms, class Targets, class T = typename Targets::Real>
HWY_INLINE Lanes<T> sum_at(const typename Targets::Row* rows, std::span<const ElementRun> runs,
                           const Targets& targets) {
  constexpr int batch = 64;
  std::array<const typename Targets::Row*, 2 * batch> close;
  std::array<FarFrame<T>, batch> frames;
  std::size_t listed = 0;
  const Lanes<T> zero = in_all<T>(0, 0);
  Lanes<T> far_sum = zero;
  Lanes<T> close_sum = zero;
  Lanes<T> excess = zero;
  for (const auto [start, count] : runs) {
    for (int first = 0; first < count; first += batch) {
      const std::span some(rows + start + first, std::min(batch, count - first));
      for (std::size_t i = 0; i < some.size(); ++i) {
        const Frame<T> frame(some[i], targets);
        close[listed] = &some[i];
        listed += hn::AllFalse(simd::Tag<T>(), frame.is_close()) ? 0 : 1;
        frames[i].s.x = frame.s.x;
        frames[i].s.y = frame.s.y;
        frames[i].inverse = hn::IfThenZeroElse(frame.is_close(), splat<T>(1) / frame.squared);
      }
      Lanes<T> part = zero;  // Short sums round less.
      for (std::size_t i = 0; i < some.size(); ++i) {
        const Lanes<T> weight = in_all(some[i].weight_x, some[i].weight_y);
        const Lanes<T> term = weight * by_series<Terms>(frames[i]);
        if constexpr (Terms < exact_terms) {
          part = part + term;
        } else {  // Kahan's sum, since far from a contour its terms all but cancel.
          const Lanes<T> corrected = term - excess;
          const Lanes<T> sum = far_sum + corrected;
          excess = (sum - far_sum) - corrected;
          far_sum = sum;
        }
      }
      far_sum = far_sum + part;
      if (listed < batch) continue;
      add_close({close.data(), listed}, targets, close_sum);
      listed = 0;
    }
  }
  add_close({close.data(), listed}, targets, close_sum);
  return far_sum + close_sum;
}

template <int Terms>
HWY_NOINLINE void sum_in_doubles(const NearElements& elements, std::span<const ElementRun> runs,
                                 std::span<const Point> targets, std::span<Point> velocities) {
  for (std::size_t first = 0; first < targets.size(); first += width) {
    const DoubleTargets some{load_points(targets, first)};
    add_points(sum_at<Terms>(elements.doubles.data(), runs, some), velocities, first);
  }
}

/// A target that is too many lengths from an element overflows a float, and is left to doubles.
HWY_NOINLINE void sum_in_floats(const NearElements& elements, std::span<const ElementRun> runs,
                                std::span<const Point> targets, std::span<Point> velocities) {
  constexpr std::size_t lanes = simd::lanes<float>;
  for (std::size_t first = 0; first < targets.size(); first += lanes) {
    const FloatTargets some(elements.units, targets.subspan(first));
    const Lanes<float> sums = sum_at<4>(elements.floats.data(), runs, some);
    simd::LaneValues<float> x;
    simd::LaneValues<float> y;
    hn::Store(sums.x, simd::Tag<float>(), x.data());
    hn::Store(sums.y, simd::Tag<float>(), y.data());
    for (std::size_t lane = 0; lane < std::min(lanes, targets.size() - first); ++lane) {
      const std::size_t i = first + lane;
      if (std::isfinite(x[lane] + y[lane])) {
        velocities[i] += elements.units.speed() * Point(x[lane], y[lane]);
      } else {
        sum_in_doubles<7>(elements, runs, targets.subspan(i, 1), velocities.subspan(i, 1));
      }
    }
  }
}

}  // namespace

void sum_elements(const NearElements& elements, std::span<const ElementRun> runs,
                  std::span<const Point> targets, NearError error, std::span<Point> velocities) {
  switch (error) {
    case NearError::about_1e7: return sum_in_floats(elements, runs, targets, velocities);
    case NearError::under_1e12: return sum_in_doubles<7>(elements, runs, targets, velocities);
    case NearError::rounding:
      return sum_in_doubles<exact_terms>(elements, runs, targets, velocities);
  }
}

}  // namespace weft::plane::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft::plane {

HWY_EXPORT(sum_elements);

void add_elements(const NearElements& elements, std::span<const ElementRun> runs,
                  std::span<const Point> targets, NearError error, std::span<Point> velocities) {
  HWY_DYNAMIC_DISPATCH(sum_elements)(elements, runs, targets, error, velocities);
}

}  // namespace weft::plane
#endif
