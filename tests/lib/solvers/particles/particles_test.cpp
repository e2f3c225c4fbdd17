#include "solvers/particles/particles.h"

#include <numeric>

#include "base/random.h"
#include "grid/hosts.h"
#include "io/hdf5_reader.h"
#include "parallel/gather.h"
#include "reference/abc_flow.h"

namespace weft::test {
namespace {

const Communicator& every_rank() { return world()->communicator(); }

/// A host's grid with a velocity, and arrays for the force.
struct HostFluid {
  HostFluid(Host chosen, const std::function<Vec3(const Vec3&)>& flow)
      : host(std::move(chosen)), grid(grid_of(host)) {
    for (int c = 1; c <= 6; ++c) {
      arrays.emplace_back(host, [&](const Index3& i) {
        if (c > 3) return 77.0;
        return flow(
            {host.place(0, c, i[0]), host.place(1, c, i[1]), host.place(2, c, i[2])})[c - 1];
      });
    }
  }

  Fluid fluid() const {
    return grid->fluid({arrays[0].first(), arrays[1].first(), arrays[2].first()},
                       {arrays[3].first(), arrays[4].first(), arrays[5].first()});
  }

  void carry(Particles& particles, double dt) const {
    Fluid carrier = fluid();
    couple(particles, carrier, dt);
  }

  double total_force(int axis) const {
    double sum = 0;
    const HostArray& force = arrays[3 + axis];
    force.for_each_index([&](const Index3& i) { sum += force[i] * host.volume(axis + 1, i); });
    return every_rank().sum(sum);
  }

  Host host;
  std::shared_ptr<Grid> grid;
  std::vector<HostArray> arrays;
};

Host periodic_host(int size) {
  return {.name = "box", .staggering = "none", .cut = Cut::x_pencils, .size = {size, size, size}};
}

Host channel_host() { return hosts()[0]; }

Vec3 at_rest(const Vec3& /*place*/) { return {0, 0, 0}; }
Vec3 swirl(const Vec3& x) { return {std::sin(std::numbers::pi * x.y), 0.5, 0}; }

/// Places in a part of the box. Rank 1 gets none.
std::vector<Vec3> scattered(int count, double extent = 1) {
  std::vector<Vec3> places(every_rank().rank() == 1 ? 0 : count);
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (int a = 0; a < 3; ++a) {
      const double part = extent * random_uniform(every_rank().rank(), 3 * i + a);
      places[i][a] = Host::origin[a] + part * Host::length[a];
    }
  }
  return places;
}

void release(Particles& particles, const std::vector<Vec3>& places, const Vec3& velocity = {}) {
  particles.set(as_input(places), as_input(std::vector(places.size(), velocity)));
}

struct State {
  explicit State(const Particles& particles)
      : positions(particles.local_particles()), velocities(positions), ids(positions.size()) {
    particles.get(as_output(positions), as_output(velocities));
    particles.get_ids(ids);
  }

  bool operator==(const State&) const = default;

