// From whole filaments to linked nodes, refusing what is no vortex line.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "parallel/context.h"
#include "solvers/tangle/filaments.h"
#include "solvers/tangle/node.h"

namespace weft {

/// The whole periods in a vector that is nearly made of them.
std::array<int, 3> count_periods(const Domain& domain, const Vec3& span);

/// The fewest points that a filament like this one may have. One that wraps or joins opposite walls
/// is never removed as small, so a step can leave it with fewer than the others need.
std::int64_t fewest_points(const Domain& domain, std::span<const Vec3> line);

/// For filaments that are unfolded along their lines: fails if a period would fold them into other
/// shapes. Local.
void require_short_chords(const Domain& domain, const Filaments& filaments);

/// The ids count up from `first_id`. The sizes must add up to the number of points. It fails on
/// this rank alone, and names it.
std::vector<Node> link_filaments(const Context& context, const Domain& domain,
                                 const Filaments& filaments, std::int64_t first_id);

}  // namespace weft
