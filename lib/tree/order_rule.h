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
  MomentSizes moments{};
};

/// Where the two series of an interaction are cut, with 0 for one that it does without. Beside
/// harmonics, the Taylor series is that of the softening's correction.
struct Orders {
  int harmonic, taylor;
};

/// The operations of a translation, counted from the kernels. The last order serves nothing.
struct TranslationCosts {
  std::array<double, highest_degree + 2> harmonic{};
  std::array<double, highest_taylor_degree + 2> taylor{};

  constexpr TranslationCosts() {
    for (int p = 1; p < std::ssize(harmonic); ++p) {
      harmonic[p] = (2.0 * (p + 1) + 10) * (p + 1) * (p + 1) + 200;
    }
    for (int p = 1; p < std::ssize(taylor); ++p) {
      taylor[p] = term_count(p) * ((p + 4) * (p + 5) * (p + 6) / 120.0 + (p + 4) / 4.0 + 8) + 200;
    }
  }

  double of(Orders orders) const { return harmonic[orders.harmonic] + taylor[orders.taylor]; }
};

inline constexpr TranslationCosts translation_costs;

/// Many encounters, by columns, and the order of each.
struct Encounters {
  static constexpr int capacity = 64;
  template <class T>
  using Column = std::array<T, capacity>;

  alignas(64) Column<double> squared_distance{}, source_radius{}, target_radius{}, largest{};
  alignas(64) Column<float> low{}, high{};
  alignas(64) Column<std::int32_t> order{}, taylor_order{};
  /// The harmonics beyond this order are so small that the rounding of floats does not matter.
  alignas(64) Column<std::int32_t> double_order{};
  alignas(64) Column<double> largest_moment{};
  alignas(64) Column<float> decay{};

  Orders orders(int i) const { return {order[i], taylor_order[i]}; }

  /// Only Taylor series need these.
  void set_moments(int i, const MomentSizes& moments, double strictness) {
    largest_moment[i] = strictness * moments.largest;
    decay[i] = static_cast<float>(moments.decay);
  }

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
///
/// A Taylor series that is cut after the total degree p errs likewise, with d softened, by
///
///   E = 1.5 (p + 1) r^p max(1, y/x) max S_n / (1 - r),  r = decay x + (0.8 to 0.9) y.
///
/// That of the correction to Newton's kernel errs by 4 (p + 2) softening^2/d^2 of that, with the
/// bare d. An interaction takes the whole series, or harmonics and the correction, whichever is
/// cheaper.
struct OrderRule {
  int degree;              ///< The highest order.
  double field_error;      ///< What one interaction may add.
  double potential_error;  ///< Likewise; infinite if the potential is not wanted.
  double reach;            ///< Cells whose gap is below this feel the softening.
  int taylor_degree = 0;   ///< If 0, such cells have no order. Else the softening is Plummer's.
  double softening = 0;

  bool has_taylor_series() const { return taylor_degree > 0; }

  bool serves(int order) const { return order <= degree; }

  /// Sets the least order that meets both errors for the first `count` encounters, or an order
  /// that does not serve. An order that serves also serves any smaller or more distant target.
  void choose(Encounters& encounters, int count) const;

  /// The same for one encounter, which overwrites the first of `scratch`. It returns the harmonic
  /// order.
  int order(const Encounter& encounter, Encounters& scratch) const {
    scratch.set(0, encounter);
    scratch.set_moments(0, encounter.moments, encounter.strictness);
    choose(scratch, 1);
    return scratch.order[0];
  }
};

}  // namespace weft
