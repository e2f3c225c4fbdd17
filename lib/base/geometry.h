// Vectors and boxes in three dimensions.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace weft {

struct Vec3 {
  double x, y, z;

  double& operator[](int axis) { return this->*member(axis); }
  double operator[](int axis) const { return this->*member(axis); }
  bool operator==(const Vec3&) const = default;

  static constexpr double Vec3::* member(int axis) {
    if (axis == 0) return &Vec3::x;
    return axis == 1 ? &Vec3::y : &Vec3::z;
  }
};

inline Vec3 operator+(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Vec3 operator-(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Vec3 operator*(double s, const Vec3& a) { return {s * a.x, s * a.y, s * a.z}; }
inline Vec3& operator+=(Vec3& a, const Vec3& b) { return a = a + b; }
inline double dot(const Vec3& a, const Vec3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double squared_norm(const Vec3& a) { return dot(a, a); }
inline double norm(const Vec3& a) { return std::sqrt(dot(a, a)); }

inline Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline bool is_finite(const Vec3& a) {
  return std::isfinite(a.x) && std::isfinite(a.y) && std::isfinite(a.z);
}

inline Vec3 lesser(const Vec3& a, const Vec3& b) {
  return {std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)};
}

inline Vec3 greater(const Vec3& a, const Vec3& b) {
  return {std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)};
}

/// An axis-aligned box with its faces. It starts empty.
struct Box {
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  Vec3 lower{infinity, infinity, infinity};
  Vec3 upper{-infinity, -infinity, -infinity};

  bool empty() const { return lower.x > upper.x; }
  Vec3 centre() const { return 0.5 * lower + 0.5 * upper; }
  double side(int axis) const { return upper[axis] - lower[axis]; }
  double longest_side() const { return side(longest_axis()); }

  int longest_axis() const {
    const int axis = side(1) > side(0) ? 1 : 0;
    return side(2) > side(axis) ? 2 : axis;
  }

  void include(const Vec3& point) { include(Box{point, point}); }

  void include(const Box& box) {
    lower = lesser(lower, box.lower);
    upper = greater(upper, box.upper);
  }
};

/// The square of the shortest distance between two boxes; 0 if they touch.
inline double squared_gap(const Box& a, const Box& b) {
  return squared_norm(greater(greater(a.lower - b.upper, b.lower - a.upper), {0, 0, 0}));
}

inline double squared_gap(const Box& box, const Vec3& point) {
  return squared_gap(box, Box{point, point});
}

}  // namespace weft
