// The sums as plain loops in extended precision, which share no code with the library.
#pragma once

#include <cstddef>
#include <optional>

#include "clouds.h"

namespace weft::test {

struct PlainSoftening {
  double length = 0;
  bool is_spline = false;
};

struct PlainSum {
  double potential;
  Vec3 gradient;
  Vec3 velocity;
  double absolute;  ///< The sum of |q|/r^2, whose rounding no method can beat.
};

/// At one place, leaving out the point `self`.
PlainSum plain_sum(const Cloud& sources, const Vec3& place, std::optional<std::size_t> self,
                   PlainSoftening softening = {});

}  // namespace weft::test
