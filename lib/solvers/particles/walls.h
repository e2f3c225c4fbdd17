// What happens to particles that have passed a wall.
#pragma once

#include <cstdint>
#include <vector>

#include "solvers/particles/swarm.h"

namespace weft {

/// Mirrors each particle in the walls, as often as it has passed one.
void reflect_at_walls(Swarm& swarm, const BlockGrid& grid, const Vec3& gravity);

/// Adds to `removed` how many of them came in on each rank.
void remove_at_walls(Swarm& swarm, const BlockGrid& grid, std::vector<std::int64_t>& removed);

}  // namespace weft
