#include "plain_sums.h"

#include <array>
#include <cmath>
#include <numbers>

namespace weft::test {
namespace {

using Real = long double;

struct Radial {
  Real potential, pull;
};

/// The spline in the form that GADGET evaluates: polynomials in u = r/h.
Radial radial(Real squared_distance, PlainSoftening softening) {
  const Real h = 2.8L * softening.length;
  const Real plummer = softening.is_spline ? 0 : softening.length;
  const Real r = std::sqrt(squared_distance + plummer * plummer);
  if (!softening.is_spline || r >= h) {
    const Real inverse = r == 0 ? 0 : 1 / r;
    return {inverse, inverse * inverse * inverse};
  }
  const Real u = r / h;
  if (u < 0.5L) {
    return {(2.8L - u * u * (16.0L / 3 + u * u * (6.4L * u - 9.6L))) / h,
            (32.0L / 3 + u * u * (32 * u - 38.4L)) / (h * h * h)};
  }
  return {
      (3.2L - 1 / (15 * u) - u * u * (32.0L / 3 + u * (-16 + u * (9.6L - 32.0L / 15 * u)))) / h,
      (64.0L / 3 + u * (-48 + u * (38.4L - 32.0L / 3 * u)) - 1 / (15 * u * u * u)) / (h * h * h)};
}

Vec3 rounded(const std::array<Real, 3>& v, Real factor) {
  return {static_cast<double>(factor * v[0]), static_cast<double>(factor * v[1]),
          static_cast<double>(factor * v[2])};
}

}  // namespace

PlainSum plain_sum(const Cloud& sources, const Vec3& place, std::optional<std::size_t> self,
                   PlainSoftening softening) {
  Real potential = 0;
  Real absolute = 0;
  std::array<Real, 3> gradient{};
  std::array<Real, 3> curl{};
  for (std::size_t j = 0; j < sources.size(); ++j) {
    if (j == self) continue;
    const Vec3& source = sources.positions[j];
    const Real x = Real{place.x} - source.x;
    const Real y = Real{place.y} - source.y;
    const Real z = Real{place.z} - source.z;
    const auto [near, pull] = radial(x * x + y * y + z * z, softening);
    const Real q = sources.charges[j];
    const Vec3& w = sources.vortices[j];
    potential += q * near;
    absolute += std::abs(q) * near * near;
    gradient = {gradient[0] - q * pull * x, gradient[1] - q * pull * y, gradient[2] - q * pull * z};
    curl = {curl[0] + pull * (w.y * z - w.z * y), curl[1] + pull * (w.z * x - w.x * z),
            curl[2] + pull * (w.x * y - w.y * x)};
  }
  return {static_cast<double>(potential), rounded(gradient, 1),
          rounded(curl, 1 / (4 * std::numbers::pi_v<Real>)), static_cast<double>(absolute)};
}

}  // namespace weft::test
