#include "tree/solve.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <utility>

#include "tree/barnes_hut.h"
#include "tree/direct.h"
#include "tree/fmm.h"
#include "tree/leaf_walk.h"
#include "tree/near_field.h"
#include "tree/plan.h"

namespace weft {
namespace {

/// The rounding of single precision is known at all targets, since a few beside sources that cancel
/// can carry it all, and the samples would miss them.
double rounding_error(const Deviations& found) {
  return 0.5 * single_rounding * found.single_terms;
}

double estimate(const Deviations& found) {
  if (found.field.size == 0) return 0;
  return std::max(found.field.error, rounding_error(found)) / found.field.size;
}

/// The error over what it may be. The samples are few, so they must leave a margin.
double excess(const Deviations& found, double tolerance, bool wants_potential) {
  const auto over = [](double error, const Deviation& deviation, double allowed) {
    return error == 0 ? 0 : error / std::max(allowed * deviation.size, deviation.rounding);
  };
  const double potential_error = wants_potential ? found.potential.error : 0;
  return std::max({over(found.field.error, found.field, 0.7 * tolerance),
                   over(rounding_error(found), found.field, 0.3 * tolerance),
                   over(potential_error, found.potential, 0.7 * potential_allowance * tolerance)});
}

Columns sum_as_planned(const Problem& problem, const Samples& samples, const Plan& plan) {
  const Precision precision = plan.precision();
  const char* arithmetic = precision == Precision::single ? "single" : "double";
  const bool with_taylor_series = plan.needs_taylor_series();
  // The near lists would grow as N^2, and every rank would fetch most of the points.
  if (!with_taylor_series && samples.share_within(plan.reach()) > 0.5) {
    problem.context.log("all pairs in {} precision, since most feel the softening", arithmetic);
    return sum_directly(problem, precision);
  }
  Columns results = own_leaf_field(problem, precision);
  const OrderRule rule = plan.rule(results, with_taylor_series);
  problem.context.log("multipoles to degree {} in {} precision", rule.degree, arithmetic);
  if (with_taylor_series) problem.context.log("the softening to degree {}", rule.taylor_degree);
  add_other_leaves(problem, problem.pair_law(precision, plan.spare_error()), rule, results);
  return results;
}

Solution solve_by_multipoles(const Problem& problem, const SumSettings& settings,
                             bool wants_potential) {
  constexpr int most_attempts = 5;
  const Samples samples(problem);
  Plan plan(problem, samples, settings, wants_potential);
  for (int attempt = 1;; ++attempt) {
    const Precision precision = plan.precision();
    Columns results = sum_as_planned(problem, samples, plan);
    const Deviations found = samples.compare(results);
    if (!found.is_finite() && precision == Precision::full) return {std::move(results)};

    const double over =
        found.is_finite() ? excess(found, settings.tolerance, wants_potential) : Box::infinity;
    problem.context.log("the error is about {:.1e}", estimate(found));
    const bool is_last = attempt == most_attempts;
    if (over <= 1 && (is_last || !plan.was_too_lax(found))) {
      return {std::move(results), estimate(found)};
    }
    if (is_last) {
      fail(Status::diverged,
           R"(the error stalled at {:.1g} times the tolerance of {}; use the method "direct")",
           over, settings.tolerance);
    }
    // In single precision, rounding may have been all that was wrong, and by any factor.
    const bool blames_rounding = precision == Precision::single || !found.is_finite();
    plan.tighten(found, blames_rounding ? 2 : std::max(1.0, 3 * over));
  }
}

Solution solve_by_barnes_hut(const Problem& problem, double theta) {
  // Rounding must stay far below the method's own error, which is about theta^2 / 100.
  const SumSettings rounding{.tolerance = 1e-4 * theta * theta};
  const Samples samples(problem);
  const Precision precision = Plan(problem, samples, rounding, false).precision();
  Columns results = own_leaf_field(problem, precision);
  add_by_barnes_hut(problem, precision, theta, results);
  const double error = estimate(samples.compare(results));
  return {std::move(results), error};
}

}  // namespace

int leaf_size(const SumSettings& settings) {
  if (settings.method == SumMethod::direct) return INT_MAX;
  if (settings.method == SumMethod::barnes_hut) return walked_leaf_size;
  const double digits = -std::log10(settings.tolerance);
  return static_cast<int>(std::max(32.0, 20 + 5 * digits));
}

Solution solve(const Problem& problem, const SumSettings& settings, bool wants_potential) {
  if (settings.method == SumMethod::direct) return {sum_directly(problem, Precision::full)};
  if (settings.method == SumMethod::barnes_hut) return solve_by_barnes_hut(problem, settings.theta);
  return solve_by_multipoles(problem, settings, wants_potential);
}

}  // namespace weft
