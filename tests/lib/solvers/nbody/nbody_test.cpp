#include "solvers/nbody/nbody.h"

#include <numbers>

#include "base/random.h"
#include "harness.h"

namespace weft::test {
namespace {

using std::numbers::pi;

/// Bodies in plain arrays.
struct State {
  std::vector<double> masses{};
  std::vector<Vec3> positions{}, velocities{};

  void add(double mass, const Vec3& position, const Vec3& velocity) {
    masses.push_back(mass);
    positions.push_back(position);
    velocities.push_back(velocity);
  }

  bool operator==(const State&) const = default;
};

const Communicator& ranks() { return world()->communicator(); }

/// The last rank gives all the bodies, and so gets them all back.
void set_from_last_rank(NBody& nbody, const State& all) {
  const State own = ranks().rank() == ranks().size() - 1 ? all : State{};
  nbody.set(own.masses, as_input(own.positions), as_input(own.velocities));
}

/// What the last rank gets, on every rank.
State get_all(NBody& nbody) {
  const auto count = static_cast<std::size_t>(nbody.keys().integer("bodies"));
  State state{std::vector<double>(count), std::vector<Vec3>(count), std::vector<Vec3>(count)};
  nbody.get(as_output(state.positions), as_output(state.velocities));
  nbody.get_masses({}, state.masses);
  ranks().broadcast(std::span(state.masses), ranks().size() - 1);
  ranks().broadcast(std::span(state.positions), ranks().size() - 1);
  ranks().broadcast(std::span(state.velocities), ranks().size() - 1);
  return state;
}

Vec3 random_direction(std::uint64_t seed, std::uint64_t i) {
  const double z = 2 * random_uniform(seed, 2 * i) - 1;
  const double angle = 2 * pi * random_uniform(seed, 2 * i + 1);
  return {std::sqrt(1 - z * z) * std::cos(angle), std::sqrt(1 - z * z) * std::sin(angle), z};
}

/// Mass 1 and scale 1, in equilibrium.
State plummer_sphere(std::size_t count) {
  State sphere;
  std::uint64_t draw = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double r = 1 / std::sqrt(std::pow(random_uniform(1, i), -2.0 / 3) - 1);
    double u = random_uniform(2, draw);
    while (0.1 * random_uniform(3, draw++) > u * u * std::pow(1 - u * u, 3.5)) {
      u = random_uniform(2, draw);
    }
    const double escape_speed = std::sqrt(2 / std::sqrt(1 + r * r));
    sphere.add(1 / static_cast<double>(count), r * random_direction(4, i),
               u * escape_speed * random_direction(5, i));
  }
  return sphere;
}

State kepler_pair() {
  State pair;
  pair.add(0.5, {0.75, 0, 0}, {0, 1 / std::sqrt(12.0), 0});
  pair.add(0.5, {-0.75, 0, 0}, {0, -1 / std::sqrt(12.0), 0});
  return pair;
}

double angular_momentum(const State& state) {
  double sum = 0;
  for (std::size_t i = 0; i < state.masses.size(); ++i) {
    sum += state.masses[i] * cross(state.positions[i], state.velocities[i]).z;
  }
  return sum;
}

double largest_distance(std::span<const Vec3> a, std::span<const Vec3> b) {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) largest = std::max(largest, norm(a[i] - b[i]));
  return largest;
}

// The errors of these two orbits are those of a plain leapfrog with direct sums.

TEST(Orbits, KeplersEllipseClosesWithLeapfrogsError) {
  for (const auto& [steps, miss, energy_error] :
       {std::tuple{1000, 2.25e-4, 1.05e-4}, {2000, 5.63e-5, 2.63e-5}}) {
    NBody nbody(world());
    set_from_last_rank(nbody, kepler_pair());
    EXPECT_NEAR(nbody.measure("energy"), -0.125, 1e-14);
    double largest_error = 0;
    for (int step = 0; step < steps; ++step) {
      nbody.step(2 * pi / steps);
      largest_error = std::max(largest_error, std::abs(nbody.measure("energy") / -0.125 - 1));
    }
    const State end = get_all(nbody);
    const double distance = norm(end.positions[0] - end.positions[1] - Vec3{1.5, 0, 0});
    EXPECT_NEAR(distance, miss, 0.02 * miss);
    EXPECT_NEAR(largest_error, energy_error, 0.02 * energy_error);
    EXPECT_NEAR(angular_momentum(end), angular_momentum(kepler_pair()), 1e-14);
    EXPECT_NEAR(nbody.keys().real("time"), 2 * pi, 1e-11);
    RecordProperty(format("miss_{}", steps), format("{:.4e}", distance));
    RecordProperty(format("energy_error_{}", steps), format("{:.4e}", largest_error));
  }
}

TEST(Orbits, TheFigureEightClosesWithLeapfrogsError) {
  const Vec3 position{0.97000436, -0.24308753, 0};
  const Vec3 velocity{-0.93240737, -0.86473146, 0};
  State start;
  start.add(1, position, -0.5 * velocity);
  start.add(1, -1 * position, -0.5 * velocity);
  start.add(1, {0, 0, 0}, velocity);
  for (const auto& [steps, miss] : {std::pair{1000, 8.13e-5}, {2000, 2.04e-5}}) {
    NBody nbody(world());
    set_from_last_rank(nbody, start);
    EXPECT_NEAR(nbody.measure("energy"), -1.28714199, 1e-8);
    for (int step = 0; step < steps; ++step) nbody.step(6.32591398 / steps);
    const double distance = largest_distance(get_all(nbody).positions, start.positions);
    EXPECT_NEAR(distance, miss, 0.02 * miss);
    RecordProperty(format("miss_{}", steps), format("{:.4e}", distance));
  }
}

