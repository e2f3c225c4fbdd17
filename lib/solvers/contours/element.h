// A straight piece of a contour, as the kernels read it.
#pragma once

#include <numbers>

#include "base/high_part.h"
#include "solvers/contours/polygons.h"

namespace weft::plane {

/// With s = (z - start) / half - 1, which runs from -1 to 1 along it, an element induces the
/// velocity weight Im(s) conj(atanh(1 / s)). That leaves out a term in proportion to `half`, which
/// sums to zero around a contour.
///
/// It is a row of plain doubles, which start unset and can be loaded into SIMD lanes.
struct alignas(64) Element {
  double start_x, start_y;
  double half_x, half_y;
  double inverse_x, inverse_y;  ///< 1 / half, or 0 for an element without length.
  double weight_x, weight_y;    ///< i strength half / pi.

  static Element between(Point a, Point b, double strength) {
    const Point half = 0.5 * (b - a);
    const double square = dot(half, half);
    const double scale = square > 1e-180 ? 1 / square : 0;
    const Point weight = strength * std::numbers::inv_pi * turned(half);
    return {a.real(),
            a.imag(),
            half.real(),
            half.imag(),
            scale * half.real(),
            -scale * half.imag(),
            weight.real(),
            weight.imag()};
  }
};

/// Units in which the contours' size and their greatest strength are about 1, for floats to hold.
class FloatUnits {
 public:
  /// A coordinate is a high and a low part, which are differenced separately, so that close points
  /// keep their digits.
  struct Place {
    float high_x, high_y, low_x, low_y;
  };

  /// As an Element, without `half`.
  struct alignas(32) Row {
    Place start;
    float inverse_x, inverse_y, weight_x, weight_y;
  };

  explicit FloatUnits(const Polygons& polygons) {
    const Rectangle bounds(polygons.nodes);
    origin_ = bounds.centre();
    length_ = std::max(bounds.diagonal(), smallest_size);
    double strength = smallest_size;
    for (const double own : polygons.strengths) strength = std::max(strength, std::abs(own));
    speed_ = strength * length_;
    per_length_ = 1 / length_;
    per_speed_ = 1 / speed_;
  }

  double speed() const { return speed_; }

  Place place(Point point) const {
    const Point z = per_length_ * (point - origin_);
    const double x = high_part<float>(z.real());
    const double y = high_part<float>(z.imag());
    return {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z.real() - x),
            static_cast<float>(z.imag() - y)};
  }

  Row row(const Element& element) const {
    return {place({element.start_x, element.start_y}),
            static_cast<float>(length_ * element.inverse_x),
            static_cast<float>(length_ * element.inverse_y),
            static_cast<float>(per_speed_ * element.weight_x),
            static_cast<float>(per_speed_ * element.weight_y)};
  }

 private:
  Point origin_;
  double length_, speed_, per_length_, per_speed_;
};

}  // namespace weft::plane
