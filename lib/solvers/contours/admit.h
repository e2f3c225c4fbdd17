// From a user's outlines to sound contours.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "base/error.h"
#include "parallel/context.h"
#include "solvers/contours/polygons.h"

namespace weft::plane {

/// How a refusal names its place in the user's arrays or file.
struct Origin {
  Status status;
  std::function<std::string(std::size_t)> contour, node;
};

/// Takes outlines whose strengths are still their jumps, and whose numbers are finite. Drops a
/// repeated closing node, and refuses a contour that is too small, too large, or crosses itself.
Polygons admit(const Polygons& outlines, const Origin& origin, int threads);

bool is_in_range(Point z);

/// Refuses points that are not finite, or not in range. `item` is what messages call one.
void require_sound(const Context& context, std::span<const Point> points, std::string_view item);

/// Refuses more nodes than a rank can hold.
void require_room(double nodes);

}  // namespace weft::plane
