// The tangle's costs on one rank, and its efficiency on two.
#include <array>
#include <cmath>
#include <cstdio>
#include <map>
#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "base/runge_kutta.h"
#include "measure.h"
#include "pair.h"
#include "reference/rings.h"

namespace weft::bench {
namespace {

using std::numbers::pi;
using test::CircularRing;

constexpr int points_per_ring = 100;
constexpr double radius = 0.125;
constexpr double core_radius = 1e-6;
constexpr double spacing = 2 * pi * radius / points_per_ring;

/// Rings at one density, in a cube or in open space, with the host's arrays for them.
struct Host {
  Host(int ring_count, bool periodic)
      : is_periodic(periodic),
        side(std::cbrt(ring_count / 1000.0)),
        rings(test::scattered_rings(ring_count, radius, side)),
        sizes(ring_count, points_per_ring),
        velocities(rings.size() * points_per_ring) {
    for (const CircularRing& ring : rings) {
      for (int j = 0; j < points_per_ring; ++j) {
        points.push_back(ring.at(1.0 * j / points_per_ring));
      }
    }
  }

  const char* space() const { return is_periodic ? "periodic" : "open"; }

  bool is_periodic;
  double side;
  std::vector<CircularRing> rings;
  std::vector<std::int64_t> sizes;
  std::vector<Vec3> points, velocities;
};

weft_tangle make_tangle(const BenchContext& context, const Host& host) {
  weft_tangle tangle = nullptr;
  check(weft_tangle_create(context.handle(), &tangle));
  check(weft_set_real(tangle, "circulation", 1));
  check(weft_set_real(tangle, "core_radius", core_radius));
  check(weft_set_real(tangle, "tolerance", 1e-5));
  for (const std::string axis : {"x", "y", "z"}) {
    if (!host.is_periodic) continue;
    check(weft_set_string(tangle, ("boundary_" + axis).c_str(), "periodic"));
    check(weft_set_real(tangle, ("length_" + axis).c_str(), host.side));
  }
  const std::int64_t first = std::ssize(host.rings) * context.rank() / context.ranks();
  const std::int64_t last = std::ssize(host.rings) * (context.rank() + 1) / context.ranks();
  const Vec3& p = host.points[first * points_per_ring];
  check(weft_tangle_add(tangle, last - first, host.sizes.data(), nullptr, &p.x, &p.y, &p.z, 3));
  return tangle;
}

/// All that a user does for one velocity, which the first rank gathers.
void add_and_sum(const BenchContext& context, Host& host) {
  weft_tangle tangle = make_tangle(context, host);
  Vec3& u = host.velocities[0];
  check(context.rank() == 0
            ? weft_tangle_velocity(tangle, std::ssize(host.points), &u.x, &u.y, &u.z, 3)
            : weft_tangle_velocity(tangle, 0, nullptr, nullptr, nullptr, 3));
  check(weft_destroy(tangle));
}

/// The flow of the continuous rings. A periodic one is the Gaussian Ewald sum of a few vortices on
/// each ring, with those of the rings nearby replaced by their elliptic integrals.
class ExactFlow {
 public:
  explicit ExactFlow(const Host& host) : host_(host) {
    if (!host.is_periodic) return;
    test::Vortices all;
    for (const CircularRing& ring : host.rings) ring.add_vortices(vortices_per_ring, all);
    lattice_.emplace(all, Vec3{host.side, host.side, host.side}, 0.6 * host.side, 4.2);
  }

  /// Nothing for a point within half a spacing of another ring.
  std::optional<Vec3> at(std::size_t index) const {
    const Vec3& point = host_.points[index];
    Vec3 velocity = lattice_ ? lattice_->at(point).velocity : Vec3{};
    for (std::size_t k = 0; k < host_.rings.size(); ++k) {
      CircularRing ring = host_.rings[k];
      if (lattice_) {
        for (int a = 0; a < 3; ++a) {
          ring.centre[a] += host_.side * std::round((point[a] - ring.centre[a]) / host_.side);
        }
        if (norm(point - ring.centre) > 3 * radius) continue;
        velocity = velocity - flow_of_vortices(ring, point);
      }
      if (k == index / points_per_ring) {
        velocity += (std::log(8 * radius / core_radius) - 0.5) / (4 * pi * radius) * ring.normal();
      } else if (ring.distance_to(point) < spacing / 2) {
        return std::nullopt;
      } else {
        velocity += ring.velocity(point);
      }
    }
    return velocity;
  }

 private:
  static constexpr int vortices_per_ring = 24;

