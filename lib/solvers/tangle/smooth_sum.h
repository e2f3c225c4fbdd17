// The smooth part of an Ewald sum, on a grid.
#pragma once

#include <span>
#include <vector>

#include "base/timers.h"
#include "grid/fourier.h"
#include "grid/vector_grid.h"
#include "solvers/tangle/ewald_plan.h"
#include "solvers/tangle/periodic_cell.h"
#include "solvers/tangle/splitting.h"

namespace weft {

/// Holds the grid, the transforms' plans and a factor for each mode. All of it is collective.
template <class T>
class SmoothSum {
 public:
  SmoothSum(const Communicator& communicator, const PeriodicCell& cell, const EwaldGrid& grid,
            const Splitting& splitting, const Window& window, int threads);

  /// Sets the results. The points lie in the cell.
  void sum(InducedField field, std::span<const PointVector> vortices, std::span<const Vec3> targets,
           std::span<Vec3> results, Timers& timers, int threads);

 private:
  void solve(InducedField field, const ModeLine<T>& line) const;

  Fourier<T> fourier_;
  VectorGrid<T> field_;
  double cutoff_, volume_;
  Vec3 lowest_;  ///< The wavenumber of mode 1 on each axis, times the cut-off.
  /// For each line and each z >= 0: the smooth transform, over the window's damping both ways.
  Buffer<T> factors_;
};

}  // namespace weft
