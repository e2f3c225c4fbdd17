// Tangles with circulation 1 and core radius 1e-6, and the curves that the tests give them.
#pragma once

#include <functional>
#include <numbers>

#include "base/random.h"
#include "harness.h"
#include "solvers/tangle/tangle.h"

namespace weft::test {

inline constexpr double pi = std::numbers::pi;
inline constexpr double core_radius = 1e-6;

/// A closed curve, as a function of an angle from 0 to 2 pi.
using Curve = std::function<Vec3(double)>;

inline Curve ring(double radius, Vec3 centre = {0, 0, 0}) {
  return [=](double t) { return centre + radius * Vec3{std::cos(t), std::sin(t), 0}; };
}

inline double ring_speed(double radius) {
  return (std::log(8 * radius / core_radius) - 0.5) / (4 * pi * radius);
}

/// The angle of point j, shifted at random by up to `shift` of a spacing.
inline double angle_of(int j, int points, double shift = 0) {
  return 2 * pi * (j + shift * (2 * random_uniform(7, j) - 1)) / points;
}

class TestTangle {
 public:
  explicit TestTangle(const std::shared_ptr<Context>& context = world()) : tangle_(context) {
    set("circulation", 1.0).set("core_radius", core_radius);
  }

  Tangle* operator->() { return &tangle_; }
  double operator[](std::string_view quantity) { return tangle_.measure(quantity); }
  std::int64_t count(std::string_view key) const { return tangle_.keys().integer(key); }

  TestTangle& set(std::string_view key, KeyValue value) {
    tangle_.set_key(key, std::move(value));
    return *this;
  }

  TestTangle& bound(char axis, const char* boundary, double length) {
    return set(format("boundary_{}", axis), boundary).set(format("length_{}", axis), length);
  }

  TestTangle& in_unit_cube() {
    return bound('x', "periodic", 1).bound('y', "periodic", 1).bound('z', "periodic", 1);
  }

  TestTangle& keep_points() { return set("remesh", 0).set("reconnect", 0); }

  /// The last rank holds the filament, so that it has to travel.
  TestTangle& add(const std::vector<Vec3>& points, std::array<int, 3> wraps = {}) {
    const Communicator& ranks = tangle_.context().communicator();
    const bool holds = ranks.rank() == ranks.size() - 1;
    tangle_.add(holds ? Filaments{{std::ssize(points)}, {wraps}, points} : Filaments{});
    return *this;
  }

  TestTangle& add(const Curve& curve, int points, std::array<int, 3> wraps = {}, double shift = 0) {
    std::vector<Vec3> samples(points);
    for (int j = 0; j < points; ++j) samples[j] = curve(angle_of(j, points, shift));
    return add(samples, wraps);
  }

  /// The half of a ring that lies above z = 0, with its axis along x.
  TestTangle& add_half_ring(double radius, int points, Vec3 centre = {0, 0, 0}) {
    std::vector<Vec3> samples(points);
    for (int j = 0; j < points; ++j) {
      const double t = pi * j / (points - 1);
      samples[j] = centre + radius * Vec3{0, std::cos(t), std::sin(t)};
    }
    return add(samples);
  }

  Vec3 induced(const Vec3& point) { return tangle_.induced(as_input(std::span(&point, 1)))[0]; }

 private:
  Tangle tangle_;
};

inline double largest_difference(std::span<const Vec3> a, std::span<const Vec3> b) {
  if (a.size() != b.size()) return Box::infinity;
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (!is_finite(a[i] - b[i])) return Box::infinity;
    largest = std::max(largest, norm(a[i] - b[i]));
  }
  return largest;
}

}  // namespace weft::test