  std::vector<Vec3> positions, velocities;
  std::vector<std::int64_t> ids;
};

TEST(Path, IsContinuousWhereItsFormulasMeetAndBallisticWithoutDrag) {
  const PathStart start{{1, 2, 3}, {-1, 0.5, 2}, {3, 1, -2}};
  const Vec3 slope{2, -3, 1};
  const Vec3 gravity{0, 1, -9};
  const Path below(1, 10 + 1e-13, gravity);
  const Path above(1, 10 - 1e-13, gravity);
  EXPECT_LT(norm(below.position(start, slope) - above.position(start, slope)), 1e-12);
  EXPECT_LT(norm(below.velocity(start, slope) - above.velocity(start, slope)), 1e-12);
  const Vec3 thrown = start.position + 2 * start.velocity + 2 * gravity;
  EXPECT_LT(norm(Path(2, 1e18, gravity).position(start, slope) - thrown), 1e-14);
}

TEST(Particles, SettleAsTheClosedFormSaysAtAnyStep) {
  const HostFluid still(periodic_host(6), at_rest);
  for (const int steps : {1, 7}) {
    Particles particles(world());
    particles.set_key("response_time", 0.1);
    particles.set_key("gravity_z", -9.81);
    release(particles, {{0, 0, 0}});
    for (int step = 0; step < steps; ++step) still.carry(particles, 1.0 / steps);
    const State state(particles);
    EXPECT_NEAR(state.velocities[0].z, -0.980955462669, 1e-11);
    EXPECT_NEAR(state.positions[0].z, -0.882904453733, 1e-11);
    EXPECT_NEAR(particles.keys().real("time"), 1, 1e-15);
  }
}

TEST(Particles, FollowTheAbcFlowToThirdOrder) {
  // The fields hold one period of the flow, and the grid's keys then make that period 2 pi.
  const HostFluid abc(periodic_host(36), [](Vec3 x) {
    for (int a = 0; a < 3; ++a) {
      x[a] = 2 * std::numbers::pi * (x[a] - Host::origin[a]) / Host::length[a];
    }
    return abc_flow(x);
  });
  for (const std::string axis : {"x", "y", "z"}) {
    abc.grid->set_key("origin_" + axis, 0.0);
    abc.grid->set_key("length_" + axis, 2 * std::numbers::pi);
  }
  abc.grid->set_key("stencil", 6);
  const std::vector<Vec3> starts = scattered(8);
  const auto error_of = [&](double response_time, int steps) {
    Particles particles(world());
    particles.set_key("response_time", response_time);
    release(particles, starts);
    for (int step = 0; step < steps; ++step) abc.carry(particles, 0.8 / steps);
    const State state(particles);
    double error = 0;
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const double exact_time = response_time < 1e-8 ? 0 : response_time;
      const Vec3 exact = abc_path({starts[i], {}}, exact_time, 0.8, 400).position;
      error = std::max(error, norm(state.positions[i] - exact));
    }
    return every_rank().max(error);
  };
  for (const double response_time : {0.0, 0.5}) {
    EXPECT_NEAR(std::log2(error_of(response_time, 10) / error_of(response_time, 20)), 3, 0.35);
  }
  for (const double response_time : {1e-300, 1e-9, 0.01, 100.0}) {
    EXPECT_LT(error_of(response_time, 1), 3e-4) << response_time;
  }
}

TEST(Particles, GiveTheFluidTheMomentumThatDragTakesFromThem) {
  for (const Host& host : {periodic_host(8), channel_host()}) {
    const HostFluid fluid(host, swirl);
    Particles particles(world());
    particles.set_key("response_time", 0.3);
    particles.set_key("mass_loading", 0.4);
    particles.set_key("gravity_x", 2.0);
    release(particles, scattered(300, 0.4), {0, -1, 0});
    fluid.carry(particles, 0.9);
    const double mass = 0.4 * Host::length.x * Host::length.y * Host::length.z;
    EXPECT_NEAR(0.9 * fluid.total_force(0), mass * (1.8 - particles.measure("mean_velocity_x")),
                1e-12);
    // The stream along y is uniform, so its drag has a closed form.
    EXPECT_NEAR(0.9 * fluid.total_force(1), -mass * 1.5 * (1 - std::exp(-3)), 1e-12);
    EXPECT_TRUE(fluid.arrays[3].has_its_ghosts());
  }
}

TEST(Particles, BounceOffWalls) {
  const HostFluid still(channel_host(), at_rest);
  Particles particles(world());
  particles.set_key("response_time", 1e20);
  release(particles, {{0, 0, 1}}, {1, 0, 1});
  still.carry(particles, 4.25);  // Up by 1, down by 1.5, up by 1.5, and down by 0.25.
  const State state(particles);
  EXPECT_LT(norm(state.positions[0] - Vec3{4.25, 0, 1.75}), 1e-12);
  EXPECT_LT(norm(state.velocities[0] - Vec3{1, 0, -1}), 1e-12);
}

