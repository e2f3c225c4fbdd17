// What a user's own kernel costs beside the built-in Barnes-Hut, and what neighbour lists cost.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numbers>

#include "measure.h"
#include "pair.h"
#include "reference/clouds.h"
#include "tree/pairs.h"

namespace weft::bench {
namespace {

constexpr std::int64_t points = 100'000;

// Gravity as a user's kernel. A cluster is its centre of mass and its mass, as a body is.

int summarize_masses(void* /*user*/, std::int64_t n, const double* bodies, double* cluster) {
  const double* mass = bodies + 3 * n;
  for (std::int64_t j = 0; j < n; ++j) {
    for (int k = 0; k < 3; ++k) cluster[k] += mass[j] * bodies[k * n + j];
    cluster[3] += mass[j];
  }
  for (int k = 0; k < 3; ++k) cluster[k] /= cluster[3];
  return 0;
}

int combine_masses(void* /*user*/, const double* left, const double* right, double* parent) {
  parent[3] = left[3] + right[3];
  for (int k = 0; k < 3; ++k) parent[k] = (left[3] * left[k] + right[3] * right[k]) / parent[3];
  return 0;
}

Bodies view_of(std::int64_t n, const double* batch) {
  Bodies bodies;
  bodies.count = n;
  bodies.position = {batch, batch + n, batch + 2 * n};
  bodies.strength[0] = batch + 3 * n;
  return bodies;
}

/// Runs the library's own near-field loop, in the precision that it picks for these clouds. Without
/// coincident points, the targets are either all among the sources, in a row, or not at all.
int add_masses(void* /*user*/, std::int64_t m, const double* targets, std::int64_t n,
               const double* sources, const std::int64_t* self, double* results) {
  thread_local Columns sums(result_columns, 1024);
  const Bodies from = view_of(n, sources);
  const Bodies at = view_of(m, targets);
  const bool are_sources = self != nullptr && self[0] >= 0;
  const Run run{are_sources ? &from : &at, static_cast<std::size_t>(are_sources ? self[0] : 0),
                at.count};
  const Run all{&from, 0, from.count};
  for (int c = 0; c < 4; ++c) std::copy_n(results + c * m, m, sums[c] + run.first);
  sums[terms_column][run.first] = 0;
  add_pairs({Law::laplace, {}, Precision::single}, run, std::span(&all, 1), sums);
  for (int c = 0; c < 4; ++c) std::copy_n(sums[c] + run.first, m, results + c * m);
  return 0;
}

int add_lumps(void* user, std::int64_t m, const double* targets, std::int64_t n,
              const double* clusters, double* results) {
  return add_masses(user, m, targets, n, clusters, nullptr, results);
}

/// A new tree with this rank's share of the points.
class SharedTree {
 public:
  SharedTree(const BenchContext& context, const test::Cloud& cloud) {
    const std::int64_t first = points * context.rank() / context.ranks();
    const std::int64_t last = points * (context.rank() + 1) / context.ranks();
    const Vec3& at = cloud.positions[first];
    check(weft_tree_create(context.handle(), &handle_));
    check(weft_tree_set_points(handle_, last - first, &at.x, &at.y, &at.z, 3));
  }
  ~SharedTree() { weft_destroy(handle_); }
  SharedTree(const SharedTree&) = delete;
  SharedTree& operator=(const SharedTree&) = delete;

  weft_tree handle() const { return handle_; }

 private:
  weft_tree handle_ = nullptr;
};

struct Gravity {
  test::Cloud cloud;
  std::vector<double> masses = std::vector<double>(points, 1.0 / points);
  std::vector<double> own = std::vector<double>(4 * points);
  std::vector<double> potentials = std::vector<double>(points);
  std::vector<Vec3> fields = std::vector<Vec3>(points);

  void by_own_kernel(const BenchContext& context) {
    check(weft_tree_evaluate(SharedTree(context, cloud).handle(), 1, masses.data(), 0, nullptr, 4,
                             own.data(), 4, summarize_masses, combine_masses, nullptr, add_masses,
                             add_lumps, nullptr));
  }

