// An exact sum at one place, which also measures the sizes of its terms.
#pragma once

#include <cstddef>

#include "tree/pairs.h"

namespace weft {

/// Every member is a sum over sources, so parts from threads and ranks add up. A term's size is
/// t = q/r^2, softened like the field.
struct Probe {
  Vec3 field{};
  double potential = 0;
  double absolute = 0;            ///< The sum of |t|.
  double squared = 0;             ///< The sum of t^2.
  Vec3 coherent{};                ///< The sum of t with its sign, for each component of q.
  double absolute_potential = 0;  ///< The sum of |q|/r.
  double squared_potential = 0;   ///< The sum of (q/r)^2.

  Probe& operator+=(const Probe& other) {
    field += other.field;
    potential += other.potential;
    absolute += other.absolute;
    squared += other.squared;
    coherent += other.coherent;
    absolute_potential += other.absolute_potential;
    squared_potential += other.squared_potential;
    return *this;
  }
};

/// In double precision, over all the sources of the run.
Probe probe(Law law, const Softening& softening, const Vec3& place, const Run& sources);

}  // namespace weft
