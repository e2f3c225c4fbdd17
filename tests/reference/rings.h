// Circular vortex rings of circulation 1, and their exact flow.
#pragma once

#include <vector>

#include "gaussian_ewald.h"

namespace weft::test {

struct CircularRing {
  Vec3 centre, first_axis, second_axis;
  double radius;

  Vec3 normal() const { return cross(first_axis, second_axis); }
  /// The point at this share of a full turn.
  Vec3 at(double turns) const;
  double distance_to(const Vec3& point) const;

  /// By elliptic integrals, at a point that is not on the ring.
  Vec3 velocity(const Vec3& point) const;

  /// Adds even point vortices that lie between the points `at(j / count)`.
  void add_vortices(int count, Vortices& vortices) const;
};

/// Ring k, from 1, is placed in a cube and turned by the fractional parts of k times the roots of
/// the first five primes.
std::vector<CircularRing> scattered_rings(int count, double radius, double side);

}  // namespace weft::test