TEST(Particles, GainNoEnergyByBouncingUnderGravity) {
  Host box = periodic_host(4);
  box.has_walls[2] = true;
  const HostFluid still(box, at_rest);
  Particles particles(world());
  particles.set_key("response_time", 1e20);
  particles.set_key("gravity_z", -10.0);
  release(particles, {{0, 0, Host::origin.z + 0.3}});
  for (int step = 0; step < 60; ++step) still.carry(particles, 0.03);  // Four bounces.
  const State state(particles);
  const double height = state.positions[0].z - Host::origin.z;
  EXPECT_NEAR(height + squared_norm(state.velocities[0]) / 20, 0.3, 1e-12);
}

TEST(Particles, CannotBeChangedInTheMiddleOfAStep) {
  const HostFluid still(periodic_host(4), at_rest);
  Particles particles(world());
  particles.begin_step(still.fluid().grid(), 1);
  EXPECT_TRUE(fails_with(every_rank(), Status::bad_state, "middle of a step",
                         [&] { still.carry(particles, 1); }));
  EXPECT_TRUE(fails_with(every_rank(), Status::bad_state, "middle of a step",
                         [&] { release(particles, scattered(3)); }));
  particles.roll_back();
  release(particles, scattered(3));
  EXPECT_GE(particles.keys().integer("particles"), 3);
}

TEST(Particles, KeepTheirOrderIdsAndMassAsOthersLeaveAndJoin) {
  const HostFluid still(channel_host(), at_rest);
  Particles particles(world());
  particles.set_key("response_time", 1e20);
  particles.set_key("at_wall", "remove");
  particles.set_key("mass_loading", 0.5);
  const std::vector<Vec3> starts = scattered(200);
  release(particles, starts, {0, 0, -1});
  const std::int64_t total = particles.keys().integer("particles");
  const State before(particles);
  still.carry(particles, 1.2);
  const std::array<Vec3, 1> newcomer{{{0, 0, 1}}};
  particles.add(as_input(newcomer), as_input(newcomer));

  std::vector<std::int64_t> expected;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    if (starts[i].z - 1.2 > Host::origin.z) expected.push_back(before.ids[i]);
  }
  expected.push_back(total + every_rank().rank());
  const State after(particles);
  EXPECT_EQ(after.ids, expected);
  EXPECT_EQ(after.positions.back(), newcomer[0]);
  const std::int64_t left = every_rank().sum(std::ssize(expected));
  EXPECT_EQ(particles.keys().integer("particles"), left);
  EXPECT_NEAR(particles.keys().real("mass_loading"), 0.5 * double(left) / double(total), 1e-15);
}

TEST(Particles, ShareOutAClusterEvenlyAndMoveAsIfAlone) {
  const HostFluid fluid(periodic_host(24), swirl);
  Particles cluster(world());
  const std::vector<Vec3> starts = scattered(3000, 0.1);
  release(cluster, starts);
  fluid.carry(cluster, 0.05);
  EXPECT_LT(cluster.measure("imbalance"), 1.05);
  const State state(cluster);
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const auto across = [&](double t) {
      return std::cos(std::numbers::pi * (starts[i].y + t / 2));
    };
    const Vec3 moved{2 / std::numbers::pi * (across(0) - across(0.05)), 0.025, 0};
    ASSERT_LT(norm(state.positions[i] - starts[i] - moved), 1e-5);
  }
}

TEST(Particles, MoveAlikeInsideABlockAndAtItsRimWhateverTheStepsBefore) {
  const Host tall{.name = "tall", .staggering = "none", .cut = Cut::z_slabs, .size = {8, 8, 96}};
  const auto stream = [](double speed) {
    return [=](const Vec3& x) {
      return Vec3{std::sin(2 * std::numbers::pi * x.z / Host::length.z), 0, speed};
    };
  };
  const HostFluid fluid(tall, stream(0.5));
  const std::vector<Vec3> starts = scattered(6000);
  const auto end_after = [&](double earlier_speed) {
    Particles tracers(world());
    release(tracers, starts);
    HostFluid(tall, stream(earlier_speed)).carry(tracers, 1e-3);
    release(tracers, starts);
    fluid.carry(tracers, 0.2);  // Through 6.4 cells, so that they are arranged anew on the way.
    return State(tracers);
  };
  const State state = end_after(0);
  EXPECT_TRUE(state == end_after(30));
  constexpr double k = 2 * std::numbers::pi / Host::length.z;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const double across = 2 / k * (std::cos(k * starts[i].z) - std::cos(k * (starts[i].z + 0.1)));
    ASSERT_LT(norm(state.positions[i] - starts[i] - Vec3{across, 0, 0.1}), 1e-6);
  }
}

