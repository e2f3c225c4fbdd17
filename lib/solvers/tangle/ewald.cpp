#include "solvers/tangle/ewald.h"

#include <algorithm>
#include <cmath>

#include "parallel/orb.h"
#include "parallel/route.h"

namespace weft {
namespace {

/// With fewer sources and targets on a rank, waking the threads for each phase costs what they
/// gain.
constexpr std::size_t points_worth_threads = 8192;

/// The share of the tolerance that the rounding of near pairs may take.
constexpr double rounding_share = 0.5;

/// How far outside the cell a target may stay, in periods.
constexpr double most_overhang = 1.0 / 16;

int threads_for(const Context& context, std::size_t points) {
  return points < points_worth_threads ? 1 : context.threads();
}

Box box_around(std::span<const Vec3> points) {
  Box box;
  for (const Vec3& point : points) box.include(point);
  return box;
}

double volume_of(const Box& box, double margin) {
  return box.empty() ? 0 : (box.side(0) + margin) * (box.side(1) + margin) * (box.side(2) + margin);
}

}  // namespace

Buffer<Vec3> fold_far_points(const PeriodicCell& cell, std::span<const Vec3> points, int threads) {
  Buffer<Vec3> result = cell.fold(points, threads);
  run_each(threads, points.size(), [&](std::size_t i) {
    for (int a = 0; a < 3; ++a) {
      const double period = cell.periods()[a];
      const double below = cell.box().lower[a] - points[i][a];
      const double moved = points[i][a] - result[i][a];
      const double overhang = std::max(below, -below - period);
      if (overhang > most_overhang * period || std::abs(moved) < 0.5 * period) continue;
      // Rounded as a source's copy is, so that a target on a source stays exactly on it.
      result[i][a] += std::copysign(period, moved);
    }
  });
  return result;
}

/// What all ranks know of each other's points.
struct Ewald::Survey {
  std::vector<Box> target_boxes;
  bool is_scattered;  ///< Whether the ranks' targets are mingled, or very unevenly shared.
  double strength_unit;
  EwaldLoad load;
};

Ewald::Ewald(const Context& context, Timers& timers, const Domain& domain, double tolerance)
    : context_(context),
      timers_(timers),
      tolerance_(tolerance),
      cell_(domain),
      accuracy_(ewald_accuracy(tolerance)),
      splitting_(accuracy_.beta) {}

void Ewald::sum(const VortexSum& sum, std::span<Vec3> results) {
  const int threads = threads_for(context_, sum.targets.size());
  const Buffer<Vec3> targets =
      timers_.time("build", [&] { return fold_far_points(cell_, sum.targets, threads); });
  const Survey found = survey(sum, targets);
  if (found.load.sources == 0 || found.load.targets == 0) {
    std::ranges::fill(results, Vec3{});
    return;
  }
  if (!found.is_scattered) return sum_here(sum, found, targets, results);

  // Every rank would need the sources near every target, so the targets move instead.
  const Communicator& communicator = context_.communicator();
  const Route route = timers_.time("distribute", [&] {
    return Route(communicator, Orb(communicator.size()).balance(communicator, as_input(targets)));
  });
  const Buffer<Vec3> held = route.forward([&](std::size_t i) { return targets[i]; }, threads);
  Buffer<Vec3> answers(held.size());
  sum_here(sum, survey(sum, held), held, answers);
  route.back(
      std::span<const Vec3>(answers), [&](std::size_t i, const Vec3& u) { results[i] = u; },
      threads);
}

Ewald::Survey Ewald::survey(const VortexSum& sum, std::span<const Vec3> targets) const {
  const auto timer = timers_.time("build");
  struct Holding {
    Box sources, targets;
    double source_count, target_count, strength;
  };
  Holding own{{}, {}, 1.0 * sum.sources.size(), 1.0 * targets.size(), 0};
  run_tasks(threads_for(context_, sum.sources.size()), 3, [&](std::size_t task, int /*thread*/) {
    if (task == 0) own.sources = box_around(sum.sources);
    if (task == 1) own.strength = largest_component(sum.strengths);
    if (task == 2) own.targets = box_around(targets);
  });
  const Communicator& communicator = context_.communicator();

  Survey found{};
  Holding all{};
  double most_targets = 0;
  for (const Holding& holding : communicator.gather_all(std::span<const Holding>(&own, 1))) {
    found.target_boxes.push_back(holding.targets);
    all.sources.include(holding.sources);
    all.targets.include(holding.targets);
    all.source_count += holding.source_count;
    all.target_count += holding.target_count;
    found.strength_unit = std::max(found.strength_unit, holding.strength);
    most_targets = std::max(most_targets, holding.target_count);
  }
  found.load = {all.source_count * cell_.copies(), all.target_count, cell_.extent(all.sources)};

  const double margin = 1e-3 * all.targets.longest_side();
  double covered = 0;
  for (const Box& box : found.target_boxes) covered += volume_of(box, margin);
  // On a few ranks, fetching all the sources costs less than moving the targets.
  found.is_scattered = covered > 3 * volume_of(all.targets, margin) ||
                       most_targets > 1.5 * all.target_count / communicator.size() + 1000;
  return found;
}

void Ewald::sum_here(const VortexSum& sum, const Survey& survey, std::span<const Vec3> targets,
                     std::span<Vec3> results) {
  const Communicator& communicator = context_.communicator();
  const int threads = threads_for(context_, cell_.copies() * sum.sources.size() + targets.size());
  if (survey.load != load_) {
    wanted_ = cheapest_grid(accuracy_, cell_.periods(), survey.load);
    load_ = survey.load;
  }
  const EwaldGrid& grid = wanted_;
  const Buffer<PointVector> vortices = timers_.time("build", [&] {
    return cell_.vortices(sum.sources, sum.strengths, survey.strength_unit, threads);
  });
  const Buffer<Vec3> folded = timers_.time("build", [&] { return cell_.fold(targets, threads); });

  if (accuracy_.is_single) {
    smooth_sum<float>(grid, threads).sum(sum.field, vortices, folded, results, timers_, threads);
  } else {
    smooth_sum<double>(grid, threads).sum(sum.field, vortices, folded, results, timers_, threads);
  }

  const NearSum near = timers_.time("exchange", [&] {
    return NearSum(communicator, cell_, grid.cutoff, vortices, targets, survey.target_boxes,
                   threads);
  });
  const auto timer = timers_.time("near");
  const bool tries_floats = accuracy_.is_single && sum.field == InducedField::velocity;
  if (!tries_floats || !add_in_floats(near, results, threads)) {
    add_in_doubles(near, sum.field, results, threads);
  }

  // Lines that wrap without cancelling give the near part a mean, which would depend on the
  // cut-off.
  Vec3 mean{};
  if (sum.field == InducedField::potential) {
    std::array<double, 3> total{};
    for (const PointVector& vortex : vortices) {
      for (int a = 0; a < 3; ++a) total[a] += vortex.value[a];
    }
    communicator.sum(total);
    mean = splitting_.near_integral() * grid.cutoff * grid.cutoff / cell_.volume() *
           Vec3{total[0], total[1], total[2]};
  }
  run_each(threads, results.size(), [&](std::size_t i) {
    results[i] = survey.strength_unit * (results[i] - mean);
    if (!is_finite(results[i])) fail(Status::bad_argument, "the sum overflows; use other units");
  });
}

template <class T>
SmoothSum<T>& Ewald::smooth_sum(const EwaldGrid& grid, int threads) {
  if (grid != grid_) {
    const auto timer = timers_.time("build");
    context_.log("Ewald sums on {} x {} x {} cells, with a cut-off of {:.3g}", grid.size[0],
                 grid.size[1], grid.size[2], grid.cutoff);
    context_.communicator().agree();  // All ranks must drop the old grid, or none.
    grid_ = {};
    smooth_.emplace<SmoothSum<T>>(context_.communicator(), cell_, grid, splitting_,
                                  Window(accuracy_.width), threads);
    context_.communicator().agree();
    grid_ = grid;
  }
  return std::get<SmoothSum<T>>(smooth_);
}

/// The closest pairs are far larger than the field that they add up to, so whether floats were
/// enough shows only afterwards. If they were not, nothing is added.
bool Ewald::add_in_floats(const NearSum& near, std::span<Vec3> results, int threads) const {
  Buffer<Vec3> totals(results.size());
  std::array<double, 2> squares{near.sum<float>(InducedField::velocity, splitting_, totals), 0};
  auto& [rounding, size] = squares;
  for (std::size_t i = 0; i < totals.size(); ++i) size += squared_norm(totals[i] += results[i]);
  context_.communicator().sum(squares);
  if (!(std::isfinite(size) && rounding <= std::pow(rounding_share * tolerance_, 2) * size)) {
    context_.log("the near pairs need double precision");
    return false;
  }
  run_each(threads, results.size(), [&](std::size_t i) { results[i] = totals[i]; });
  return true;
}

void Ewald::add_in_doubles(const NearSum& near, InducedField field, std::span<Vec3> results,
                           int threads) const {
  Buffer<Vec3> sums(results.size());
  near.sum<double>(field, splitting_, sums);
  run_each(threads, results.size(), [&](std::size_t i) { results[i] += sums[i]; });
}

}  // namespace weft
