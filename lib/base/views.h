// Views of the host's own arrays of vectors. They own nothing.
#pragma once

#include <cstddef>
#include <span>
#include <type_traits>

#include "base/geometry.h"

namespace weft {

/// Vector i is (x[i * increment], y[i * increment], z[i * increment]).
template <class Real>
struct VectorView {
  std::size_t count = 0;
  Real* x = nullptr;
  Real* y = nullptr;
  Real* z = nullptr;
  std::size_t increment = 1;

  std::size_t size() const { return count; }

  Vec3 operator[](std::size_t i) const {
    return {x[i * increment], y[i * increment], z[i * increment]};
  }

  /// Skips the components that have no array.
  void store(std::size_t i, const Vec3& value) const
    requires(!std::is_const_v<Real>)
  {
    if (x != nullptr) x[i * increment] = value.x;
    if (y != nullptr) y[i * increment] = value.y;
    if (z != nullptr) z[i * increment] = value.z;
  }
};

using InputVectors = VectorView<const double>;
using OutputVectors = VectorView<double>;

inline InputVectors as_input(std::span<const Vec3> vectors) {
  if (vectors.empty()) return {};
  return {vectors.size(), &vectors[0].x, &vectors[0].y, &vectors[0].z, 3};
}

inline OutputVectors as_output(std::span<Vec3> vectors) {
  if (vectors.empty()) return {};
  return {vectors.size(), &vectors[0].x, &vectors[0].y, &vectors[0].z, 3};
}

}  // namespace weft