TEST(Particles, MoveInAClosedBoxOnARankThatOwnsNoneOfIt) {
  const Host box{
      .name = "box", .staggering = "none", .cut = Cut::thin, .has_walls = {true, true, true}};
  const Vec3 wind{0.3, 0.2, 0.1};
  const std::vector<Vec3> starts = scattered(400, 0.2);
  Particles tracers(world());
  release(tracers, starts);
  HostFluid(box, [&](const Vec3& /*place*/) { return wind; }).carry(tracers, 1);
  const State state(tracers);
  for (std::size_t i = 0; i < starts.size(); ++i) {
    ASSERT_LT(norm(state.positions[i] - starts[i] - wind), 1e-13);
  }
}

#if WEFT_WITH_HDF5
TEST(Particles, GoOnFromACheckpointBitForBit) {
  const ScratchFolder folder(every_rank());
  const std::array fluids{HostFluid(channel_host(), swirl), HostFluid(channel_host(), swirl)};
  Particles first(world());
  first.set_key("response_time", 0.2);
  first.set_key("mass_loading", 0.1);
  first.set_key("gravity_z", -2.0);
  first.set_key("at_wall", "remove");
  release(first, scattered(200));
  fluids[0].carry(first, 0.3);
  first.save(folder.file("particles.h5"));
  Particles second(world());
  second.load(folder.file("particles.h5"));
  fluids[0].carry(first, 0.9);
  fluids[1].carry(second, 0.9);
  EXPECT_EQ(State(first), State(second));
  fluids[0].arrays[3].for_each_index(
      [&](const Index3& i) { EXPECT_EQ(fluids[0].arrays[3][i], fluids[1].arrays[3][i]); });
}

TEST(Particles, AreDrawnInTheBoxOfTheirLastStepAlsoAfterAFailureOrARestart) {
  const ScratchFolder folder(every_rank());
  const HostFluid still(periodic_host(4), at_rest);
  Particles first(world());
  release(first, {{7, 0.5, 1}});
  still.carry(first, 1);
  const HostFluid spoilt(periodic_host(4), [](const Vec3& /*place*/) { return Vec3{NAN, 0, 0}; });
  spoilt.grid->set_key("length_x", 100.0);
  EXPECT_TRUE(
      fails_with(every_rank(), Status::bad_argument, "NaN", [&] { spoilt.carry(first, 1); }));
  first.save(folder.file("particles.h5"));
  Particles second(world());
  second.load(folder.file("particles.h5"));
  second.write(folder.file("particles.vtkhdf"));
  std::array<double, 3> drawn{};
  Hdf5Reader(folder.file("particles.vtkhdf")).read("/VTKHDF/Points", 0, drawn);
  EXPECT_EQ(drawn, (std::array{7 - 2 * Host::length.x, 0.5, 1.0}));
}

TEST(Particles, KeepTheirOrderOnAnotherNumberOfRanks) {
  const ScratchFolder folder(every_rank());
  Particles shared(world());
  release(shared, scattered(5));
  shared.add(as_input(scattered(3)), as_input(scattered(3)));
  shared.save(folder.file("particles.h5"));
  const State own(shared);
  Particles alone(std::make_shared<Context>());
  alone.load(folder.file("particles.h5"));
  EXPECT_EQ(State(alone).ids, gather(every_rank(), own.ids));
  EXPECT_EQ(State(alone).velocities, gather(every_rank(), own.velocities));
}
#endif

}  // namespace
}  // namespace weft::test
