// The parameters of an Ewald sum: its accuracy from the tolerance, and its grid from the counts.
#pragma once

#include "base/geometry.h"
#include "grid/blocks.h"

namespace weft {

struct EwaldAccuracy {
  double beta;     ///< The highest wavenumber of the smooth part, times the cut-off.
  int width;       ///< Of the window, in cells.
  bool is_single;  ///< Whether floats will do for the grid, and may for the near pairs.
};

EwaldAccuracy ewald_accuracy(double tolerance);

/// What the cost of a sum depends on, over all ranks.
struct EwaldLoad {
  double sources, targets;  ///< The sources include their mirror images.
  Vec3 extent;              ///< Of the part of the periodic cell that the sources fill.

  bool operator==(const EwaldLoad&) const = default;
};

struct EwaldGrid {
  double cutoff;
  Index3 size, highest;

  bool operator==(const EwaldGrid&) const = default;
};

/// Balances the near pairs against the grid. The choice depends on its arguments alone, so a run
/// that is restarted makes the same one.
EwaldGrid cheapest_grid(const EwaldAccuracy& accuracy, const Vec3& periods, const EwaldLoad& load);

/// The smallest fast grid on which a window can resolve all modes up to this wavenumber.
EwaldGrid grid_for_wavenumber(double wavenumber, const Vec3& periods);

}  // namespace weft
