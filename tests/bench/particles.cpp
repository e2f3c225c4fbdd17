// The cost of particles in a host's ABC flow on one rank, and their efficiency on two.
#include <array>
#include <cmath>
#include <cstdio>
#include <numbers>
#include <vector>

#include "base/random.h"
#include "measure.h"
#include "pair.h"
#include "reference/abc_flow.h"

namespace weft::bench {
namespace {

constexpr std::int64_t side = 128, count = 500'000;
constexpr int steps = 20;
constexpr double dt = 0.01, response_time = 0.1, period = 2 * std::numbers::pi;

struct Case {
  const char* name;
  double extent;  ///< The part of each axis that the particles start in.
  double mass_loading;
};

class Host {
 public:
  explicit Host(const Case& chosen) : case_(chosen), starts_(count), ends_(count), rest_(count) {
    for (auto& field : fields_) field.resize(side * side * side);
    for (std::int64_t i = 0; i < side * side * side; ++i) {
      const auto at = [](std::int64_t index) { return period * double(index % side) / side; };
      const Vec3 velocity = test::abc_flow({at(i), at(i / side), at(i / side / side)});
      for (int a = 0; a < 3; ++a) fields_[a][i] = velocity[a];
    }
    for (std::int64_t i = 0; i < 3 * count; ++i) {
      starts_[i / 3][int(i % 3)] = period * chosen.extent * random_uniform(1, i);
    }
  }

  /// All that a user does, with a slab of the grid and a share of the particles on each rank.
  void run(const BenchContext& context) {
    const std::array<std::int64_t, 3> size{side, side, side}, stride{1, side, side * side};
    const std::array<std::int64_t, 3> block{side, side, side / context.ranks()};
    const std::array<std::int64_t, 3> first{0, 0, block[2] * context.rank()};
    weft_grid grid = nullptr;
    check(weft_grid_create(context.handle(), size.data(), first.data(), block.data(), stride.data(),
                           &grid));
    std::array<double*, 6> f{};
    for (int a = 0; a < (case_.mass_loading > 0 ? 6 : 3); ++a) {
      f[a] = &fields_[a][first[2] * stride[2]];
    }

    weft_particles particles = nullptr;
    check(weft_particles_create(context.handle(), &particles));
    check(weft_set_real(particles, "response_time", response_time));
    check(weft_set_real(particles, "mass_loading", case_.mass_loading));
    const std::int64_t n = count / context.ranks();
    const Vec3& x = starts_[n * context.rank()];
    const Vec3& v = rest_[0];
    check(weft_particles_set(particles, n, &x.x, &x.y, &x.z, &v.x, &v.y, &v.z, 3));
    for (int step = 0; step < steps; ++step) {
      check(weft_particles_couple(particles, grid, dt, f[0], f[1], f[2], f[3], f[4], f[5]));
    }
    Vec3& end = ends_[n * context.rank()];
    check(weft_particles_get(particles, n, &end.x, &end.y, &end.z, nullptr, nullptr, nullptr, 3));
    check(weft_destroy(particles));
    check(weft_destroy(grid));
  }

  /// The rms distance from the paths in the exact field, of every 250th particle.
  double error() const {
    double sum = 0;
    for (std::int64_t i = 0; i < count; i += 250) {
      const auto exact = test::abc_path({starts_[i], {}}, response_time, steps * dt, 400);
      sum += squared_norm(ends_[i] - exact.position);
    }
    return std::sqrt(sum * 250 / count);
  }

 private:
  Case case_;
  std::array<std::vector<double>, 6> fields_;
  std::vector<Vec3> starts_, ends_, rest_;
};

void report(const Case& chosen, int ranks) {
  Host host(chosen);
  const auto run = [&](const BenchContext& context) { host.run(context); };
  if (ranks == 2) {
    const Efficiency efficiency = efficiency_of(3, run);
    if (BenchContext(MPI_COMM_WORLD, 1).rank() > 0) return;
    std::printf("particles, %s: efficiency %.0f%% on two ranks, %.0f%% on two threads\n",
                chosen.name, 100 * efficiency.ranks, 100 * efficiency.threads);
    return;
  }
  const BenchContext context(MPI_COMM_SELF, 1);
  const Cost cost = cost_of(3, [&] { run(context); });
  std::printf("particles, %s: %.3f s, %.1f pairs per particle and step, error %.1e, %.0f B each\n",
              chosen.name, cost.seconds, cost.seconds / (count * steps) / pair_seconds(),
              host.error(), cost.bytes / count);
}

}  // namespace

void print_area(const BenchContext& world, const std::string& /*choice*/) {
  report({"one way", 1, 0}, world.ranks());
  if (world.ranks() == 1) report({"two ways", 1, 0.1}, 1);
  report({"in one cluster", 0.2, 0}, world.ranks());
}

}  // namespace weft::bench