  void built_in(const BenchContext& context) {
    const SharedTree tree(context, cloud);
    check(weft_set_string(tree.handle(), "method", "barnes_hut"));
    check(weft_tree_laplace(tree.handle(), masses.data(), potentials.data(), &fields[0].x,
                            &fields[0].y, &fields[0].z, 3));
  }

  double difference() const {
    double squared_difference = 0;
    double square = 0;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      squared_difference +=
          squared_norm(Vec3{own[4 * i], own[4 * i + 1], own[4 * i + 2]} - fields[i]);
      square += squared_norm(fields[i]);
    }
    return std::sqrt(squared_difference / square);
  }
};

struct Lists {
  test::Cloud cloud = test::cube(points);
  /// A little over the ball of 50 points, since those near the faces have fewer.
  double radius = std::cbrt(53.0 / points / (4 * std::numbers::pi / 3));
  std::vector<std::int64_t> counts = std::vector<std::int64_t>(points);
  std::vector<std::int64_t> ids = std::vector<std::int64_t>(55 * points);
  std::vector<double> distances = std::vector<double>(ids.size());

  void find(const BenchContext& context, bool only_counts) {
    check(weft_tree_neighbors(SharedTree(context, cloud).handle(), radius, std::ssize(ids),
                              counts.data(), only_counts ? nullptr : ids.data(),
                              only_counts ? nullptr : distances.data()));
  }
};

double pairs_per_point(double seconds) { return seconds / pair_seconds() / points; }

void print_kernel_costs(const BenchContext& context) {
  std::puts("Gravity of equal masses at theta = 0.5, on one core, in pairs per point.");
  std::puts("cloud    barnes_hut  own kernel  its speed  difference");
  for (const bool is_cube : {true, false}) {
    Gravity gravity{is_cube ? test::cube(points) : test::plummer(points)};
    double built_in = INFINITY;
    double own = INFINITY;
    for (int round = 0; round < 5; ++round) {
      built_in = std::min(built_in, cost_of(1, [&] { gravity.built_in(context); }).seconds);
      own = std::min(own, cost_of(1, [&] { gravity.by_own_kernel(context); }).seconds);
    }
    std::printf("%-8s %10.0f  %10.0f  %8.0f%%  %10.1e\n", is_cube ? "cube" : "plummer",
                pairs_per_point(built_in), pairs_per_point(own), 100 * built_in / own,
                gravity.difference());
  }
}

void print_neighbor_costs(const BenchContext& context) {
  std::puts("\nneighbours  each  seconds  pairs/point  bytes/point");
  Lists lists;
  for (const bool only_counts : {true, false}) {
    const Cost cost = cost_of(5, [&] { lists.find(context, only_counts); });
    double total = 0;
    for (const std::int64_t count : lists.counts) total += static_cast<double>(count);
    std::printf("%-10s  %4.1f  %7.3f  %11.0f  %11.0f\n", only_counts ? "counts" : "lists",
                total / points, cost.seconds, pairs_per_point(cost.seconds), cost.bytes / points);
  }
}

void print_efficiency(int rank, const char* name,
                      const std::function<void(const BenchContext&)>& work) {
  const Efficiency found = efficiency_of(5, work);
  if (rank > 0) return;
  std::printf("%s: %.0f%% on 2 ranks, %.0f%% on 2 threads\n", name, 100 * found.ranks,
              100 * found.threads);
}

}  // namespace

void print_area(const BenchContext& world, const std::string& /*choice*/) {
  if (world.ranks() == 1) {
    print_kernel_costs(world);
    print_neighbor_costs(world);
  } else {
    Gravity gravity{test::plummer(points)};
    Lists lists;
    print_efficiency(world.rank(), "Own kernel", [&](auto& on) { gravity.by_own_kernel(on); });
    print_efficiency(world.rank(), "Neighbours", [&](auto& on) { lists.find(on, false); });
  }
}

}  // namespace weft::bench
