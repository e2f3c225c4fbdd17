#include "solvers/particles/walls.h"

#include <algorithm>
#include <cmath>

namespace weft {
namespace {

/// Where the mirror lifts a particle, its speed pays for the lift, or each bounce would add energy
/// and it would never settle.
void reflect(const GridAxis& axis, double gravity, double& position, double& velocity) {
  if (position >= axis.origin && position <= axis.origin + axis.length) return;
  const double offset = std::remainder(position - axis.origin, 2 * axis.length);
  const double mirrored = axis.origin + std::abs(offset);
  const double work = 2 * gravity * (position - mirrored);
  if (work > 0) {
    velocity = std::copysign(std::sqrt(std::max(0.0, velocity * velocity - work)), velocity);
  }
  position = mirrored;
  if (offset < 0) velocity = -velocity;
}

}  // namespace

void reflect_at_walls(Swarm& swarm, const BlockGrid& grid, const Vec3& gravity) {
  run_each(grid.context().threads(), swarm.size(), [&](std::size_t i) {
    for (int a = 0; a < 3; ++a) {
      if (grid.axis(a).is_periodic) continue;
      reflect(grid.axis(a), gravity[a], swarm.positions[i][a], swarm.velocities[i][a]);
    }
  });
}

void remove_at_walls(Swarm& swarm, const BlockGrid& grid, std::vector<std::int64_t>& removed) {
  std::vector<std::uint32_t> staying;
  removed.resize(grid.context().communicator().size());
  for (std::uint32_t i = 0; i < swarm.size(); ++i) {
    if (grid.axis_outside(swarm.positions[i]) < 0) {
      staying.push_back(i);
    } else {
      ++removed[(*swarm.tags)[i].home.rank()];
    }
  }
  if (staying.size() < swarm.size()) swarm = picked(swarm, staying, grid.context().threads());
}

}  // namespace weft
