#include "solvers/tangle/open_sum.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "tree/sum.h"

namespace weft {
namespace {

/// All pairs are faster than the tree while their number is below this many for each point.
double pairs_worth_a_tree(double tolerance) {
  const double digits = std::max(3.0, -std::log10(tolerance));
  return 400 * std::pow(digits / 5, 1.6);
}

SumMethod method_for(const InductionSettings& settings, const PointSet& sources,
                     const PointSet& targets) {
  if (settings.method == InductionMethod::direct) return SumMethod::direct;
  if (settings.method == InductionMethod::tree) return SumMethod::fmm;
  const auto n = static_cast<double>(sources.total());
  const auto m = static_cast<double>(targets.total());
  const bool is_small = n * m < pairs_worth_a_tree(settings.tolerance) * (n + m);
  return is_small ? SumMethod::direct : SumMethod::fmm;
}

void sum_potential(const Sum& sum, std::span<const Vec3> strengths, std::span<Vec3> results) {
  std::vector<Vec3> potentials(results.size());
  std::vector<double> charges(strengths.size());
  std::vector<double> component(results.size());
  for (int axis = 0; axis < 3; ++axis) {
    for (std::size_t j = 0; j < charges.size(); ++j) charges[j] = strengths[j][axis];
    laplace(sum, charges, component, {});
    for (std::size_t i = 0; i < results.size(); ++i) {
      potentials[i][axis] = component[i] / (4 * std::numbers::pi);
    }
  }
  std::ranges::copy(potentials, results.begin());
}

}  // namespace

void sum_in_open_space(const Context& context, Timers& timers, const InductionSettings& settings,
                       const VortexSum& sum, std::span<Vec3> results) {
  std::vector<Vec3> mirrored_sources;
  std::vector<Vec3> mirrored_strengths;
  std::span<const Vec3> positions = sum.sources;
  std::span<const Vec3> strengths = sum.strengths;
  if (settings.domain.has_walls()) {
    for (const Mirror& mirror : settings.domain.mirrors()) {
      for (const Vec3& source : sum.sources) mirrored_sources.push_back(mirror.position(source));
      for (const Vec3& w : sum.strengths) mirrored_strengths.push_back(mirror.strength(w));
    }
    positions = mirrored_sources;
    strengths = mirrored_strengths;
  }

  PointSet sources(context, as_input(positions));
  PointSet targets(context, as_input(sum.targets));
  const SumSettings tree_settings{.method = method_for(settings, sources, targets),
                                  .tolerance = settings.tolerance};
  const Sum tree_sum{context, timers, tree_settings, sources, &targets};
  if (sum.field == InducedField::velocity) {
    biot_savart(tree_sum, as_input(strengths), as_output(results));
  } else {
    sum_potential(tree_sum, strengths, results);
  }
}

}  // namespace weft
