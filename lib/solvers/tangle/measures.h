// Integrals over all lines, per unit density of the superfluid. All are collective.
#pragma once

#include "solvers/tangle/biot_savart.h"

namespace weft {

/// The sum of the chords, which needs no smooth shape.
double polygon_length(const Network& network);
double line_length(const Curves& curves);

double kinetic_energy(const Curves& curves, const BiotSavart& biot_savart, double circulation);
double helicity(const Curves& curves, const BiotSavart& biot_savart, double circulation);

/// A filament that ends on walls counts as closed by a straight line. One that wraps is refused.
Vec3 impulse(const Curves& curves, double circulation);

}  // namespace weft
