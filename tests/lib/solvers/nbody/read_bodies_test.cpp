#include "solvers/nbody/read_bodies.h"

#include <cmath>

#include "io/checkpoint.h"
#include "io/gadget_files.h"
#include "io/input_files.h"

namespace weft::test {
namespace {

class ReadBodies : public InputFiles {
 protected:
  testing::AssertionResult refuses(const std::string& name, std::string_view cause) const {
    return refused(cause, [&] { read_bodies(*world(), name); });
  }

  /// The figures are those of direct sums that were made apart from weft.
  void expect_totals(const char* name, std::int64_t count, double mass, double kinetic) const {
    const auto file = test_data(name);
    if (!file) GTEST_SKIP() << "WEFT_TEST_DATA does not hold " << name;
    const BodyFile bodies = read_bodies(*world(), *file);
    EXPECT_EQ(std::ssize(bodies.masses), my_share(count).size());
    std::array<double, 2> sums{};
    for (std::size_t i = 0; i < bodies.masses.size(); ++i) {
      sums[0] += bodies.masses[i];
      sums[1] += 0.5 * bodies.masses[i] * squared_norm(bodies.velocities[i]);
    }
    ranks.sum(std::span<double>(sums));
    EXPECT_NEAR(sums[0], mass, 1e-8 * mass);
    EXPECT_NEAR(sums[1], kinetic, 1e-8 * kinetic);
  }
};

TEST_F(ReadBodies, KnowsTheUsualNamesOfColumns) {
  for (const char* header :
       {"", "m x y z vx vy vz", "Mass,Pos X,Pos Y,Pos Z,V_x (km/s),V_y (km/s),V_z (km/s)",
        "masses,Points:0,Points:1,Points:2,velocity:0,velocity:1,velocity:2",
        "m x(1) x(2) x(3) v(1) v(2) v(3)", "m rx ry rz dx/dt dy/dt dz/dt",
        "mass_kg x_m y_m z_m xvel yvel zvel", "m x0 y0 z0 vx0 vy0 vz0"}) {
    const BodyFile bodies = read_bodies(*world(), write(format("{}\n1 2 3 4 5 6 7\n", header)));
    const std::size_t count = my_share(1).size();
    EXPECT_EQ(bodies.masses, std::vector(count, 1.0)) << header;
    EXPECT_EQ(bodies.positions, std::vector(count, Vec3{2, 3, 4})) << header;
    EXPECT_EQ(bodies.velocities, std::vector(count, Vec3{5, 6, 7})) << header;
    EXPECT_EQ(bodies.types, std::vector(count, 0));
    EXPECT_FALSE(bodies.has_ids || !bodies.ids.empty() || bodies.time);
  }
}

TEST_F(ReadBodies, StartsBodiesWithoutVelocitiesAtRest) {
  const BodyFile bodies = read_bodies(*world(), write("1 2 3 4\n0 6 7 8\n"));
  EXPECT_EQ(bodies.velocities, std::vector(my_share(2).size(), Vec3{0, 0, 0}));
}

TEST_F(ReadBodies, GivesEvenSharesOfOurOwnCsvWithExactIds) {
  constexpr int count = 11;
  std::string text = "id,type,mass,x,y,z,vx,vy,vz\n";
  for (int i = 0; i < count; ++i) {
    text += format("{},{},1e-05,{},0,0,0,0,-0.5{}\n", INT64_MAX - i, i % 3, i,
                   std::string(i == 0 ? 2000 : 0, ' '));
  }
  const BodyFile bodies = read_bodies(*world(), write(text, "misnamed.hdf5"));
  const Share mine = my_share(count);
  EXPECT_TRUE(bodies.has_ids);
  ASSERT_EQ(std::ssize(bodies.ids), mine.size());
  for (int i = 0; i < mine.size(); ++i) {
    EXPECT_EQ(bodies.ids[i], INT64_MAX - mine.first - i);
    EXPECT_EQ(bodies.types[i], (mine.first + i) % 3);
    EXPECT_EQ(bodies.positions[i].x, mine.first + i);
  }
}

TEST_F(ReadBodies, RefusesTablesThatWouldGiveWrongBodies) {
  EXPECT_TRUE(
      refuses(write("m x y z vx vz\n1 2 3 4 5 6\n"), "line 1: the header has no column \"vy"));
  EXPECT_TRUE(refuses(write("m x y z u v w\n1 2 3 4 5 6 7\n"), "look like velocities"));
  EXPECT_TRUE(refuses(write("id x y z vx vy vz\n1 2 3 4 5 6 7\n"), "no column \"mass\""));
  EXPECT_TRUE(refuses(write("# m x y z and colours\n1 2 3 4 5 6 7\n"), "is no header"));
  EXPECT_TRUE(refuses(write("1 2 3 4 5 6\n"), "\"mass x y z\" or \"mass x y z vx vy vz\""));
  EXPECT_TRUE(refuses(write("1 2 3 4\n1 2 3 4 5 6 7\n"), "line 2"));
  EXPECT_TRUE(refuses(write("1 2 3 4\n-1 2 3 4\n"), "line 2: mass is \"-1\""));
  EXPECT_TRUE(refuses(write("m x y z type\n1 2 3 4 4294967296\n"), "line 2: type is"));
  EXPECT_TRUE(refuses(path("absent"), "absent\": No such file"));
}

TEST_F(ReadBodies, DoubtsTheFirstColumnOfATableWithoutAHeader) {
  const std::string from_1 = "1 0 0 1\n2 0 0 2\n3 0 0 3\n";
  EXPECT_TRUE(refuses(write(from_1 + "-4 0 0 4\n"), "column 1 was taken as the mass"));
  EXPECT_TRUE(refuses(write(from_1 + "4 0 0 4\n"), "probably holds ids"));
  EXPECT_TRUE(refuses(write("0 0 0 0\n" + from_1), "add a header"));
  for (const std::string& text : {from_1, from_1 + "5 0 0 4\n", "m x y z\n0 0 0 0\n" + from_1}) {
    EXPECT_NO_THROW(read_bodies(*world(), write(text))) << text;
  }
}

TEST_F(ReadBodies, ChecksEachBodyOfASnapshot) {
  TestSnapshot model;
  EXPECT_EQ(read_bodies(*world(), write(model.bytes())).time, 1.5);
  std::string bytes = model.bytes();
  bytes.replace(bytes.find(model.real(TestSnapshot::position(6).x)), 4, model.real(NAN));
  EXPECT_TRUE(refuses(write(bytes), "type 4 with id 4294967289 has a position that is not finite"));
  model.masses[1] = -1;
  EXPECT_TRUE(refuses(write(model.bytes()), "type 1 with id 4294967293 has a negative mass"));
}

#if WEFT_WITH_HDF5
TEST_F(ReadBodies, SendsACheckpointToLoad) {
  CheckpointWriter(*world()).save(path("saved"));
  EXPECT_TRUE(refuses(path("saved"), "weft_load"));
}
#endif

TEST_F(ReadBodies, ReadsGadgetsGalaxies) {
  expect_totals("tree/galaxy_littleendian.dat", 60000, 46.5039423, 420817.033);
}

TEST_F(ReadBodies, ReadsGadgetsGasSphere) {
  expect_totals("tree/gassphere_bigendian.dat", 1472, 1.00000002, 0);
}

}  // namespace
}  // namespace weft::test
