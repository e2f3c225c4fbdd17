#include "clouds.h"

#include <cmath>
#include <cstdint>
#include <numbers>
#include <utility>

#include "base/random.h"

namespace weft::test {
namespace {

constexpr double pi = std::numbers::pi;

/// Marsaglia's generator, which defines the benchmarks.
class Xorshift {
 public:
  double operator()() {
    state_ ^= state_ << 13;
    state_ ^= state_ >> 7;
    state_ ^= state_ << 17;
    return (static_cast<double>(state_ >> 11) + 0.5) * 0x1p-53;
  }

 private:
  std::uint64_t state_ = 88172645463325252;
};

Vec3 direction(double cosine, double azimuth) {
  const double sine = std::sqrt(1 - cosine * cosine);
  return {sine * std::cos(azimuth), sine * std::sin(azimuth), cosine};
}

Vec3 random_direction(std::size_t i) {
  return direction(2 * random_uniform(1, i) - 1, 2 * pi * random_uniform(2, i));
}

}  // namespace

void Cloud::add(const Vec3& position, double charge, const Vec3& vortex) {
  positions.push_back(position);
  charges.push_back(charge);
  vortices.push_back(vortex);
}

Cloud Cloud::part(std::size_t first, std::size_t last) const {
  Cloud some;
  for (std::size_t i = first; i < last; ++i) some.add(positions[i], charges[i], vortices[i]);
  return some;
}

Cloud cube(std::size_t n) {
  Xorshift uniform;
  Cloud cloud;
  for (std::size_t i = 0; i < n; ++i) {
    const Vec3 position{uniform(), uniform(), uniform()};
    const double charge = 2 * uniform() - 1;
    cloud.add(position, charge, charge * random_direction(i));
  }
  return cloud;
}

Cloud plummer(std::size_t n) {
  Xorshift uniform;
  Cloud cloud;
  const double mass = 1 / static_cast<double>(n);
  for (std::size_t i = 0; i < n; ++i) {
    const double radius = 1 / std::sqrt(std::pow(0.999 * uniform(), -2.0 / 3) - 1);
    const double cosine = 2 * uniform() - 1;
    const Vec3 unit = direction(cosine, 2 * pi * uniform());
    cloud.add(radius * unit, mass, mass * Vec3{-unit.y, unit.x, 0.5});
  }
  return cloud;
}

Cloud crystal(std::size_t n) {
  const auto side = static_cast<int>(std::cbrt(static_cast<double>(n) + 0.5));
  Cloud cloud;
  for (int i = 0; i < side; ++i) {
    for (int j = 0; j < side; ++j) {
      for (int k = 0; k < side; ++k) {
        const double sign = (i + j + k) % 2 == 0 ? 1 : -1;
        cloud.add({0.1 * i, 0.1 * j, 0.1 * k}, sign, {0, 0, sign});
      }
    }
  }
  return cloud;
}

Cloud alloy(std::size_t n) {
  Cloud lattice = crystal(n);
  Cloud cloud = cube(lattice.size());
  cloud.positions = std::move(lattice.positions);
  return cloud;
}

Cloud surface(std::size_t n) {
  Cloud cloud;
  for (std::size_t i = 0; i < n; ++i) {
    const auto turn = static_cast<double>(i);
    const Vec3 unit =
        direction(1 - (2 * turn + 1) / static_cast<double>(n), 2 * pi * std::numbers::phi * turn);
    cloud.add(unit, 1, {-unit.y, unit.x, 0});
  }
  return cloud;
}

Cloud line(std::size_t n) {
  Cloud cloud;
  for (std::size_t i = 0; i < n; ++i) {
    const double t = 2 * pi * static_cast<double>(i) / static_cast<double>(n);
    cloud.add(
        {std::sin(t) + 2 * std::sin(2 * t), std::cos(t) - 2 * std::cos(2 * t), -std::sin(3 * t)}, 1,
        {std::cos(t) + 4 * std::cos(2 * t), 4 * std::sin(2 * t) - std::sin(t),
         -3 * std::cos(3 * t)});
  }
  return cloud;
}

Cloud rod(std::size_t n) {
  Cloud cloud;
  for (std::size_t i = 0; i < n; ++i) {
    cloud.add(static_cast<double>(i) * Vec3{1, 2, 2}, 1, {0, 1, -1});
  }
  return cloud;
}

Cloud cantor(std::size_t n) {
  Cloud cloud;
  for (std::size_t i = 0; i < n; ++i) {
    double place = 0;  // The binary digits of i, read in base 2.5.
    for (int bit = 40; bit >= 0; --bit) place = 2.5 * place + static_cast<double>((i >> bit) & 1);
    cloud.add({0, place, 0}, 1, {1, 0, 0});
  }
  return cloud;
}

Cloud rings(std::size_t n) {
  constexpr std::size_t per_ring = 200;
  const Cloud centres = cube(n / per_ring + 1);
  Cloud cloud;
  for (std::size_t i = 0; i < n; ++i) {
    const Vec3 normal = random_direction(i / per_ring);
    const Vec3 across = (1 / std::hypot(normal.x, normal.y)) * Vec3{-normal.y, normal.x, 0};
    const double t = 2 * pi * static_cast<double>(i) / per_ring;
    const Vec3 outward = std::cos(t) * across + std::sin(t) * cross(normal, across);
    cloud.add(centres.positions[i / per_ring] + 0.1 * outward, 1, cross(normal, outward));
  }
  return cloud;
}

Cloud dipoles(std::size_t n, double separation) {
  Cloud cloud = cube(n / 2);
  for (std::size_t i = 0; i < n / 2; ++i) {
    cloud.add(cloud.positions[i] + separation * random_direction(n + i), -cloud.charges[i],
              -1 * cloud.vortices[i]);
  }
  return cloud;
}

Cloud coincident(std::size_t n) {
  Cloud cloud = cube(n);
  for (std::size_t i = 1; i < n; ++i) {
    if (i % 10 == 0 || i % 2 == 1) cloud.positions[i] = cloud.positions[i % 10 == 0 ? 0 : i - 1];
  }
  return cloud;
}

Cloud nested(std::size_t n) {
  Cloud cloud = cube(n);
  for (std::size_t i = 0; i < n; ++i) {
    // The charges shrink with the square of the size, so every level counts in the norm.
    const double size = std::pow(0.01, i % 12);
    cloud.positions[i] = size * cloud.positions[i];
    cloud.charges[i] *= size * size;
    cloud.vortices[i] = size * size * cloud.vortices[i];
  }
  return cloud;
}

Cloud transformed(Cloud cloud, double length, double strength, const Vec3& offset) {
  for (std::size_t i = 0; i < cloud.size(); ++i) {
    cloud.positions[i] = length * cloud.positions[i] + offset;
    cloud.charges[i] *= strength;
    cloud.vortices[i] = strength * cloud.vortices[i];
  }
  return cloud;
}

}  // namespace weft::test
