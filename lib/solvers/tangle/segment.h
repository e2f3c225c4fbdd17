// The curve between two neighbouring points, and the rules that integrate along it.
#pragma once

#include <array>

#include "base/geometry.h"

namespace weft {

/// Gauss-Legendre points on [0, 1].
struct GaussRule {
  int count;
  std::array<double, 3> places, weights;
  double reach;  ///< Nearer than this many of its lengths, a segment needs a finer rule.
};

inline constexpr GaussRule two_point_rule{
    2, {0.21132486540518711775, 0.78867513459481288225, 0}, {0.5, 0.5, 0}, 3};
inline constexpr GaussRule three_point_rule{
    3, {0.11270166537925831148, 0.5, 0.88729833462074168852}, {5.0 / 18, 8.0 / 18, 5.0 / 18}, 2};

inline const GaussRule& rule_for(double tolerance) {
  return tolerance >= 1e-5 ? two_point_rule : three_point_rule;
}

/// The first two derivatives of a line along its parameter, which is nearly arc length.
struct Derivatives {
  Vec3 first, second;

  Vec3 tangent() const { return (1 / norm(first)) * first; }

  /// The binormal times the curvature.
  Vec3 binormal() const {
    const double squared = squared_norm(first);
    return 1 / (squared * std::sqrt(squared)) * cross(first, second);
  }
};

/// A directed length of line, and where it is from the start of its segment.
struct LineElement {
  Vec3 offset, length;
};

/// The quintic Hermite curve through two points, as a polynomial in u from 0 to 1.
struct Segment {
  std::array<Vec3, 5> powers;  ///< The coefficients of u to u^5.

  static Segment between(const Derivatives& start, const Derivatives& end, const Vec3& chord,
                         double length) {
    const Vec3 v0 = length * start.first;
    const Vec3 v1 = length * end.first;
    const Vec3 a0 = 0.5 * length * length * start.second;
    const Vec3 a1 = 0.5 * length * length * end.second;
    return {{v0, a0, 10 * chord - 6 * v0 - 4 * v1 - 3 * a0 + a1,
             8 * v0 + 7 * v1 - 15 * chord + 3 * a0 - 2 * a1, 6 * chord - 3 * (v0 + v1) - a0 + a1}};
  }

  Vec3 offset(double u) const {
    return u * (powers[0] + u * (powers[1] + u * (powers[2] + u * (powers[3] + u * powers[4]))));
  }

  Vec3 derivative(double u) const {
    const Vec3 upper = powers[2] + 4.0 / 3 * u * (powers[3] + 1.25 * u * powers[4]);
    return powers[0] + 2 * u * (powers[1] + 1.5 * u * upper);
  }

  /// Point g of a rule on the part [from, from + width].
  LineElement element(const GaussRule& rule, int g, double from = 0, double width = 1) const {
    const double u = from + width * rule.places[g];
    return {offset(u), width * rule.weights[g] * derivative(u)};
  }
};

}  // namespace weft
