// The filaments that users start from. All ranks give the same arguments, and each gets its share
// of a result that is the same on any number of ranks. Each function checks its arguments, and
// none communicates.
#pragma once

#include <cstdint>
#include <string_view>

#include "parallel/communicator.h"
#include "solvers/tangle/domain.h"
#include "solvers/tangle/filaments.h"

namespace weft {

/// The most points that one call makes.
inline constexpr std::int64_t most_shape_points = 2'000'000'000;

/// How finely a shape is drawn.
struct Sampling {
  std::int64_t points = 0;  ///< Of each filament, or 0 to space them by the resolution.
  double resolution = 0;    ///< 0: not set.
};

struct Ring {
  Vec3 centre;
  Vec3 normal;  ///< The way that it moves by itself. Of any length.
  double radius;
};

Filaments make_ring(const Communicator& communicator, const Ring& ring, Sampling sampling);

/// On a periodic axis the line is a helix of `waves` turns, right-handed if they are positive.
/// Between walls, which it must meet at right angles, it is a plane cosine of `waves` half waves.
/// Either starts at the axis's origin, displaced along the next axis (y for x, and x for z).
struct WavyLine {
  std::string_view axis;  ///< "x", "-x", "y" and so on: the direction of its vorticity.
  Vec3 through;           ///< Any point of the straight line.
  double amplitude;
  std::int64_t waves;
};

Filaments make_line(const Communicator& communicator, const Domain& domain, const WavyLine& line,
                    Sampling sampling);

/// Directions are uniform on the sphere. Centres are uniform in the box of the axes' origins and
/// lengths, as far as the ring then keeps one spacing of its points from every wall.
struct RandomRings {
  std::int64_t count;
  double radius;
  std::int64_t seed;
};

Filaments make_random_rings(const Communicator& communicator, const Domain& domain,
                            const RandomRings& rings, Sampling sampling);

}  // namespace weft
