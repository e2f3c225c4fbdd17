// Induction in a periodic box, or in the box that a channel's walls mirror into one.
#pragma once

#include <span>
#include <variant>

#include "solvers/tangle/near_sum.h"
#include "solvers/tangle/smooth_sum.h"

namespace weft {

/// Sums the pairs within a cut-off directly, and the smooth rest on a grid. It keeps the grid for
/// as long as the counts ask for the same one, and no result depends on an earlier sum.
class Ewald {
 public:
  Ewald(const Context& context, Timers& timers, const Domain& domain, double tolerance);

  /// Collective.
  void sum(const VortexSum& sum, std::span<Vec3> results);

 private:
  struct Survey;

  Survey survey(const VortexSum& sum, std::span<const Vec3> targets) const;
  void sum_here(const VortexSum& sum, const Survey& survey, std::span<const Vec3> targets,
                std::span<Vec3> results);
  template <class T>
  SmoothSum<T>& smooth_sum(const EwaldGrid& grid, int threads);
  bool add_in_floats(const NearSum& near, std::span<Vec3> results, int threads) const;
  void add_in_doubles(const NearSum& near, InducedField field, std::span<Vec3> results,
                      int threads) const;

  const Context& context_;
  Timers& timers_;
  double tolerance_;
  PeriodicCell cell_;
  EwaldAccuracy accuracy_;
  Splitting splitting_;
  EwaldLoad load_{};  ///< The latest, and the grid that it asks for.
  EwaldGrid wanted_{};
  EwaldGrid grid_{};  ///< That of the smooth sum, once all ranks have made it.
  std::variant<std::monostate, SmoothSum<float>, SmoothSum<double>> smooth_;
};

/// Folds into the cell all coordinates but those just outside it. A rank's points drift through the
/// faces within a step, and folding those would stretch its box over the whole period.
Buffer<Vec3> fold_far_points(const PeriodicCell& cell, std::span<const Vec3> points, int threads);

}  // namespace weft
