#include "tree/accuracy.h"

#include <algorithm>
#include <cmath>

#include "tree/barnes_hut.h"
#include "tree/fmm.h"
#include "tree/near_field.h"
#include "tree/samples.h"

namespace weft {
namespace {

/// The potential may be off by this many tolerances.
constexpr double potential_allowance = 10;

/// Where close pairs carry the norm, the other targets may err by up to this many times their
/// share.
constexpr double most_slack = 4;

/// The samples are few, so they must show at most this share of the allowed error.
constexpr double sampled_share = 0.7;

/// How large things are at a typical target.
struct Scales {
  double field, potential;
  double absolute, absolute_potential;  ///< Of the sums of the terms' absolute values.
  double terms;       ///< What relative errors in the terms and in their partial sums add up to.
  double series = 0;  ///< What the series carry, which is more than the field where they cancel.
};

template <class Measure>
std::vector<double> sorted(const Samples& samples, const Measure& measure) {
  std::vector<double> values;
  for (const Samples::Sample& sample : samples.values()) {
    const double value = measure(sample);
    values.push_back(std::isfinite(value) ? value : 0);
  }
  std::ranges::sort(values);
  return values;
}

/// The median, which a close pair does not sway. But symmetry can cancel the field at most targets,
/// and then the others set the scale.
template <class Measure>
double typical(const Samples& samples, const Measure& measure) {
  const std::vector<double> values = sorted(samples, measure);
  return std::max(values[values.size() / 2], 0.02 * values.back());
}

Scales scales_of(const Samples& samples, bool resolves_far_field) {
  using Sample = Samples::Sample;
  Scales scales{
      .field = typical(samples, [](const Sample& s) { return norm(s.exact.field); }),
      .potential = typical(samples, [](const Sample& s) { return std::abs(s.exact.potential); }),
      .absolute = typical(samples, [](const Sample& s) { return s.exact.absolute; }),
      .absolute_potential =
          typical(samples, [](const Sample& s) { return s.exact.absolute_potential; }),
      .terms = typical(samples, [](const Sample& s) {
        return std::sqrt(s.exact.squared) + 0.15 * norm(s.exact.coherent);
      })};
  scales.series = std::max(scales.field, 0.2 * scales.terms);
  if (resolves_far_field) {
    const auto far_field = [](const Sample& s) { return norm(s.exact.field - s.own_leaf); };
    const std::vector<double> far_fields = sorted(samples, far_field);
    scales.field = std::min(scales.field, far_fields[far_fields.size() / 2]);
    scales.series = std::min(scales.series, 30 * scales.field);
  }
  return scales;
}

/// The error of single precision, relative to the terms.
constexpr double single_rounding = 2e-7;

/// Single precision also needs every cell's radius, and so its square, well within its range.
bool fits_single(const Problem& problem) {
  bool fits = true;
  for (const CellTree* tree : {&problem.source_tree, &problem.target_tree}) {
    for (const Cell& cell : tree->cells()) fits = fits && (cell.radius == 0 || cell.radius > 1e-14);
  }
  return problem.communicator().sum(std::int64_t{fits ? 0 : 1}) == 0;
}

Precision precision_for(const Problem& problem, const Scales& scales, double allowed_error) {
  const bool is_enough =
      single_rounding * std::max(scales.terms, scales.field) < 0.5 * allowed_error;
  return is_enough && fits_single(problem) ? Precision::single : Precision::full;
}

/// What a sum may get wrong at a typical target.
struct Budget {
  double field, potential;
};

/// Asking for less than rounding would only make the sum slow.
Budget budget_of(const Scales& scales, double tolerance, bool wants_potential) {
  constexpr double least = 1e-290;
  const double potential = potential_allowance * tolerance * scales.potential;
  return {std::max({tolerance * scales.field, 1e-16 * scales.absolute, least}),
          wants_potential ? std::max({potential, 1e-16 * scales.absolute_potential, least})
                          : Box::infinity};
}

/// Beyond this gap, softening may be ignored. Plummer's changes each term by at most 1.5 e^2/r^2,
/// and the potential by e^2/2r^2. Those errors all have one sign, so they are bounded as a whole.
double softening_reach(const Softening& softening, const Scales& scales, const Budget& budget) {
  if (softening.length == 0) return 0;
  if (softening.kernel == Softening::Kernel::spline) {
    return Softening::spline_range * softening.length;
  }
  const double worst = std::max(1.5 * scales.absolute / budget.field,
                                0.5 * scales.absolute_potential / budget.potential);
  return softening.length * std::max(1.0, std::sqrt(worst / 0.3));
}

OrderRule rule_for(const Problem& problem, const Scales& scales, const Budget& budget,
                   double slack) {
  const double digits = std::log10(std::max(1.0, scales.series / budget.field));
  const int degree = std::clamp(static_cast<int>(std::lround(2.4 * digits)), 5, highest_degree);
  // What one interaction's estimate may be of the whole budget. The estimates are of the worst
  // place in a cell, which is the more unlike the rest the higher the degree. With these measured
  // shares, the worst of the tests' clouds has about half the error that it may have.
  const double field_share = 0.08 * (degree + 2);
  const double potential_share = 3;
  return {degree, field_share * slack * budget.field, potential_share * budget.potential,
          softening_reach(problem.softening, scales, budget)};
}

/// The sampled error over what it may be.
double excess(const Deviation& deviation, double tolerance) {
  if (deviation.error == 0) return 0;
  return deviation.error / std::max(sampled_share * tolerance * deviation.size, deviation.rounding);
}

bool is_finite(const Deviations& found) {
  return std::isfinite(found.field.size) && std::isfinite(found.potential.size);
}

/// A few close pairs can carry the whole norm, and the samples would miss their rounding.
double estimate(const Deviation& field, Precision precision) {
  const double rounding = precision == Precision::single ? 0.5 * single_rounding : 1e-16;
  return field.size > 0 ? std::hypot(field.error / field.size, rounding) : 0;
}

}  // namespace

int leaf_size(const SumSettings& settings) {
  if (settings.method == SumMethod::barnes_hut) return 32;
  const double digits = -std::log10(settings.tolerance);
  return static_cast<int>(std::max(32.0, 20 + 5 * digits));
}

Solution solve_by_multipoles(const Problem& problem, const SumSettings& settings,
                             bool wants_potential) {
  const Samples samples(problem);
  Scales scales = scales_of(samples, settings.resolves_far_field);
  double tolerance = settings.tolerance;
  bool may_be_single = true;
  constexpr int most_attempts = 5;
  for (int attempt = 1;; ++attempt) {
    const Budget budget = budget_of(scales, tolerance, wants_potential);
    const Precision precision =
        may_be_single ? precision_for(problem, scales, budget.field) : Precision::full;
    Columns results = own_leaf_field(problem, precision);
    const bool seeks_slack = attempt == 1 && !settings.resolves_far_field && scales.field > 0;
    const double slack =
        seeks_slack ? std::min(most_slack, samples.least_field(results) / scales.field) : 1;
    const OrderRule rule = rule_for(problem, scales, budget, std::max(1.0, slack));
    add_other_leaves(problem, precision, rule, results);

    const Deviations found = samples.compare(results);
    const double error = estimate(found.field, precision);
    problem.context.log("multipoles to degree {} in {} precision: the error is about {:.1e}",
                        rule.degree, precision == Precision::single ? "single" : "double", error);
    may_be_single = false;
    if (!is_finite(found)) {
      if (precision == Precision::full) return {std::move(results), error};
      continue;
    }
    const double over = std::max(
        excess(found.field, settings.tolerance),
        wants_potential ? excess(found.potential, potential_allowance * settings.tolerance) : 0);
    // No median is much above the root mean square, unless the samples were unlucky.
    const bool was_misled =
        attempt < most_attempts &&
        tolerance * scales.field > 2 * settings.tolerance * found.field.size + found.field.rounding;
    if (over <= 1 && !was_misled) return {std::move(results), error};
    if (attempt == most_attempts) {
      fail(Status::diverged,
           "the sum stalled at an error of {:.1e}, above the tolerance of {}; use the method "
           "\"direct\"",
           error, settings.tolerance);
    }
    scales.field = std::min(scales.field, found.field.size);
    scales.potential = std::min(scales.potential, found.potential.size);
    // Rounding may have been all that was wrong, and it can be wrong by any factor.
    if (over > 1) tolerance /= precision == Precision::single ? 2 : 3 * over;
  }
}

Solution solve_by_barnes_hut(const Problem& problem, double theta) {
  const Samples samples(problem);
  const Scales scales = scales_of(samples, false);
  // Far below the method's own error, which is about theta^2 / 100.
  const Precision precision = precision_for(problem, scales, 1e-4 * theta * theta * scales.field);
  Columns results = sum_by_barnes_hut(problem, precision, theta);
  const double error = estimate(samples.compare(results).field, precision);
  return {std::move(results), error};
}

}  // namespace weft
