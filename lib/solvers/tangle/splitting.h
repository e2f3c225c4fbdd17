// Ewald's splitting of 1/r into a near part that ends at a cut-off, and a smooth part.
#pragma once

#include <vector>

#include "grid/kaiser_bessel.h"
#include "solvers/tangle/vortex_sum.h"

namespace weft {

/// Lengths are in cut-offs. With the Kaiser-Bessel bell f and its integral F from 0, the smooth
/// part of 1/r is F/r, and that of the Biot-Savart law's 1/r^3 is (F - r f)/r^3.
class Splitting {
 public:
  explicit Splitting(double beta);

  /// The smooth part has no modes beyond this wavenumber.
  double beta() const { return bell_.beta(); }

  /// The transform of the smooth part of 1/(4 pi r), for 0 < k < beta.
  double smooth_transform(double k) const { return bell_.transform(k) / (k * k); }

  /// The volume integral of the near part of 1/(4 pi r).
  double near_integral() const;

  /// The smooth part for r < 1, as the coefficients of a polynomial in 2 r^2 - 1.
  const std::vector<double>& smooth_polynomial(InducedField field) const {
    return field == InducedField::velocity ? velocity_ : potential_;
  }

 private:
  KaiserBessel bell_;
  std::vector<double> velocity_, potential_;
};

}  // namespace weft
