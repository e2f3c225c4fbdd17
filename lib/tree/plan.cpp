#include "tree/plan.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace weft {
namespace {

using Sample = Samples::Sample;

template <class Measure>
std::vector<double> sorted(const Samples& samples, const Measure& measure) {
  std::vector<double> values;
  values.reserve(samples.values().size());
  for (const Sample& sample : samples.values()) {
    const double value = measure(sample);
    values.push_back(std::isfinite(value) ? value : 0);
  }
  std::ranges::sort(values);
  return values;
}

/// The median, which a close pair does not sway. But symmetry can cancel the field at most targets,
/// and then the largest sample sets the scale, less a margin in case it is a close pair.
template <class Measure>
double typical(const Samples& samples, const Measure& measure) {
  const std::vector<double> values =
      sorted(samples, [&](const Sample& s) { return measure(s.exact); });
  return std::max(values[values.size() / 2], 0.02 * values.back());
}

/// Single precision needs every cell's radius, and so its square, well within its range. In mixed
/// precision, what underflows must also be below a double's rounding once divided by that square.
constexpr double least_single_radius = 1e-14;
constexpr double least_mixed_radius = 1e-11;

double least_radius(const Problem& problem) {
  double least = 1;
  for (const CellTree* tree : {&problem.source_tree, &problem.target_tree}) {
    for (const Cell& cell : tree->cells()) {
      if (cell.radius > 0) least = std::min(least, cell.radius);
    }
  }
  problem.communicator().min(std::span(&least, 1));
  return least;
}

}  // namespace

Plan::Plan(const Problem& problem, const Samples& samples, const SumSettings& settings,
           bool wants_potential)
    : problem_(problem),
      samples_(samples),
      asked_tolerance_(settings.tolerance),
      tolerance_(settings.tolerance),
      wants_potential_(wants_potential),
      resolves_far_field_(settings.resolves_far_field),
      least_radius_(least_radius(problem)),
      precision_(least_radius_ > least_mixed_radius ? Precision::mixed : Precision::full) {
  // Terms of one sign reach a target in some 50 lumps, whose errors add up at random.
  const auto terms = [](const Probe& p) {
    return std::sqrt(p.squared) + norm(p.coherent) / std::sqrt(50.0);
  };
  field_ = {typical(samples, [](const Probe& p) { return norm(p.field); }),
            typical(samples, [](const Probe& p) { return p.absolute; }), typical(samples, terms),
            0};
  potential_ = {typical(samples, [](const Probe& p) { return std::abs(p.potential); }),
                typical(samples, [](const Probe& p) { return p.absolute_potential; }),
                typical(samples, [](const Probe& p) { return std::sqrt(p.squared_potential); }), 0};
  // The largest terms are summed as pairs, which leaves the series about a fifth.
  for (Scale* scale : {&field_, &potential_}) {
    scale->series = std::max(scale->size, scale->terms / 5);
  }

  if (resolves_far_field_) {
    const auto far_fields =
        sorted(samples, [](const Sample& s) { return norm(s.exact.field - s.own_leaf); });
    field_.size = std::min(field_.size, far_fields[far_fields.size() / 2]);
    // A tight partner is among the terms, but no series carries it.
    field_.series = std::min(field_.series, 30 * field_.size);
  }
  if (least_radius_ > least_single_radius && rounds_within_budget()) precision_ = Precision::single;
}

double Plan::Scale::budget(double tolerance) const {
  return std::max({tolerance * size, 1e-16 * absolute, 1e-290});
}

double Plan::potential_budget() const {
  return wants_potential_ ? potential_.budget(potential_allowance * tolerance_) : Box::infinity;
}

bool Plan::rounds_within_budget() const {
  const auto rounds_within = [](const Scale& scale, double budget) {
    return single_rounding * std::max(scale.terms, scale.size) < 0.5 * budget;
  };
  return rounds_within(field_, field_budget()) && rounds_within(potential_, potential_budget());
}

