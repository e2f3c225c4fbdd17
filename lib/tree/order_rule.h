// The error control: how many terms an interaction between two cells needs.
#pragma once

#include <array>
#include <cstdint>

#include "tree/series.h"

namespace weft {

/// A source cell and a target cell.
struct Encounter {
  double squared_distance;
  double source_radius, target_radius;
  MultipoleSizes sizes;
  double strictness = 1;
};

/// Many encounters, by columns, and the order of each.
struct Encounters {
  static constexpr int capacity = 128;
  template <class T>
  using Column = std::array<T, capacity>;

  alignas(64) Column<double> squared_distance{}, source_radius{}, target_radius{}, largest{};
  alignas(64) Column<float> low{}, high{};
  alignas(64) Column<std::int32_t> order{};

  void set(int i, const Encounter& encounter) {
    squared_distance[i] = encounter.squared_distance;
    source_radius[i] = encounter.source_radius;
    target_radius[i] = encounter.target_radius;
    largest[i] = encounter.strictness * encounter.sizes.largest;
    low[i] = encounter.sizes.low;
    high[i] = encounter.sizes.high;
  }
};

/// With x and y the source's and the target's radius over the distance d, cutting both series after
/// degree p puts an error of about E/d^2 into the field and at most E/2d into the potential, where
///
///   E = 2 (p + 2) a^2 r^(p+1) max S_(n>p)  +  1.2 b^2 (yb)^p max(1, y/x) max S_n,
///   a = 1/(1 - 0.85y),  b = 1/(1 - 0.7x),  r = max(xa, y/(1 - 0.85x)).
///
/// The first term is from the bodies at the source's edge, which also make its high multipoles. It
/// rules when signs are mixed. The second is from the bulk, and has the factor y/x because many
/// small sources of one sign err together on a large target. The constants are fitted.
struct OrderRule {
  int degree;              ///< The highest order.
  double field_error;      ///< What one interaction may add.
  double potential_error;  ///< Likewise; infinite if the potential is not wanted.
  double reach;            ///< Cells whose gap is below this feel the softening, and have no order.

  bool serves(int order) const { return order <= degree; }

  /// Sets the least order that meets both errors for the first `count` encounters, or an order
  /// that does not serve. An order that serves also serves any smaller or more distant target.
  void choose(Encounters& encounters, int count) const;

  /// The same for one encounter, which overwrites the first of `scratch`.
  int order(const Encounter& encounter, Encounters& scratch) const {
    scratch.set(0, encounter);
    choose(scratch, 1);
    return scratch.order[0];
  }
};

}  // namespace weft
