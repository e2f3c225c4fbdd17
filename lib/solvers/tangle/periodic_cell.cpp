#include "solvers/tangle/periodic_cell.h"

#include <algorithm>

#include "base/threads.h"

namespace weft {
namespace {

constexpr double most_aspect_ratio = 1e5;

Domain lattice_of(const Domain& domain) {
  std::array<DomainAxis, 3> axes;
  for (int a = 0; a < 3; ++a) {
    const double lower = domain[a].origin - (domain[a].is_periodic() ? 0 : domain[a].length);
    axes[a] = {Boundary::periodic, lower, domain.mirrored_periods()[a]};
  }
  return Domain(axes);
}

/// Nearly all points are in the cell already.
Vec3 folded_into(const Domain& lattice, const Box& box, const Vec3& p) {
  const auto is_within = [&](int a) { return p[a] >= box.lower[a] && p[a] < box.upper[a]; };
  if (is_within(0) && is_within(1) && is_within(2)) return p;
  if (!is_finite(p)) fail(Status::diverged, "a point of the sum is not finite");
  return lattice.fold(p);
}

}  // namespace

PeriodicCell::PeriodicCell(const Domain& domain)
    : lattice_(lattice_of(domain)), mirrors_(domain.mirrors()) {
  const auto [shortest, longest] =
      std::minmax({domain[0].length, domain[1].length, domain[2].length});
  if (longest > most_aspect_ratio * shortest) {
    fail(Status::unsupported,
         "the box's sides are from {} to {} long, and may differ by a factor of at most {}",
         shortest, longest, most_aspect_ratio);
  }
  for (int a = 0; a < 3; ++a) {
    box_.lower[a] = lattice_[a].origin;
    box_.upper[a] = lattice_[a].origin + lattice_[a].length;
    if (!(std::abs(box_.lower[a]) < 1e12 * shortest && std::isnormal(volume()))) {
      fail(Status::bad_argument,
           "a box with a side of {} at {} is beyond a double's digits; use other units or another "
           "origin",
           domain[a].length, domain[a].origin);
    }
  }
}

Vec3 PeriodicCell::extent(const Box& points) const {
  Vec3 sides{};
  for (int a = 0; a < 3; ++a) {
    const double side = (mirrors_.back().signs[a] < 0 ? 2 : 1) * points.side(a);
    // Coarse steps keep a tangle's every move from changing the grid.
    sides[a] = periods()[a] * (side < periods()[a] ? std::ceil(8 * side / periods()[a]) / 8 : 1);
  }
  return sides;
}

Buffer<Vec3> PeriodicCell::fold(std::span<const Vec3> points, int threads) const {
  Buffer<Vec3> folded(points.size());
  run_each(threads, points.size(),
           [&](std::size_t i) { folded[i] = folded_into(lattice_, box_, points[i]); });
  return folded;
}

Buffer<PointVector> PeriodicCell::vortices(std::span<const Vec3> sources,
                                           std::span<const Vec3> strengths, double unit,
                                           int threads) const {
  Buffer<PointVector> all(copies() * sources.size());
  run_each(threads, sources.size(), [&](std::size_t i) {
    const Vec3 strength = (1 / unit) * strengths[i];
    if (!is_finite(strength)) fail(Status::diverged, "a point of the sum is not finite");
    for (std::size_t m = 0; m < copies(); ++m) {
      all[m * sources.size() + i] = {folded_into(lattice_, box_, mirrors_[m].position(sources[i])),
                                     mirrors_[m].strength(strength)};
    }
  });
  return all;
}

double largest_component(std::span<const Vec3> strengths) {
  double largest = std::numeric_limits<double>::min();
  for (const Vec3& w : strengths) {
    largest = std::max(largest, std::max({std::abs(w.x), std::abs(w.y), std::abs(w.z)}));
  }
  return largest;
}

}  // namespace weft
