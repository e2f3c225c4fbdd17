// The space that the vortex lines live in: open, periodic, or bounded by mirror walls.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "base/geometry.h"
#include "base/keys.h"

namespace weft {

/// The values are in the order of the words of the key `boundary_x`.
enum class Boundary : std::uint8_t { open, periodic, wall };

struct DomainAxis {
  Boundary boundary = Boundary::open;
  double origin = 0;
  double length = 0;  ///< 0: none. A wall axis has one wall without it, with the fluid above.

  bool is_periodic() const { return boundary == Boundary::periodic; }
  bool is_finite() const { return boundary != Boundary::open && length > 0; }

  int walls() const {
    if (boundary != Boundary::wall) return 0;
    return length > 0 ? 2 : 1;
  }

  /// Where the lower wall (0) or the upper wall (1) is.
  double wall(int side) const { return origin + side * length; }

  bool operator==(const DomainAxis&) const = default;
};

/// A reflection in one plane on each of some axes.
struct Mirror {
  Vec3 signs{1, 1, 1};
  Vec3 planes{0, 0, 0};

  /// Leaves a point in the plane exactly where it is.
  Vec3 position(const Vec3& p) const {
    return {signs.x < 0 ? 2 * planes.x - p.x : p.x, signs.y < 0 ? 2 * planes.y - p.y : p.y,
            signs.z < 0 ? 2 * planes.z - p.z : p.z};
  }

  /// The image of a velocity, or of a difference of positions.
  Vec3 direction(const Vec3& v) const { return {signs.x * v.x, signs.y * v.y, signs.z * v.z}; }

  /// The image of a vorticity, which keeps its part normal to a wall and reverses the rest.
  Vec3 strength(const Vec3& w) const { return signs.x * signs.y * signs.z * direction(w); }
};

/// Either every axis is open or has one wall, or every axis is periodic or has two walls.
class Domain {
 public:
  /// Open space.
  Domain() = default;
  /// Refuses a periodic axis without a length, and any mixture of the two kinds.
  explicit Domain(const std::array<DomainAxis, 3>& axes);
  explicit Domain(const Keys& keys);

  const DomainAxis& operator[](int axis) const { return axes_[axis]; }
  bool operator==(const Domain&) const = default;

  /// Whether every axis is periodic or has two walls.
  bool is_finite() const { return axes_[0].is_finite(); }
  bool has_walls() const;

  /// Of the fluid. Infinite unless the domain is finite.
  double volume() const;

  /// The length of each periodic axis, and 0 on the others.
  const Vec3& periods() const { return periods_; }

  /// The periods of the lines together with their images: two walls repeat at twice their gap.
  Vec3 mirrored_periods() const;

  /// The shortest vector that differs from this one by whole periods.
  Vec3 nearest_image(const Vec3& d) const {
    return {shortest(d.x, periods_.x), shortest(d.y, periods_.y), shortest(d.z, periods_.z)};
  }

  /// The copy of a point that lies in [origin, origin + length) on each periodic axis.
  Vec3 fold(const Vec3& point) const;

  /// The reflection in one wall.
  Mirror mirror(int axis, int side) const;

  /// The identity, and then each combination of reflections in the lower walls. With
  /// `mirrored_periods` they make every image.
  std::vector<Mirror> mirrors() const;

 private:
  static double shortest(double d, double period) {
    return period > 0 && std::abs(d) > 0.5 * period ? d - period * std::round(d / period) : d;
  }

  std::array<DomainAxis, 3> axes_{};
  Vec3 periods_{0, 0, 0};
};

/// The rows of the keys that a domain is made from, followed by the caller's own.
std::vector<Key> with_domain_keys(const std::vector<Key>& own);

}  // namespace weft
