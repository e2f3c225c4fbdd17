// Sets of points that are hard for a tree in different ways, for the tests and the benchmarks.
#pragma once

#include <cstddef>
#include <vector>

#include "base/geometry.h"

namespace weft::test {

struct Cloud {
  std::vector<Vec3> positions;
  std::vector<double> charges;  ///< For Laplace.
  std::vector<Vec3> vortices;   ///< For Biot-Savart.

  std::size_t size() const { return positions.size(); }
  void add(const Vec3& position, double charge, const Vec3& vortex);
  Cloud part(std::size_t first, std::size_t last) const;
};

/// The two benchmarks: mixed signs in the unit cube, and equal masses in a Plummer sphere.
Cloud cube(std::size_t n);
Cloud plummer(std::size_t n);

/// Rock salt, whose field all but cancels inside. It has the largest cube of at most n points.
Cloud crystal(std::size_t n);
/// The same lattice with random charges: mixed signs, but no close pair to carry the norm.
Cloud alloy(std::size_t n);
/// Equal charges, evenly spread on a sphere.
Cloud surface(std::size_t n);
/// Equal charges along a trefoil knot; its vortices are its tangents.
Cloud line(std::size_t n);
/// Equal charges along one straight line, evenly or as Cantor's set.
Cloud rod(std::size_t n);
Cloud cantor(std::size_t n);
/// Rings of 200 points, at random in the unit cube.
Cloud rings(std::size_t n);
/// Pairs of opposite strengths, a given distance apart, in the unit cube.
Cloud dipoles(std::size_t n, double separation);
/// The cube with every point doubled, and a tenth of them all in one place.
Cloud coincident(std::size_t n);
/// Clusters within clusters, each a hundredth of the last.
Cloud nested(std::size_t n);

/// Stretches the lengths and the strengths, and then moves the points.
Cloud transformed(Cloud cloud, double length, double strength, const Vec3& offset);

}  // namespace weft::test
