// The distributed sums: the kernel that the tree object and the solvers are built on.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "base/timers.h"
#include "base/views.h"
#include "parallel/context.h"
#include "tree/point_set.h"
#include "tree/settings.h"

namespace weft {

/// The phases that a sum times, followed by the caller's own. "distribute" is for the caller's
/// balancing too.
std::vector<std::string_view> with_sum_phases(const std::vector<std::string_view>& own);

struct Sum {
  const Context& context;
  Timers& timers;
  SumSettings settings;
  PointSet& sources;
  PointSet* targets = nullptr;  ///< Null: the sources, each leaving itself out.
};

struct SumReport {
  double error_estimate = 0;
  /// What each target that this rank gave has cost, to weigh it by. It is counted, not timed.
  std::vector<double> work;
};

/// These take a finite strength for each source that this rank gave, and fill the outputs that are
/// not empty for each target that it gave. A result too large for a double is a bad argument. A
/// failure leaves the outputs alone. Collective.
SumReport laplace(const Sum& sum, std::span<const double> charges, std::span<double> potentials,
                  OutputVectors gradients);
SumReport biot_savart(const Sum& sum, InputVectors strengths, OutputVectors velocities);

}  // namespace weft
