#include "solvers/tangle/filaments.h"

#include <cmath>

namespace weft {

std::optional<Vec3> foot_on_wall(const Domain& domain, const Vec3& end, const Vec3& neighbour) {
  // Wide enough for single precision and six printed digits, and far below any real gap.
  const double tolerance = 1e-4 * norm(domain.nearest_image(neighbour - end));
  for (int axis = 0; axis < 3; ++axis) {
    for (int side = 0; side < domain[axis].walls(); ++side) {
      if (std::abs(end[axis] - domain[axis].wall(side)) > tolerance) continue;
      Vec3 foot = end;
      foot[axis] = domain[axis].wall(side);
      return foot;
    }
  }
  return std::nullopt;
}

bool ends_on_walls(const Domain& domain, std::span<const Vec3> line) {
  return line.size() > 1 && foot_on_wall(domain, line.front(), line[1]) &&
         foot_on_wall(domain, line.back(), line[line.size() - 2]);
}

}  // namespace weft
