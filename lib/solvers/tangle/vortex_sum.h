// What the methods of induction are asked for.
#pragma once

#include <cstdint>
#include <span>

#include "base/geometry.h"

namespace weft {

enum class InducedField : std::uint8_t { velocity, potential };

/// This rank's share of a sum over point vortices.
struct VortexSum {
  InducedField field;
  std::span<const Vec3> sources, strengths, targets;
};

}  // namespace weft