  static Vec3 flow_of_vortices(const CircularRing& ring, const Vec3& point) {
    test::Vortices vortices;
    ring.add_vortices(vortices_per_ring, vortices);
    Vec3 velocity{};
    for (int j = 0; j < vortices_per_ring; ++j) {
      const Vec3 d = point - vortices.positions[j];
      velocity += 1 / (4 * pi * std::pow(norm(d), 3)) * cross(vortices.strengths[j], d);
    }
    return velocity;
  }

  const Host& host_;
  std::optional<test::GaussianEwald> lattice_;
};

/// The relative L2 error at about 200 points.
double error_of(const Host& host) {
  const ExactFlow flow(host);
  double error = 0;
  double size = 0;
  for (std::size_t i = 0; i < host.points.size(); i += host.points.size() / 200 - 1) {
    const std::optional<Vec3> exact = flow.at(i);
    if (!exact) continue;
    error += squared_norm(host.velocities[i] - *exact);
    size += squared_norm(*exact);
  }
  return std::sqrt(error / size);
}

/// The velocity of the first of 1000 rings' points, from a separate program.
void check_first_velocity(const Host& host) {
  const Vec3 known =
      host.is_periodic ? Vec3{-0.377276, 4.974632, 2.810087} : Vec3{-0.491462, 8.485805, 2.974282};
  const Vec3& found = host.velocities[0];
  const double error = norm(found - known) / norm(known);
  std::printf("Point 0, %s: (%.6f, %.6f, %.6f), off the known value by %.1e.\n", host.space(),
              found.x, found.y, found.z, error);
  if (error <= 3e-5) return;
  std::fputs("That is more than 3e-5.\n", stderr);
  MPI_Abort(MPI_COMM_WORLD, 1);
}

void print_costs(const BenchContext& context) {
  std::vector<Host> hosts{{1000, true}, {1000, false}, {10'000, true}, {10'000, false}};
  std::vector<Cost> costs(hosts.size(), {INFINITY, 0});
  // Several rounds of all cases, so that each meets a quiet spell of the machine.
  for (int round = 0; round < 2; ++round) {
    for (std::size_t i = 0; i < hosts.size(); ++i) {
      const Cost cost = cost_of(2, [&] { add_and_sum(context, hosts[i]); });
      costs[i] = {std::min(costs[i].seconds, cost.seconds), std::max(costs[i].bytes, cost.bytes)};
    }
  }

  const double pair = pair_seconds();
  std::printf("Adding rings and finding their velocity on one core. A pair takes %.2f ns.\n\n",
              1e9 * pair);
  std::puts("space      points    error  seconds  pairs/point  bytes/point");
  for (std::size_t i = 0; i < hosts.size(); ++i) {
    const auto points = static_cast<double>(hosts[i].points.size());
    std::printf("%-8s  %7.0f  %7.1e  %7.3f  %11.0f  %11.0f\n", hosts[i].space(), points,
                error_of(hosts[i]), costs[i].seconds, costs[i].seconds / pair / points,
                costs[i].bytes / points);
  }
  std::puts("");
  check_first_velocity(hosts[0]);
  check_first_velocity(hosts[1]);
}

double measure(weft_tangle tangle, const char* quantity) {
  double value = 0;
  check(weft_measure(tangle, quantity, &value));
  return value;
}

/// The first step also reconnects the rings where they were laid across each other, so it is left
/// out.
void print_upkeep(const BenchContext& context) {
  weft_tangle tangle = make_tangle(context, Host(1000, true));
  const auto upkeep = [&] {
    return measure(tangle, "seconds_reconnect") + measure(tangle, "seconds_remesh") +
           measure(tangle, "seconds_balance");
  };
  const auto steps = [&] {
    std::int64_t count = 0;
    check(weft_get_int(tangle, "steps", &count));
    return static_cast<double>(count);
  };
  check(weft_tangle_step(tangle, 0.1 * measure(tangle, "stable_dt")));
  const double dt = 2 * measure(tangle, "stable_dt");
  const std::array before{upkeep(), steps(), MPI_Wtime()};
  check(weft_tangle_step(tangle, dt));
  const double seconds = MPI_Wtime() - before[2];
  const double share = (upkeep() - before[0]) / seconds;
  if (context.rank() == 0) {
    std::printf(
        "\nA periodic step on %s takes %.2f s. Remeshing, reconnection and balancing are %.1f%% of "
        "it.\n",
        context.ranks() == 1 ? "one core" : "two ranks", seconds / (steps() - before[1]),
        100 * share);
  }
  check(weft_destroy(tangle));
}

/// What a host would write for one ring: Runge-Kutta stages, each of which sums the middles of all
/// chords at all points. It has no local term, and is less accurate.
void take_plain_step(std::vector<Vec3>& points, double circulation, double dt) {
  const std::size_t count = points.size();
  std::vector<Vec3> middles(count);
  std::vector<Vec3> chords(count);
  std::vector<Vec3> before(count);
  for (const RungeKuttaStage& stage : runge_kutta_3) {
    for (std::size_t j = 0; j < count; ++j) {
      chords[j] = points[(j + 1) % count] - points[j];
      middles[j] = points[j] + 0.5 * chords[j];
    }
    for (std::size_t i = 0; i < count; ++i) {
      Vec3 now{};
      for (std::size_t j = 0; j < count; ++j) {
        const Vec3 r = points[i] - middles[j];
        const double squared = squared_norm(r);
        now += 1 / (squared * std::sqrt(squared)) * cross(chords[j], r);
      }
      points[i] += circulation / (4 * pi) * dt * (stage.gamma * now + stage.zeta * before[i]);
      before[i] = now;
    }
  }
}

/// A ring of a millimetre in helium, with all keys at their defaults.
void print_small_step(const BenchContext& context) {
  constexpr std::int64_t count = 64;
  constexpr int steps = 20;
  const CircularRing ring = test::scattered_rings(1, 1e-3, 1e-3)[0];
  std::vector<Vec3> points(count);
  for (int j = 0; j < count; ++j) points[j] = ring.at(1.0 * j / count);
  weft_tangle tangle = nullptr;
  check(weft_tangle_create(context.handle(), &tangle));
  check(weft_tangle_add(tangle, 1, &count, nullptr, &points[0].x, &points[0].y, &points[0].z, 3));
  double circulation = 0;
  check(weft_get_real(tangle, "circulation", &circulation));
  const double dt = 0.9 * measure(tangle, "stable_dt");

  const auto seconds_of = [](const auto& step) {
    const double start = MPI_Wtime();
    for (int i = 0; i < steps; ++i) step();
    return (MPI_Wtime() - start) / steps;
  };
  double own = INFINITY;
  double plain = INFINITY;
  for (int round = 0; round < 100; ++round) {
    std::vector<Vec3> moved = points;
    own = std::min(own, seconds_of([&] { check(weft_tangle_step(tangle, dt)); }));
    plain = std::min(plain, seconds_of([&] { take_plain_step(moved, circulation, dt); }));
    if (!is_finite(moved[0])) MPI_Abort(MPI_COMM_WORLD, 1);
  }
  std::printf("A step of a ring of %d points takes %.0f us, %.1f times a plain loop's %.0f us.\n\n",
              static_cast<int>(count), 1e6 * own, own / plain, 1e6 * plain);
  check(weft_destroy(tangle));
}

/// Each context keeps its tangle. The round that makes them is one of several, and not the median.
Efficiency efficiency_of_steps(const Host& host) {
  std::map<weft_context, weft_tangle> tangles;
  const Efficiency found = efficiency_of(5, [&](const BenchContext& context) {
    weft_tangle& tangle = tangles[context.handle()];
    if (tangle == nullptr) tangle = make_tangle(context, host);
    check(weft_tangle_step(tangle, 0.1 * measure(tangle, "stable_dt")));
  });
  for (const auto& [context, tangle] : tangles) check(weft_destroy(tangle));
  return found;
}

void print_efficiencies(int rank) {
  if (rank == 0) std::puts("\nspace      points  work          on 2 ranks  on 2 threads");
  for (const bool is_periodic : {true, false}) {
    Host host(1000, is_periodic);
    const auto print = [&](const char* work, const Efficiency& found) {
      if (rank > 0) return;
      std::printf("%-8s  %7zu  %-12s  %9.0f%%  %11.0f%%\n", host.space(), host.points.size(), work,
                  100 * found.ranks, 100 * found.threads);
    };
    print("add and sum",
          efficiency_of(5, [&](const BenchContext& context) { add_and_sum(context, host); }));
    print("a whole step", efficiency_of_steps(host));
  }
}

}  // namespace

void print_area(const BenchContext& world, const std::string& /*choice*/) {
  if (world.ranks() == 1) {
    print_small_step(world);
    print_costs(world);
  } else {
    print_efficiencies(world.rank());
  }
  print_upkeep(world);
}

}  // namespace weft::bench
