// The tree's costs on one rank, and its efficiency on two. The argument "softening" picks the table
// of Plummer softenings alone, and "small" that of small sums.
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <map>
#include <numeric>
#include <set>
#include <string>

#include "measure.h"
#include "pair.h"
#include "reference/plain_sums.h"

namespace weft::bench {
namespace {

using test::Cloud;

struct Case {
  std::string cloud;
  std::size_t points;
  double tolerance;
  bool is_biot_savart = false;
  const char* method = "fmm";
  double softening = 0;
};

/// A cloud, with arrays for the results and the exact sums found so far.
struct Host {
  Cloud cloud;
  std::vector<double> potentials = std::vector<double>(cloud.size());
  std::vector<Vec3> fields = std::vector<Vec3>(cloud.size());
  std::map<std::pair<std::size_t, double>, test::PlainSum> exact{};  ///< By point and softening.
};

Host& host_of(const Case& job) {
  static std::map<std::pair<std::string, std::size_t>, Host> hosts;
  const auto key = std::pair(job.cloud, job.points);
  if (!hosts.contains(key)) {
    hosts.emplace(key,
                  Host{job.cloud == "cube" ? test::cube(job.points) : test::plummer(job.points)});
  }
  return hosts.at(key);
}

/// All that a user does for one sum: a new tree, its points, and the sum.
void sum(const BenchContext& context, const Case& job, Host& host) {
  const std::size_t first = job.points * context.rank() / context.ranks();
  const auto count =
      static_cast<std::int64_t>(job.points * (context.rank() + 1) / context.ranks() - first);
  const Vec3& at = host.cloud.positions[first];
  const Vec3& w = host.cloud.vortices[first];
  Vec3& out = host.fields[first];
  weft_tree tree = nullptr;
  check(weft_tree_create(context.handle(), &tree));
  check(weft_set_real(tree, "tolerance", job.tolerance));
  check(weft_set_real(tree, "softening", job.softening));
  check(weft_set_string(tree, "method", job.method));
  check(weft_tree_set_points(tree, count, &at.x, &at.y, &at.z, 3));
  check(job.is_biot_savart
            ? weft_tree_biot_savart(tree, &w.x, &w.y, &w.z, 3, &out.x, &out.y, &out.z, 3)
            : weft_tree_laplace(tree, &host.cloud.charges[first], &host.potentials[first], &out.x,
                                &out.y, &out.z, 3));
  check(weft_destroy(tree));
}

/// The relative L2 error, from the plain loop at the ten largest results, which can carry much of
/// the norm, and at a sample that stands for the rest.
double error_of(const Case& job, Host& host) {
  constexpr std::size_t largest = 10;
  const std::size_t sampled = job.points > 200'000 ? 200 : 500;
  const auto size = [&](std::size_t i) { return squared_norm(host.fields[i]); };
  const auto squared_error = [&](std::size_t i) {
    const auto [exact, is_new] = host.exact.try_emplace({i, job.softening});
    if (is_new) {
      exact->second = test::plain_sum(host.cloud, host.cloud.positions[i], i, {job.softening});
    }
    return squared_norm(host.fields[i] -
                        (job.is_biot_savart ? exact->second.velocity : exact->second.gradient));
  };
  std::vector<std::size_t> by_size(job.points);
  std::iota(by_size.begin(), by_size.end(), 0);
  std::ranges::nth_element(by_size, by_size.begin() + largest, std::greater(), size);
  double error = 0;
  double total = 0;
  for (std::size_t i = 0; i < job.points; ++i) total += size(i);
  for (std::size_t k = 0; k < largest; ++k) error += squared_error(by_size[k]);
  const std::size_t step = job.points / sampled;
  for (std::size_t i = 0; i < job.points; i += step) {
    error += static_cast<double>(step) * squared_error(i);
  }
  return std::sqrt(error / total);
}

std::vector<Case> one_core_cases() {
  std::vector<Case> cases;
  for (const char* cloud : {"cube", "plummer"}) {
    for (const double tolerance : {1e-3, 1e-6, 1e-9, 1e-12}) {
      cases.push_back({cloud, 100'000, tolerance});
    }
    for (const double tolerance : {1e-3, 1e-6, 1e-9}) {
      cases.push_back({cloud, 100'000, tolerance, true});
    }
    cases.push_back({cloud, 100'000, 1e-3, false, "barnes_hut"});
    cases.push_back({cloud, 1'000'000, 1e-6});
  }
  return cases;
}

std::vector<Case> softened_cases() {
  std::vector<Case> cases;
  for (const double tolerance : {1e-3, 1e-6}) {
    for (const double softening : {0.0, 0.01, 0.1, 1.0}) {
      cases.push_back({"plummer", 100'000, tolerance, false, "fmm", softening});
    }
    for (const double softening : {0.0, 0.01}) {
      cases.push_back({"plummer", 100'000, tolerance, true, "fmm", softening});
    }
  }
  cases.push_back({"plummer", 100'000, 1e-9, false, "fmm", 0.01});
  cases.push_back({"plummer", 1'000'000, 1e-6, false, "fmm", 0.01});
  return cases;
}

void print_costs(const std::vector<Case>& cases, int rounds) {
  const BenchContext context(MPI_COMM_SELF, 1);
  std::vector<Cost> costs(cases.size(), {INFINITY, 0});
  std::vector<double> errors(cases.size());
  // Several rounds of all cases, so that each meets a quiet spell of the machine.
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < cases.size(); ++i) {
      Host& host = host_of(cases[i]);
      const int runs = cases[i].points > 200'000 ? 1 : 2;
      const Cost cost = cost_of(runs, [&] { sum(context, cases[i], host); });
      costs[i] = {std::min(costs[i].seconds, cost.seconds), std::max(costs[i].bytes, cost.bytes)};
      if (round == 0) errors[i] = error_of(cases[i], host);
    }
  }

  const double pair = pair_seconds();
  std::array<char, 32> simd{};
  check(weft_get_string(context.handle(), "simd", simd.size(), simd.data()));
  std::printf(
      "One core with %s. A pair takes %.2f ns, and the plain loop one pair per point and "
      "point.\n\n",
      simd.data(), 1e9 * pair);
  std::puts(
      "cloud     points  sum          method      softening  tolerance    error  seconds  "
      "pairs/point  "
      "bytes/point");
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const Case& job = cases[i];
    const auto points = static_cast<double>(job.points);
    std::printf("%-8s %7zu  %-11s  %-10s  %9g  %9.0e  %7.1e  %7.3f  %11.0f  %11.0f\n",
                job.cloud.c_str(), job.points, job.is_biot_savart ? "biot_savart" : "laplace",
                job.method, job.softening, job.tolerance, errors[i], costs[i].seconds,
                costs[i].seconds / pair / points, costs[i].bytes / points);
  }
}

/// The plain loop over all pairs, with which a host would sum a few points itself.
void sum_plainly(Host& host) {
  const Cloud& cloud = host.cloud;
  for (std::size_t i = 0; i < cloud.size(); ++i) {
    double potential = 0;
    Vec3 field{};
    for (std::size_t j = 0; j < cloud.size(); ++j) {
      if (j == i) continue;
      const Vec3 offset = cloud.positions[j] - cloud.positions[i];
      const double inverse = 1 / norm(offset);
      potential += cloud.charges[j] * inverse;
      field += cloud.charges[j] * inverse * inverse * inverse * offset;
    }
    host.potentials[i] = potential;
    host.fields[i] = field;
  }
}

/// The least seconds of the plain loop, of `set_points` and a sum, and of an N-body step. They take
/// turns, each on one object with its default keys.
std::array<double, 3> time_loop_seconds(weft_context context, std::int64_t count) {
  Host host{test::plummer(count)};
  const double* masses = host.cloud.charges.data();
  const Vec3& at = host.cloud.positions[0];
  Vec3& out = host.fields[0];
  weft_tree tree = nullptr;
  weft_nbody nbody = nullptr;
  check(weft_tree_create(context, &tree));
  check(weft_nbody_create(context, &nbody));
  check(weft_nbody_set(nbody, count, masses, &at.x, &at.y, &at.z, &out.x, &out.y, &out.z, 3));
  const std::array<std::function<void()>, 3> calls{
      [&] { sum_plainly(host); },
      [&] {
        check(weft_tree_set_points(tree, count, &at.x, &at.y, &at.z, 3));
        check(weft_tree_laplace(tree, masses, host.potentials.data(), &out.x, &out.y, &out.z, 3));
      },
      [&] { check(weft_nbody_step(nbody, 1e-6)); }};
  std::array<double, 3> least{INFINITY, INFINITY, INFINITY};
  for (std::int64_t round = 0; round < 5 + 20'000 / count; ++round) {
    for (std::size_t k = 0; k < calls.size(); ++k) {
      const auto start = std::chrono::steady_clock::now();
      calls[k]();
      const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
      least[k] = std::min(least[k], taken.count());
    }
  }
  check(weft_destroy(nbody));
  check(weft_destroy(tree));
  return least;
}

void print_small_costs() {
  weft_context context = nullptr;
  std::int64_t all_threads = 1;
  check(weft_context_create(MPI_COMM_SELF, &context));
  check(weft_get_int(context, "threads", &all_threads));
  std::puts("points  threads  plain loop/us     sum/us  sum/plain  N-body step/plain");
  for (const int count : {10, 30, 100, 300, 1000, 1300, 3000}) {
    for (const std::int64_t threads : std::set<std::int64_t>{1, all_threads}) {
      check(weft_set_int(context, "threads", threads));
      const auto [plain, sum, step] = time_loop_seconds(context, count);
      std::printf("%6d  %7d  %13.1f  %9.1f  %9.2f  %17.2f\n", count, static_cast<int>(threads),
                  1e6 * plain, 1e6 * sum, sum / plain, step / plain);
    }
  }
  check(weft_destroy(context));
}

void print_one_rank(const std::string& table) {
  if (table.empty()) {
    print_costs(one_core_cases(), 3);
    std::puts("");
  }
  if (table != "small") print_costs(softened_cases(), 1);
  if (table.empty()) std::puts("");
  if (table != "softening") print_small_costs();
}

void print_efficiencies(int rank) {
  if (rank == 0) std::puts("\ncloud     points  tolerance  on 2 ranks  on 2 threads");
  for (const char* cloud : {"cube", "plummer"}) {
    for (const double tolerance : {1e-3, 1e-6, 1e-9}) {
      const Case job{cloud, 100'000, tolerance};
      Host& host = host_of(job);
      const Efficiency found =
          efficiency_of(tolerance < 1e-7 ? 5 : (tolerance < 1e-4 ? 9 : 21),
                        [&](const BenchContext& context) { sum(context, job, host); });
      if (rank > 0) continue;
      std::printf("%-8s %7zu  %9.0e  %9.0f%%  %11.0f%%\n", cloud, job.points, tolerance,
                  100 * found.ranks, 100 * found.threads);
    }
  }
}

}  // namespace

void print_area(const BenchContext& world, const std::string& choice) {
  if (world.ranks() == 1) {
    print_one_rank(choice);
  } else {
    print_efficiencies(world.rank());
  }
}

}  // namespace weft::bench
