// The sources of a fast multipole sum: this rank's cells, and the essential ones of the others.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "tree/essential.h"
#include "tree/order_rule.h"
#include "tree/point_series.h"
#include "tree/problem.h"

namespace weft {

/// All that the walk reads of a source cell, in one cache line.
struct alignas(64) SourceCell : CellLinks {
  float squared_strength = 0;  ///< The sum over its bodies, which its rounding grows with.
  Ball ball{};
  MultipoleSizes sizes{};
};

class MultipoleTree {
 public:
  /// Forms the multipoles, and exchanges what the rule may call for. Collective.
  MultipoleTree(const Problem& problem, const SeriesFormat& format, const OrderRule& rule);
  MultipoleTree(const MultipoleTree&) = delete;
  MultipoleTree& operator=(const MultipoleTree&) = delete;

  std::span<const int> roots() const { return essential_->roots(); }
  std::span<const SourceCell> cells() const { return cells_; }

  /// This rank's cells come first, in the order of its tree.
  bool is_own(int cell) const { return cell < own_count_; }

  const void* multipoles(int cell) const {
    return is_own(cell) ? own_[cell] : arrived_[cell - own_count_];
  }

  /// Of a leaf that is not sealed.
  Run bodies(int cell) const {
    return run_of(is_own(cell) ? own_bodies_ : arrived_bodies_, cells_[cell]);
  }

 private:
  void form_multipoles(const Problem& problem);
  void exchange(const Problem& problem, const OrderRule& rule);

  int own_count_;
  std::vector<SourceCell> cells_;
  SeriesRows own_, arrived_;
  const Bodies& own_bodies_;
  Bodies arrived_bodies_;
  std::optional<EssentialCells> essential_;
};

}  // namespace weft
