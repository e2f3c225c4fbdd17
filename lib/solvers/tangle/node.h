// A point of a vortex line, and its links.
#pragma once

#include <cstdint>

#include "base/geometry.h"

namespace weft {

/// Links are global ids, so relinking is the same whichever ranks hold the points. The link of an
/// attached end is negative, and names its wall.
struct Node {
  Vec3 position;  ///< In any period.
  std::int64_t id, previous, next;

  bool is_attached() const { return previous < 0 || next < 0; }
};

inline bool is_wall(std::int64_t link) { return link < 0; }
inline std::int64_t wall_link(int axis, int side) { return -1 - (2 * axis + side); }
inline int wall_axis(std::int64_t link) { return static_cast<int>(-1 - link) / 2; }
inline int wall_side(std::int64_t link) { return static_cast<int>(-1 - link) % 2; }

/// Bit `axis` is set for each axis along which an image is reflected.
using Flips = unsigned;

inline Vec3 flipped(const Vec3& v, Flips flips) {
  if (flips == 0) return v;
  return {flips & 1 ? -v.x : v.x, flips & 2 ? -v.y : v.y, flips & 4 ? -v.z : v.z};
}

/// An image after an odd number of reflections runs backwards.
inline bool reverses(Flips flips) { return ((flips ^ (flips >> 1) ^ (flips >> 2)) & 1) != 0; }

}  // namespace weft