double Plan::spare_error() const {
  // No distance is much above 1, so the potential errs by no more than the field.
  const double spare = 0.1 * std::min(field_budget(), potential_budget());
  const double terms = typical(samples_, [](const Probe& p) { return std::sqrt(p.squared); });
  // With less to spare, most tiles would be summed twice.
  return spare > 30 * single_rounding * terms ? spare : 0;
}

/// Plummer's softening e changes each term by at most 1.5 e^2/r^2, and the potential's by e^2/2r^2.
/// Those errors all have one sign, so they are bounded as a whole, by 0.3 of the budget.
double Plan::reach() const {
  const auto [length, kernel] = problem_.softening;
  if (length == 0) return 0;
  if (kernel == Softening::Kernel::spline) return Softening::spline_range * length;
  const double worst = std::max(1.5 * field_.absolute / field_budget(),
                                0.5 * potential_.absolute / potential_budget());
  return length * std::max(1.0, std::sqrt(worst / 0.3));
}

bool Plan::needs_taylor_series() const {
  const auto [length, kernel] = problem_.softening;
  if (length == 0 || kernel != Softening::Kernel::plummer) return false;
  // The samples could miss a dense clump, so this goes by the widest cells within the reach.
  const double distance = reach();
  const std::span<const Cell> cells = problem_.source_tree.cells();
  std::array<double, 2> pairs_and_points{0, static_cast<double>(problem_.sources.count)};
  for (const Cell& cell : cells) {
    const bool is_widest = &cell == cells.data() || cells[cell.parent].radius >= distance;
    if (cell.radius > 0 && cell.radius < distance && is_widest) {
      pairs_and_points[0] += static_cast<double>(cell.count) * cell.count;
    }
  }
  problem_.communicator().sum(pairs_and_points);
  constexpr double crowded = 60;
  return pairs_and_points[0] > crowded * pairs_and_points[1];
}

OrderRule Plan::rule(const Columns& guess, bool with_taylor_series) const {
  // Where close pairs carry the norm, the other targets may err by more than their share.
  constexpr double most_slack = 4;
  const bool seeks_slack = is_first_attempt_ && !resolves_far_field_ && field_.size > 0;
  const double slack =
      seeks_slack ? std::min(most_slack, samples_.least_field(guess) / field_.size) : 1;

  // With this many degrees for each digit, the near and the far field cost about the same.
  constexpr double degrees_per_digit = 2.4;
  const double digits = std::log10(
      std::max({1.0, field_.series / field_budget(), potential_.series / potential_budget()}));
  const int degree =
      std::clamp(static_cast<int>(std::lround(degrees_per_digit * digits)), 5, highest_degree);

  // What one interaction's estimate may be of the whole budget. The estimates are of the worst
  // place in a cell, which is the more unlike the rest the higher the degree. The shares are fitted
  // so that a lattice of random charges, the worst case found, has about half the allowed error.
  const double field_share = 0.08 * (degree + 2);
  const double potential_share = 3;
  OrderRule rule{degree, field_share * std::max(1.0, slack) * field_budget(),
                 potential_share * potential_budget(), reach()};
  if (with_taylor_series) {
    rule.taylor_degree = std::clamp(degree - 2, 5, highest_taylor_degree);
    rule.softening = problem_.softening.length;
  }
  return rule;
}

bool Plan::was_too_lax(const Deviations& found) const {
  // No true median is more than sqrt(2) times the root mean square.
  return tolerance_ * field_.size > 2 * asked_tolerance_ * found.field.size + found.field.rounding;
}

void Plan::tighten(const Deviations& found, double factor) {
  is_first_attempt_ = false;
  const bool may_mix = precision_ == Precision::single && least_radius_ > least_mixed_radius;
  precision_ = may_mix ? Precision::mixed : Precision::full;
  tolerance_ /= factor;
  if (!found.is_finite()) return;
  field_.size = std::min(field_.size, found.field.size);
  potential_.size = std::min(potential_.size, found.potential.size);
}

}  // namespace weft
