#include "solvers/tangle/induction.h"

#include "solvers/tangle/open_sum.h"
#include "tree/sum.h"

namespace weft {
namespace {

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
  if (settings_.domain.is_finite()) fail(Status::unsupported, "there is no periodic sum");
  sum_in_open_space(context_, timers_, settings_,
                    {InducedField::velocity, sources, strengths, targets}, velocities);
}

void Induction::potential(std::span<const Vec3> sources, std::span<const Vec3> strengths,
                          std::span<const Vec3> targets, std::span<Vec3> potentials) {
  if (settings_.domain.is_finite()) fail(Status::unsupported, "there is no periodic sum");
  sum_in_open_space(context_, timers_, settings_,
                    {InducedField::potential, sources, strengths, targets}, potentials);
}

}  // namespace weft
