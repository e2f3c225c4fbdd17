#include "rings.h"

#include <cmath>
#include <numbers>

namespace weft::test {

using std::numbers::pi;

Vec3 CircularRing::at(double turns) const {
  return centre +
         radius * (std::cos(2 * pi * turns) * first_axis + std::sin(2 * pi * turns) * second_axis);
}

double CircularRing::distance_to(const Vec3& point) const {
  return std::hypot(dot(point - centre, normal()), norm(cross(point - centre, normal())) - radius);
}

Vec3 CircularRing::velocity(const Vec3& point) const {
  const double z = dot(point - centre, normal());
  const Vec3 outwards = point - centre - z * normal();
  const double r = norm(outwards);
  const double farthest = (radius + r) * (radius + r) + z * z;
  const double nearest = (radius - r) * (radius - r) + z * z;
  const double modulus = std::sqrt(4 * radius * r / farthest);
  const double first_kind = std::comp_ellint_1(modulus);
  const double second_kind = std::comp_ellint_2(modulus);
  const double unit = 1 / (2 * pi * std::sqrt(farthest));
  const double along = first_kind + (radius * radius - r * r - z * z) / nearest * second_kind;
  const double across = (radius * radius + r * r + z * z) / nearest * second_kind - first_kind;
  return unit * (along * normal() + (r > 0 ? z * across / (r * r) : 0) * outwards);
}

void CircularRing::add_vortices(int count, Vortices& vortices) const {
  for (int j = 0; j < count; ++j) {
    const Vec3 position = at((j + 0.382) / count);
    vortices.positions.push_back(position);
    vortices.strengths.push_back(2 * pi / count * cross(normal(), position - centre));
  }
}

std::vector<CircularRing> scattered_rings(int count, double radius, double side) {
  std::vector<CircularRing> rings;
  for (int k = 1; k <= count; ++k) {
    const auto part = [&](double prime) { return std::fmod(k * std::sqrt(prime), 1.0); };
    const double z = 2 * part(7) - 1;
    const double p = 2 * pi * part(11);
    rings.push_back({side * Vec3{part(2), part(3), part(5)},
                     {z * std::cos(p), z * std::sin(p), -std::sqrt(1 - z * z)},
                     {-std::sin(p), std::cos(p), 0},
                     radius});
  }
  return rings;
}

}  // namespace weft::test
