// From a tolerance and the samples to the precision and the orders of a sum.
#pragma once

#include "tree/order_rule.h"
#include "tree/samples.h"

namespace weft {

/// The potential may be off by this many tolerances.
inline constexpr double potential_allowance = 10;

/// The error of single precision, relative to the root of the sum of the squared terms. It is about
/// half of this, so what passes has a margin.
inline constexpr double single_rounding = 2e-7;

/// The same on every rank. All that talks is collective.
class Plan {
 public:
  Plan(const Problem& problem, const Samples& samples, const SumSettings& settings,
       bool wants_potential);

  Precision precision() const { return precision_; }

  /// For `PairLaw`: 0 unless most pairs can do with fewer digits.
  double spare_error() const;

  /// Pairs that are closer than this feel the softening.
  double reach() const;

  /// Whether so many pairs feel a Plummer softening that Taylor series should carry it.
  bool needs_taylor_series() const;

  /// `guess` is any rough field at all targets.
  OrderRule rule(const Columns& guess, bool with_taylor_series) const;

  /// Whether the true norm shows that the samples were much stronger than most targets.
  bool was_too_lax(const Deviations& found) const;

  /// Learns from a sum that failed: the next has more precision, and errors this much smaller.
  void tighten(const Deviations& found, double factor);

 private:
  /// The field or the potential at a typical target.
  struct Scale {
    double size;
    double absolute;  ///< The sum of its terms' absolute values.
    double terms;     ///< What relative errors in its terms and partial sums add up to.
    double series;    ///< What the series carry, which is more than `size` where they cancel.

    /// What it may be off by. Asking for less than rounding would only make the sum slow.
    double budget(double tolerance) const;
  };

  double field_budget() const { return field_.budget(tolerance_); }
  double potential_budget() const;
  bool rounds_within_budget() const;

  const Problem& problem_;
  const Samples& samples_;
  Scale field_{}, potential_{};
  double asked_tolerance_, tolerance_;
  bool wants_potential_, resolves_far_field_;
  double least_radius_;  ///< Of all cells that have one.
  Precision precision_;
  bool is_first_attempt_ = true;
};

}  // namespace weft
