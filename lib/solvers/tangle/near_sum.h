// The near part of an Ewald sum, made on the ranks that hold the targets.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "grid/bins.h"
#include "solvers/tangle/near_pairs.h"
#include "solvers/tangle/periodic_cell.h"
#include "solvers/tangle/splitting.h"

namespace weft {

/// The copies of all ranks' vortices that lie within the cut-off of this rank's targets, in any
/// period. The cut-off may exceed the periods. The points must outlive it.
class NearSum {
 public:
  /// The vortices lie in the cell, and `target_boxes` holds the targets of each rank. Collective.
  NearSum(const Communicator& communicator, const PeriodicCell& cell, double cutoff,
          std::span<const PointVector> vortices, std::span<const Vec3> targets,
          std::span<const Box> target_boxes, int threads);

  /// Sets the results, and returns the sum of the squares of their errors from rounding, as
  /// estimated for strengths of 1. Local.
  template <class T>
  double sum(InducedField field, const Splitting& splitting, std::span<Vec3> results) const;

 private:
  const PointVector& source(std::size_t i) const {
    return i < held_.size() ? held_[i] : shifted_[i - held_.size()];
  }

  void shift_by_periods(const PeriodicCell& cell);
  template <class T>
  NearSources<T> stage(Buffer<T>& columns) const;

  int threads_;
  std::span<const Vec3> targets_;
  std::optional<NearRows> rows_;  ///< None without targets.
  Buffer<PointVector> arrived_;
  std::span<const PointVector> held_;
  Buffer<PointVector> shifted_;
  Bins source_bins_, target_bins_;
};

}  // namespace weft
