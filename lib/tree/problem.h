// One rank's part of a sum, in the form that every method takes.
#pragma once

#include "base/timers.h"
#include "parallel/context.h"
#include "tree/bodies.h"
#include "tree/cell_tree.h"
#include "tree/pairs.h"

namespace weft {

/// Lengths and strengths are scaled to at most about 1, and bodies lie in their tree's order.
struct Problem {
  const Context& context;
  Timers& timers;
  Law law;
  Softening softening;
  const CellTree& source_tree;
  const Bodies& sources;
  const CellTree& target_tree;
  const Bodies& targets;  ///< The very same object as `sources`, unless they are separate.

  const Communicator& communicator() const { return context.communicator(); }
  bool targets_are_sources() const { return &targets == &sources; }
  PairLaw pair_law(Precision precision, double spare_error = 0) const {
    return {law, softening, precision, spare_error};
  }

  /// A row of zeros for each target.
  Columns zero_results() const;
};

inline Run run_of(const Bodies& bodies, const CellLinks& cell) {
  return {&bodies, static_cast<std::size_t>(cell.first), static_cast<std::size_t>(cell.count)};
}

}  // namespace weft