TEST(PlummerSphere, StaysInEquilibrium) {
  constexpr std::size_t count = 2000;
  constexpr double potential_energy = -3 * pi / 32;
  const double noise = 3 / std::sqrt(count);
  NBody nbody(world());
  nbody.keys().set("softening", 0.02);
  nbody.keys().set("softening_kernel", "spline");
  nbody.keys().set("tolerance", 1e-4);
  set_from_last_rank(nbody, plummer_sphere(count));
  const double energy = nbody.measure("energy");
  for (int step = 0; step < 40; ++step) nbody.step(0.025);

  EXPECT_NEAR(nbody.measure("potential_energy") / potential_energy, 1, noise);
  EXPECT_NEAR(nbody.measure("kinetic_energy") / (-potential_energy / 2), 1, noise);
  EXPECT_NEAR(nbody.measure("energy") / energy, 1, 1e-3);
  std::vector<Vec3> positions = get_all(nbody).positions;
  std::ranges::nth_element(positions, positions.begin() + count / 2, {}, squared_norm);
  EXPECT_NEAR(norm(positions[count / 2]) / 1.30477, 1, noise);
}

class Cluster : public testing::Test {
 protected:
  Cluster() { start(nbody); }

  void start(NBody& system) const {
    system.keys().set("softening", 0.05);
    set_from_last_rank(system, sphere);
  }

  const State sphere = plummer_sphere(300);
  NBody nbody{world()};
};

TEST_F(Cluster, RunsBackwardsToWhereItStarted) {
  nbody.keys().set("method", "direct");
  for (int step = 0; step < 10; ++step) nbody.step(0.1);
  EXPECT_GT(largest_distance(get_all(nbody).positions, sphere.positions), 0.5);
  for (int step = 0; step < 10; ++step) nbody.step(-0.1);
  EXPECT_LT(largest_distance(get_all(nbody).positions, sphere.positions), 1e-11);
}

TEST_F(Cluster, MovesTheSameWhetherOrNotItIsMeasured) {
  NBody watched(world());
  start(watched);
  for (int step = 0; step < 5; ++step) {
    watched.keys().set("softening", 0.5);
    watched.measure("energy");
    watched.keys().set("softening", 0.05);
    watched.measure("imbalance");
    watched.step(0.2);
    nbody.step(0.2);
  }
  EXPECT_TRUE(get_all(watched) == get_all(nbody));
}

TEST_F(Cluster, IsLeftAsItWasByAStepThatOverflows) {
  NBody undisturbed(world());
  start(undisturbed);
  EXPECT_TRUE(fails_with(ranks(), Status::diverged, "dt = 1e+200", [&] { nbody.step(1e200); }));
  EXPECT_EQ(nbody.keys().real("time"), 0);
  nbody.step(0.1);
  undisturbed.step(0.1);
  EXPECT_TRUE(get_all(nbody) == get_all(undisturbed));
}

TEST(NBody, DivergesIfAForceOverflowsOnArrival) {
  State pair;
  pair.add(1e300, {0, 0, 0}, {0, 0, 0});
  pair.add(0, {1, 1e-20, 0}, {-1, 0, 0});
  NBody nbody(world());
  nbody.keys().set("gravity", 0.0);
  set_from_last_rank(nbody, pair);
  EXPECT_TRUE(fails_with(ranks(), Status::diverged, "left as before", [&] { nbody.step(1); }));
  EXPECT_TRUE(get_all(nbody) == pair);
}

TEST(NBody, HeedsKeysThatChangeBetweenSteps) {
  NBody nbody(world());
  set_from_last_rank(nbody, kepler_pair());
  EXPECT_NEAR(nbody.measure("potential_energy"), -0.25 / 1.5, 1e-8);
  nbody.keys().set("softening", 2.0);
  nbody.keys().set("gravity", 3.0);
  EXPECT_NEAR(nbody.measure("potential_energy"), -3 * 0.25 / 2.5, 1e-7);
  nbody.step(1);
  const double acceleration = -3 * 0.5 * 1.5 / (2.5 * 2.5 * 2.5);
  EXPECT_NEAR(get_all(nbody).positions[0].x, 0.75 + acceleration / 2, 1e-7);
}

TEST(NBody, StaysBalancedAsBodiesStreamThroughItsCuts) {
  State stream;
  for (std::uint64_t i = 0; i < 1000; ++i) {
    stream.add(1, {4 * random_uniform(1, i), random_uniform(2, i), random_uniform(3, i)},
               {1 + random_uniform(4, i), 2, 3});
  }
  NBody nbody(world());
  nbody.keys().set("gravity", 0.0);
  nbody.keys().set("method", "direct");
  set_from_last_rank(nbody, stream);
  for (int step = 0; step < 5; ++step) {
    nbody.step(1);
    for (std::size_t i = 0; i < stream.masses.size(); ++i) {
      stream.positions[i] += stream.velocities[i];
    }
    EXPECT_GE(nbody.measure("imbalance"), 1 - 1e-12);
    EXPECT_LT(nbody.measure("imbalance"), 1.06);
  }
  EXPECT_TRUE(get_all(nbody) == stream);
}

TEST(NBody, ShowsTheImbalanceOfBodiesThatCannotBeParted) {
  State heap;
  for (int i = 0; i < 10; ++i) heap.add(1, {1, 2, 3}, {0, 0, 0});
  NBody nbody(world());
  set_from_last_rank(nbody, heap);
  nbody.step(1);
  EXPECT_DOUBLE_EQ(nbody.measure("imbalance"), ranks().size());
  EXPECT_TRUE(get_all(nbody) == heap);
}

}  // namespace
}  // namespace weft::test
