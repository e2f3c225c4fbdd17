#include <fstream>
#include <numeric>

#include "harness.h"
#include "io/hdf5_reader.h"
#include "solvers/nbody/nbody.h"

namespace weft::test {
namespace {

using Integers = std::vector<std::int64_t>;
using Reals = std::vector<double>;

/// The corners of a 3-4-5 triangle, with ids and types of their own.
constexpr std::string_view triangle =
    "id,type,mass,x,y,z,vx,vy,vz\n"
    "9007199254740993,2,1,0,0,0,0.1,0.2,0.30000000000000004\n"
    "7,1,2,3,0,0,-1,-2,-3\n"
    "12,2,4,0,4,0,1e-100,0,1e+100\n";

class NBodyFiles : public testing::Test {
 protected:
  NBodyFiles() {
    if (ranks.rank() == 0) std::ofstream(folder.file("triangle.csv")) << triangle;
    ranks.agree();
    nbody.read(folder.file("triangle.csv"));
  }

  std::string table_of(NBody& system) const {
    system.write(folder.file("out.csv"));
    std::string text;
    std::getline(std::ifstream(folder.file("out.csv")), text, '\0');
    return text;
  }

  const Communicator& ranks = world()->communicator();
  const ScratchFolder folder{ranks};
  NBody nbody{world()};
};

TEST_F(NBodyFiles, AreSharedOutEvenlyInTheirOrder) {
  const Integers all{9007199254740993, 7, 12};
  const Share share(3, ranks.rank(), ranks.size());
  Integers ids(nbody.keys().integer("local_bodies"));
  nbody.get_masses(ids, {});
  EXPECT_EQ(ids, Integers(all.begin() + share.first, all.begin() + share.last));
  EXPECT_EQ(table_of(nbody), triangle);
}

TEST_F(NBodyFiles, ThatCannotBeReadChangeNothing) {
  const std::string missing = folder.file("missing.csv");
  EXPECT_TRUE(fails_with(ranks, Status::bad_file, missing, [&] { nbody.read(missing); }));
  EXPECT_EQ(table_of(nbody), triangle);
}

#if WEFT_WITH_HDF5
TEST_F(NBodyFiles, KeepTheirIdsAndTypesThroughACheckpoint) {
  nbody.save(folder.file("state.h5"));
  NBody loaded(world());
  loaded.load(folder.file("state.h5"));
  EXPECT_EQ(table_of(loaded), triangle);
}

TEST_F(NBodyFiles, ShowEachBodyAndItsPotentialInVtkhdf) {
  nbody.keys().set("gravity", 60.0);
  nbody.keys().set("time", 1.5);
  nbody.keys().set("method", "direct");
  nbody.write(folder.file("out.vtkhdf"));
  const Hdf5Reader file(folder.file("out.vtkhdf"));
  const auto read = [&]<class Values>(const std::string& name, Values values) {
    file.read("/VTKHDF/" + name, 0, values);
    return values;
  };
  EXPECT_EQ(read("Points", Reals(9)), (Reals{0, 0, 0, 3, 0, 0, 0, 4, 0}));
  EXPECT_EQ(read("Connectivity", Integers(3)), (Integers{0, 1, 2}));
  EXPECT_EQ(read("Offsets", Integers(4)), (Integers{0, 1, 2, 3}));
  EXPECT_EQ(read("PointData/id", Integers(3)), (Integers{9007199254740993, 7, 12}));
  EXPECT_EQ(read("PointData/type", Integers(3)), (Integers{2, 1, 2}));
  EXPECT_EQ(read("PointData/mass", Reals(3)), (Reals{1, 2, 4}));
  EXPECT_EQ(read("PointData/velocity", Reals(9))[5], -3);
  EXPECT_EQ(read("FieldData/time", Reals(1)), Reals{1.5});
  const Reals potentials = read("PointData/potential", Reals(3));
  EXPECT_NEAR(potentials[0], -(40 + 60), 1e-12);
  EXPECT_NEAR(potentials[1], -(20 + 48), 1e-12);
  EXPECT_NEAR(potentials[2], -(15 + 24), 1e-12);
}
#endif

/// One of GADGET-2's initial conditions, with the figures of unsoftened direct sums for G = 1.
struct Snapshot {
  const char* name;
  std::int64_t bodies;
  double mass, kinetic_energy, potential_energy;
};

void expect_figures_of(const Snapshot& snapshot) {
  const auto path = test_data(snapshot.name);
  if (!path) GTEST_SKIP() << "WEFT_TEST_DATA does not hold " << snapshot.name;
  NBody nbody(world());
  nbody.keys().set("tolerance", 1e-9);
  nbody.keys().set("time", 5.0);
  nbody.read(*path);
  Reals masses(nbody.local_bodies());
  nbody.get_masses({}, masses);
  const double mass = world()->communicator().sum(std::reduce(masses.begin(), masses.end()));
  const double kinetic = nbody.measure("kinetic_energy");
  const double potential = nbody.measure("potential_energy");

  EXPECT_EQ(nbody.keys().integer("bodies"), snapshot.bodies);
  EXPECT_EQ(nbody.keys().real("time"), 0);
  EXPECT_NEAR(mass, snapshot.mass, 1e-8 * snapshot.mass);
  EXPECT_NEAR(kinetic, snapshot.kinetic_energy, 1e-8 * snapshot.kinetic_energy);
  EXPECT_NEAR(potential, snapshot.potential_energy, -1e-8 * snapshot.potential_energy);
  testing::Test::RecordProperty("figures",
                                format("{:.11g} {:.11g} {:.11g}", mass, kinetic, potential));
}

TEST(RealSnapshots, TheGasSphereHasItsEnergies) {
  expect_figures_of({"tree/gassphere_bigendian.dat", 1472, 1.00000002, 0, -0.652008722});
}

TEST(RealSnapshots, TheGalaxiesHaveTheirEnergies) {
  expect_figures_of({"tree/galaxy_littleendian.dat", 60000, 46.5039423, 420817.033, -17.1665256});
}

}  // namespace
}  // namespace weft::test
