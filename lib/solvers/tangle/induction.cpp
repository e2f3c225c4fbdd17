#include "solvers/tangle/induction.h"

#include <algorithm>
#include <cmath>

#include "solvers/tangle/ewald.h"
#include "solvers/tangle/open_sum.h"
#include "tree/sum.h"

namespace weft {
namespace {

/// Rounding leaves an Ewald sum nothing to gain below this.
constexpr double least_tolerance = 1e-13;

/// Away from the lines, an Ewald sum's error is less than this times its tolerance times the
/// circulation over the lines' mean spacing.
constexpr double off_line_error = 0.5;

void require_fitting_method(const InductionSettings& settings) {
  const InductionMethod method = settings.method;
  if (!settings.domain.is_finite() && method == InductionMethod::ewald) {
    fail(Status::unsupported,
         "the method \"ewald\" needs every axis to be periodic or to have two walls; use \"auto\", "
         "\"tree\" or \"direct\"");
  }
  if (settings.domain.is_finite() &&
      (method == InductionMethod::direct || method == InductionMethod::tree)) {
    fail(Status::unsupported,
         "the method \"{}\" cannot sum the endless images of a periodic axis or of two walls; use "
         "\"auto\" or \"ewald\"",
         method == InductionMethod::direct ? "direct" : "tree");
  }
}

/// By symmetry nothing flows through a wall, so whatever a sum leaves there is its error.
void close_walls(const Domain& domain, const VortexSum& sum, std::span<Vec3> velocities) {
  if (sum.field != InducedField::velocity) return;
  for (int a = 0; a < 3; ++a) {
    for (int side = 0; side < domain[a].walls(); ++side) {
      for (std::size_t i = 0; i < sum.targets.size(); ++i) {
        if (sum.targets[i][a] == domain[a].wall(side)) velocities[i][a] = 0;
      }
    }
  }
}

}  // namespace

std::vector<Key> with_induction_keys(const std::vector<Key>& own) {
  std::vector<Key> table{
      {.name = "tolerance",
       .initial = InductionSettings().tolerance,
       .least = 1e-12,
       .most = 1,
       .meaning = "The relative L2 error of the sum over the lines, not of their discretisation."},
      {.name = "method",
       .initial = "auto",
       .words = {"auto", "direct", "tree", "ewald", "local"},
       .meaning = "How to sum. auto takes the fastest that is right; local leaves the sum out."},
  };
  table.insert(table.end(), own.begin(), own.end());
  return with_domain_keys(table);
}

InductionSettings induction_settings(const Keys& keys) {
  const InductionSettings settings{Domain(keys), keys.choice<InductionMethod>("method"),
                                   keys.real("tolerance")};
  require_fitting_method(settings);
  return settings;
}

std::vector<std::string_view> with_induction_phases(const std::vector<std::string_view>& own) {
  std::vector<std::string_view> phases{"spread", "transform", "interpolate"};
  phases.insert(phases.end(), own.begin(), own.end());
  return with_sum_phases(phases);
}

Induction::Induction(const Context& context, Timers& timers, const InductionSettings& settings)
    : context_(context), timers_(timers), settings_(settings) {
  require_fitting_method(settings);
}

Induction::~Induction() = default;

void Induction::velocity(std::span<const Vec3> sources, std::span<const Vec3> strengths,
                         std::span<const Vec3> targets, std::span<Vec3> velocities) {
  sum({InducedField::velocity, sources, strengths, targets}, velocities);
}

void Induction::velocity_anywhere(std::span<const Vec3> sources, std::span<const Vec3> strengths,
                                  double circulation, std::span<const Vec3> targets,
                                  std::span<Vec3> velocities) {
  const VortexSum problem{InducedField::velocity, sources, strengths, targets};
  if (!settings_.domain.is_finite()) return sum(problem, velocities);
  const Communicator& communicator = context_.communicator();
  double length = 0;
  for (const Vec3& strength : strengths) length += norm(1 / circulation * strength);
  const double spacing = std::sqrt(settings_.domain.volume() / communicator.sum(length));
  const double count = communicator.sum(static_cast<double>(targets.size()));
  const auto most_digits = std::lround(std::log10(settings_.tolerance / least_tolerance));

  Buffer<Vec3> sums(targets.size());
  for (int digits = 1;;) {
    ewald(digits).sum(problem, sums);
    double squares = 0;
    for (const Vec3& velocity : sums) squares += squared_norm(spacing / circulation * velocity);
    const double needed = std::log10(off_line_error / std::sqrt(communicator.sum(squares) / count));
    if (!(needed > digits) || digits >= most_digits) break;
    digits = static_cast<int>(std::min(std::ceil(needed), static_cast<double>(most_digits)));
  }
  hand_over(problem, sums, velocities);
}

void Induction::potential(std::span<const Vec3> sources, std::span<const Vec3> strengths,
                          std::span<const Vec3> targets, std::span<Vec3> potentials) {
  sum({InducedField::potential, sources, strengths, targets}, potentials);
}

void Induction::sum(const VortexSum& sum, std::span<Vec3> results) {
  if (!settings_.domain.is_finite()) {
    sum_in_open_space(context_, timers_, settings_, sum, results);
    return close_walls(settings_.domain, sum, results);
  }
  Buffer<Vec3> sums(results.size());
  ewald(0).sum(sum, sums);
  hand_over(sum, sums, results);
}

Ewald& Induction::ewald(int more_digits) {
  std::unique_ptr<Ewald>& kept = ewalds_[more_digits];
  if (!kept) {
    const double tolerance = settings_.tolerance * std::pow(10.0, -more_digits);
    kept = std::make_unique<Ewald>(context_, timers_, settings_.domain, tolerance);
  }
  return *kept;
}

void Induction::hand_over(const VortexSum& sum, std::span<const Vec3> sums,
                          std::span<Vec3> results) const {
  context_.communicator().agree();
  std::ranges::copy(sums, results.begin());
  close_walls(settings_.domain, sum, results);
}

}  // namespace weft
