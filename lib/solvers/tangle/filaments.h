// Whole vortex filaments, as users hand them in and get them back.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/geometry.h"
#include "solvers/tangle/domain.h"

namespace weft {

inline constexpr std::int64_t fewest_closed_points = 6;
inline constexpr std::int64_t fewest_attached_points = 4;  ///< With both ends on walls.

/// The filaments that one rank holds, end to end. Each is unfolded along its line, so neighbours
/// are never a period apart, and its last point is no copy of its first.
struct Filaments {
  std::vector<std::int64_t> sizes;        ///< The number of points of each.
  std::vector<std::array<int, 3>> wraps;  ///< The periods that each crosses before it closes.
  std::vector<Vec3> points;
};

/// The end of a line, moved exactly onto the wall that it lies on but for rounding, if there is
/// one.
std::optional<Vec3> foot_on_wall(const Domain& domain, const Vec3& end, const Vec3& neighbour);

/// Whether a line is attached rather than closed.
bool ends_on_walls(const Domain& domain, std::span<const Vec3> line);

}  // namespace weft
