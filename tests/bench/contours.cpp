// The costs of contour dynamics on one rank, and its efficiency on two.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <vector>

#include "measure.h"
#include "pair.h"
#include "reference/patches.h"

namespace weft::bench {
namespace {

using test::Complex;
using test::Patches;

struct Case {
  int nodes_each;
  double tolerance;
  bool is_step = false;
  Cost cost{INFINITY, 0};
  double error = NAN;
  std::int64_t sums = 1;
};

const double* parts(const std::vector<Complex>& points) {
  return reinterpret_cast<const double*>(points.data());
}

void add(weft_contours contours, const Patches& patches) {
  const double* x = parts(patches.nodes);
  check(weft_contours_add(contours, std::ssize(patches.sizes), patches.sizes.data(),
                          patches.jumps.data(), x, x == nullptr ? x : x + 1, 2));
}

weft_contours add_patches(const BenchContext& context, const Patches& patches, double tolerance) {
  weft_contours contours = nullptr;
  check(weft_contours_create(context.handle(), &contours));
  check(weft_set_real(contours, "tolerance", tolerance));
  check(weft_set_int(contours, "redistribute", 0));
  check(weft_set_int(contours, "surgery", 0));
  add(contours, patches);
  return contours;
}

void induce(weft_contours contours, const std::vector<Complex>& targets,
            std::vector<Complex>& out) {
  const double* x = parts(targets);
  auto* u = reinterpret_cast<double*>(out.data());
  check(weft_contours_induced(contours, std::ssize(targets), x, x + 1, 2, u, u + 1, 2));
}

/// The relative L2 error against the direct sum at about 500 nodes, and that sum's seconds a pair.
std::pair<double, double> compare_with_direct(const BenchContext& context, const Patches& patches,
                                              const std::vector<Complex>& velocities) {
  const std::size_t step = patches.nodes.size() / 512 + 1;
  std::vector<Complex> targets;
  for (std::size_t i = 0; i < patches.nodes.size(); i += step) targets.push_back(patches.nodes[i]);
  std::vector<Complex> exact(targets.size());
  weft_contours contours = add_patches(context, patches, 1e-6);
  check(weft_set_string(contours, "method", "direct"));
  const double seconds = cost_of(1, [&] { induce(contours, targets, exact); }).seconds;
  check(weft_destroy(contours));
  double error = 0;
  double total = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    error += std::norm(velocities[i * step] - exact[i]);
    total += std::norm(exact[i]);
  }
  return {std::sqrt(error / total),
          seconds / static_cast<double>(targets.size() * patches.nodes.size())};
}

/// The velocity includes adding the contours, and the step does not.
void time_case(const BenchContext& context, Case& job, double& direct_seconds) {
  const Patches patches = test::wound_circles(job.nodes_each);
  std::vector<Complex> velocities(patches.nodes.size());
  weft_contours stepped = job.is_step ? add_patches(context, patches, job.tolerance) : nullptr;
  const Cost cost = cost_of(job.is_step || job.nodes_each > 4096 ? 1 : 3, [&] {
    if (job.is_step) return check(weft_contours_step(stepped, 0.01));
    weft_contours contours = add_patches(context, patches, job.tolerance);
    induce(contours, patches.nodes, velocities);
    check(weft_destroy(contours));
  });
  job.cost = {std::min(job.cost.seconds, cost.seconds), std::max(job.cost.bytes, cost.bytes)};
  if (job.is_step) {
    check(weft_get_int(stepped, "iterations", &job.sums));
    check(weft_destroy(stepped));
  } else if (std::isnan(job.error)) {
    const auto [error, seconds] = compare_with_direct(context, patches, velocities);
    job.error = error;
    direct_seconds = std::min(direct_seconds, seconds);
  }
}

void print_costs() {
  const BenchContext context(MPI_COMM_SELF, 1);
  std::vector<Case> cases{{4096, 1e-3},       {4096, 1e-6},  {4096, 1e-10},
                          {4096, 1e-6, true}, {32768, 1e-6}, {32768, 1e-6, true}};
  double direct_seconds = INFINITY;
  // Several rounds of all cases, so that each meets a quiet spell of the machine.
  for (int round = 0; round < 2; ++round) {
    for (Case& job : cases) time_case(context, job, direct_seconds);
  }

  const double pair = pair_seconds();
  std::array<char, 32> simd{};
  check(weft_get_string(context.handle(), "simd", simd.size(), simd.data()));
  std::printf(
      "One core with %s. A pair takes %.2f ns, and the direct sum %.2f pairs per node and "
      "node.\n\n",
      simd.data(), 1e9 * pair, direct_seconds / pair);
  std::puts("work        nodes  tolerance  sums  seconds  pairs/node  bytes/node    error");
  for (const Case& job : cases) {
    const double nodes = 32.0 * job.nodes_each;
    std::printf("%-8s  %7.0f  %9.0e  %4d  %7.3f  %10.0f  %10.0f", job.is_step ? "step" : "velocity",
                nodes, job.tolerance, static_cast<int>(job.sums), job.cost.seconds,
                job.cost.seconds / pair / nodes, job.cost.bytes / nodes);
    if (!job.is_step) std::printf("  %7.1e", job.error);
    std::puts("");
  }
}

weft_contours on_gamma_plane(const BenchContext& context) {
  weft_contours contours = nullptr;
  check(weft_contours_create(context.handle(), &contours));
  check(weft_set_real(contours, "resolution", 0.2));
  check(weft_set_real(contours, "gamma", 0.003));
  check(weft_set_real(contours, "background_radius", 8));
  return contours;
}

/// The contours of the example gamma_plane, halfway through its run.
Patches gamma_plane_halfway(const BenchContext& context) {
  weft_contours contours = on_gamma_plane(context);
  for (int k = 1; k <= 5; ++k) check(weft_contours_add_circle(contours, 0, -4, 0.2 * k, 0.2, 128));
  check(weft_contours_add_background(contours, 16));
  for (int step = 0; step < 120; ++step) check(weft_contours_step(contours, 0.25));
  std::int64_t count = 0;
  std::int64_t nodes = 0;
  check(weft_get_int(contours, "contours", &count));
  check(weft_get_int(contours, "nodes", &nodes));
  Patches patches{std::vector<std::int64_t>(count), std::vector<double>(count),
                  std::vector<Complex>(nodes)};
  auto* x = reinterpret_cast<double*>(patches.nodes.data());
  check(weft_contours_get(contours, count, patches.sizes.data(), patches.jumps.data(), nodes, x,
                          x + 1, 2));
  check(weft_destroy(contours));
  return patches;
}

/// Many short runs, since their median is steadier than that of a few long ones.
void print_efficiency(const BenchContext& world) {
  const Patches patches = gamma_plane_halfway(world);
  const Efficiency found = efficiency_of(31, [&](const BenchContext& context) {
    weft_contours contours = on_gamma_plane(context);
    add(contours, context.rank() == 0 ? patches : Patches());
    for (int step = 0; step < 5; ++step) check(weft_contours_step(contours, 0.25));
    check(weft_destroy(contours));
  });
  if (world.rank() > 0) return;
  std::printf(
      "\nSteps of gamma_plane at t = 30, with %zu nodes: %.0f%% on 2 ranks, %.0f%% on 2 threads\n",
      patches.nodes.size(), 100 * found.ranks, 100 * found.threads);
}

}  // namespace

void print_area(const BenchContext& world, const std::string& /*choice*/) {
  if (world.ranks() == 1) {
    print_costs();
  } else {
    print_efficiency(world);
  }
}

}  // namespace weft::bench
