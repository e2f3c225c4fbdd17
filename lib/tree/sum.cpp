#include "tree/sum.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "base/threads.h"
#include "tree/solve.h"
#include "tree/trees.h"

namespace weft {
namespace {

/// Multiplies by a power of two that may itself be beyond a double's range.
class PowerOfTwo {
 public:
  explicit PowerOfTwo(int exponent, double factor = 1) {
    const int third = std::clamp(exponent / 3, -1000, 1000);
    factors_ = {std::ldexp(factor, third), std::ldexp(1.0, third),
                std::ldexp(1.0, std::clamp(exponent - 2 * third, -1000, 1000))};
  }

  double operator()(double value) const { return value * factors_[0] * factors_[1] * factors_[2]; }

 private:
  std::array<double, 3> factors_{};
};

struct Strengths {
  Columns columns;
  int exponent;
};

/// Sends the strengths after their points, sorts them as the tree is, and scales them to near 1.
template <std::size_t Components, class Source>
Strengths gather_strengths(const Sum& sum, const CellTree& tree, const Source& strength) {
  const auto timer = sum.timers.time("distribute");
  const int threads = sum.context.threads();
  const Buffer<std::array<double, Components>> held =
      sum.sources.route().forward(strength, threads);
  double largest = 0;
  for (const auto& row : held) {
    for (const double value : row) largest = std::max(largest, std::abs(value));
  }
  Strengths sorted{Columns(Components, held.size()),
                   exponent_of(sum.context.communicator().max(largest))};
  const PowerOfTwo scale(-sorted.exponent);
  run_each(threads, held.size(), [&](std::size_t i) {
    for (std::size_t c = 0; c < Components; ++c) {
      sorted.columns[c][i] = scale(held[tree.order()[i]][c]);
    }
  });
  return sorted;
}

struct Outputs {
  std::span<double> potentials;
  OutputVectors vectors;
  PowerOfTwo potential_unit, vector_unit;
};

/// Sends the results back to the ranks and places that the targets came from, in the user's units.
std::vector<double> deliver(const Sum& sum, const PointSet& targets, const CellTree& tree,
                            const Columns& results, const Outputs& outputs, bool wants_potential) {
  struct Answer {
    Vec3 vector;
    double potential, work;
  };
  const auto timer = sum.timers.time("distribute");
  const int threads = sum.context.threads();
  Buffer<Answer> answers(results.rows());
  run_each(threads, answers.size(), [&](std::size_t i) {
    const Vec3 vector = results.vector(i);
    const PowerOfTwo& unit = outputs.vector_unit;
    const Answer answer{{unit(vector.x), unit(vector.y), unit(vector.z)},
                        wants_potential ? outputs.potential_unit(results[potential_column][i]) : 0,
                        results[work_column][i]};
    if (!is_finite(answer.vector) || !std::isfinite(answer.potential)) {
      fail(Status::bad_argument,
           "the sum overflows; use other units, or soften points that all but coincide");
    }
    answers[tree.order()[i]] = answer;
  });

  std::vector<double> work(targets.given());
  const auto take = [&](std::size_t i, const Answer& answer) {
    outputs.vectors.store(i, answer.vector);
    if (!outputs.potentials.empty()) outputs.potentials[i] = answer.potential;
    work[i] = answer.work;
  };
  targets.route().back(std::span<const Answer>(answers), take, threads);
  return work;
}

/// Whether all pairs cost less than the samples and series would.
bool is_small(const Sum& sum) {
  const auto sources = static_cast<double>(sum.sources.total());
  if (sum.targets != nullptr || sum.context.communicator().size() > 1) {
    return sources <= 200 || targets_of(sum).total() <= 100;
  }
  // Here each pair is done once for both ends. This follows where the two methods take as long.
  return sources <= 330 * std::pow(1.24, -std::log10(sum.settings.tolerance));
}

SumMethod method_for(const Sum& sum) {
  if (sum.sources.total() == 0 || targets_of(sum).total() == 0) return SumMethod::direct;
  const SumMethod asked = sum.settings.method;
  return asked == SumMethod::fmm && is_small(sum) ? SumMethod::direct : asked;
}

template <Law Field, class Source>
SumReport sum_over_tree(const Sum& sum, const Source& strength, std::span<double> potentials,
                        OutputVectors vectors) {
  SumSettings settings = sum.settings;
  const PointSet& targets = targets_of(sum);
  settings.method = method_for(sum);
  const bool wants_potential = sum.context.communicator().sum(std::ssize(potentials)) > 0;

  const auto [length, source_tree, target_tree] =
      build_trees(sum, settings.softening.length, leaf_size(settings));
  const Strengths strengths =
      gather_strengths<strength_components(Field)>(sum, source_tree, strength);

  const Bodies source_bodies(source_tree.positions(), strengths.columns);
  const Bodies target_bodies(target_tree.positions());
  const Problem problem{
      .context = sum.context,
      .timers = sum.timers,
      .law = Field,
      .softening = {std::ldexp(settings.softening.length, -length), settings.softening.kernel},
      .source_tree = source_tree,
      .sources = source_bodies,
      .target_tree = target_tree,
      .targets = sum.targets != nullptr ? target_bodies : source_bodies};
  const Solution solution = solve(problem, settings, wants_potential);

  const double constant = Field == Law::laplace ? 1 : 1 / (4 * std::numbers::pi);
  const Outputs outputs{potentials, vectors, PowerOfTwo(strengths.exponent - length),
                        PowerOfTwo(strengths.exponent - 2 * length, constant)};
  return {solution.error_estimate,
          deliver(sum, targets, target_tree, solution.results, outputs, wants_potential)};
}

}  // namespace

std::vector<std::string_view> with_sum_phases(const std::vector<std::string_view>& own) {
  std::vector<std::string_view> phases{"distribute", "build", "sample",   "upward",
                                       "exchange",   "far",   "downward", "near"};
  phases.insert(phases.end(), own.begin(), own.end());
  return phases;
}

SumReport laplace(const Sum& sum, std::span<const double> charges, std::span<double> potentials,
                  OutputVectors gradients) {
  const auto strength = [&](std::size_t i) { return std::array{charges[i]}; };
  return sum_over_tree<Law::laplace>(sum, strength, potentials, gradients);
}

SumReport biot_savart(const Sum& sum, InputVectors strengths, OutputVectors velocities) {
  const auto strength = [&](std::size_t i) {
    const Vec3 w = strengths[i];
    return std::array{w.x, w.y, w.z};
  };
  return sum_over_tree<Law::biot_savart>(sum, strength, {}, velocities);
}

}  // namespace weft
