#include "solvers/tangle/induction.h"

#include <algorithm>

#include "solvers/tangle/ewald.h"
#include "solvers/tangle/open_sum.h"
#include "tree/sum.h"

namespace weft {
namespace {

/// The share of the tolerance that an Ewald sum is given away from the lines.
constexpr double off_line_share = 0.1;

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
void close_walls(const Domain& domain, std::span<const Vec3> targets, std::span<Vec3> velocities) {
  for (int a = 0; a < 3; ++a) {
    for (int side = 0; side < domain[a].walls(); ++side) {
      for (std::size_t i = 0; i < targets.size(); ++i) {
        if (targets[i][a] == domain[a].wall(side)) velocities[i][a] = 0;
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
  sum({InducedField::velocity, sources, strengths, targets}, true, velocities);
}

void Induction::velocity_anywhere(std::span<const Vec3> sources, std::span<const Vec3> strengths,
                                  std::span<const Vec3> targets, std::span<Vec3> velocities) {
  sum({InducedField::velocity, sources, strengths, targets}, false, velocities);
}

void Induction::potential(std::span<const Vec3> sources, std::span<const Vec3> strengths,
                          std::span<const Vec3> targets, std::span<Vec3> potentials) {
  sum({InducedField::potential, sources, strengths, targets}, true, potentials);
}

void Induction::sum(const VortexSum& sum, bool is_on_lines, std::span<Vec3> results) {
  const Domain& domain = settings_.domain;
  if (domain.is_finite()) {
    std::unique_ptr<Ewald>& ewald = is_on_lines ? on_lines_ : anywhere_;
    if (!ewald) {
      const double tolerance = settings_.tolerance * (is_on_lines ? 1 : off_line_share);
      ewald = std::make_unique<Ewald>(context_, timers_, domain, tolerance);
    }
    Buffer<Vec3> sums(results.size());
    ewald->sum(sum, sums);
    context_.communicator().agree();
    std::ranges::copy(sums, results.begin());
  } else {
    sum_in_open_space(context_, timers_, settings_, sum, results);
  }
  if (sum.field == InducedField::velocity) close_walls(domain, sum.targets, results);
}

}  // namespace weft
