// The optics of lattices, and those of real machines.
#include <numbers>

#include "beam_fixture.h"
#include "reference/beams.h"
#include "solvers/beam/linear_algebra.h"

namespace weft::beam {
namespace {

using std::numbers::pi;

using Optics = BeamFixture;

TEST_F(Optics, OfACellAreThoseOfItsMatrices) {
  describe(test::fodo_cell);
  lattice->parse("ring: line = (7*cell);");
  EXPECT_NEAR(lattice->measure("tune_x"), 7 * 73.5565 / 360, 2e-6);
  EXPECT_NEAR(lattice->measure("beta_y"), std::pow(0.9365737, 2), 1e-6);
  EXPECT_NEAR(lattice->measure("alpha_x"), -0.9365737 * 1.5466132, 1e-6);
  EXPECT_EQ(lattice->optics("beta_x").size(), 36);
  EXPECT_NEAR(lattice->optics("phase_y")[5], 73.5565 / 360, 2e-7);
  lattice->parse("qd, k1 = 14;");
  EXPECT_TRUE(fails(Status::diverged, "not stable", [&] { lattice->measure("tune_x"); }));
}

TEST_F(Optics, OfAWeakFocusingRingAreKnownInClosedForm) {
  // A radius of 2 m, and the field index 0.36.
  describe_element("sbend, l = 4 * pi, angle = twopi, k1 = -0.36 / 4");
  EXPECT_NEAR(lattice->measure("tune_x"), 0.8, 1e-9);
  EXPECT_NEAR(lattice->measure("tune_y"), 0.6, 1e-9);
  EXPECT_NEAR(lattice->measure("beta_x"), 2 / 0.8, 1e-8);
  EXPECT_NEAR(lattice->measure("dispersion_x"), 2 / 0.64, 1e-8);
}

TEST_F(Optics, FollowTheModesOfACoupledLine) {
  describe(test::fodo_cell);
  lattice->parse("qd, k1 = -12;");
  const double x = lattice->measure("tune_x");
  const double y = lattice->measure("tune_y");
  const double beta = lattice->measure("beta_x");
  lattice->parse("qd, tilt = 0.3; qf, tilt = 0.3;");
  EXPECT_NEAR(lattice->measure("tune_x"), x, 1e-9);
  EXPECT_NEAR(lattice->measure("tune_y"), y, 1e-9);
  EXPECT_NEAR(lattice->measure("beta_x"), beta * std::pow(std::cos(0.3), 2), 1e-8);
}

TEST_F(Optics, FindTheClosedOrbitOfAKick) {
  describe(test::fodo_cell);
  lattice->parse("k: hkicker, kick = 1e-3; ring: line = (cell, k);");
  const double half_phase = pi * lattice->measure("tune_x");
  EXPECT_NEAR(lattice->measure("orbit_x"),
              1e-3 * lattice->measure("beta_x") / (2 * std::tan(half_phase)), 1e-11);
}

class RealLattice : public BeamFixture {
 protected:
  void SetUp() override {
    if (!test::test_data("beam")) GTEST_SKIP() << "WEFT_TEST_DATA does not hold the folder beam";
  }

  void read(std::initializer_list<std::string_view> files, const char* line = "") {
    describe("");
    for (const auto name : files) lattice->read(*test::test_data("beam") / name);
    if (*line != '\0') lattice->set_key("line", line);
  }

  /// The figures are the fractional tunes, the betas and the chromaticities.
  void expect_ring(double length, const Phase& figures, double chromatic_tolerance = 0.005) {
    EXPECT_NEAR(lattice->keys().real("length"), length, 1e-6);
    for (int plane = 0; plane < 2; ++plane) {
      const auto measure = [&](std::string_view name) {
        return lattice->measure(format("{}_{}", name, "xy"[plane]));
      };
      EXPECT_NEAR(std::fmod(measure("tune"), 1), figures[plane], 1e-6);
      EXPECT_NEAR(measure("beta") / figures[2 + plane], 1, 2e-6);
      EXPECT_NEAR(measure("chromaticity"), figures[4 + plane], chromatic_tolerance);
    }
  }

  Matrix expect_sizes(double energy, const Twiss& start, const std::array<double, 3>& sizes) {
    beam.set_key("kinetic_energy", energy);
    const Matrix m = beam.matrix(*lattice);
    const Matrix end = m * start.covariance() * transposed(m);
    for (int k = 0; k < 3; ++k) EXPECT_NEAR(std::sqrt(end[2 * k][2 * k]) / sizes[k], 1, 1e-5);
    return m;
  }
};

TEST_F(RealLattice, FermilabsBooster) {
  read({"impactx/sbbooster-cooked-rfon.madx"});
  expect_ring(474.202752, {0.7099965, 0.8099976, 33.736454, 5.252518, -8.651, -8.089});
  EXPECT_NEAR(lattice->measure("dispersion_x") / lattice->reference({}).beta(), 3.785168, 1e-5);
}

TEST_F(RealLattice, TheSps) {
  read({"xtrack/sps.seq", "xtrack/lhc_q20.str"});
  expect_ring(6911.5038, {0.13, 0.18, 103.59999, 32.34154, 0, 0}, 0.03);
  EXPECT_NEAR(lattice->measure("tune_x"), 20.13, 1e-6);
  EXPECT_EQ(std::ranges::count(lattice->keys().word("warnings"), ',') + 1, 305);
}

TEST_F(RealLattice, ThePsBooster) {
  read({"xtrack/psb.seq", "xtrack/psb_fb_lhc.str"}, "psb1");
  expect_ring(157.08, {0.40, 0.45, 5.632690, 4.296431, -3.559, -7.502});
}

TEST_F(RealLattice, Elena) {
  read({"xtrack/highenergy.beam", "xtrack/elena.seq", "xtrack/highenergy.str"}, "elena");
  expect_ring(30.4053128, {0.3616898, 0.3899257, 4.628925, 4.571798, -2.748, -1.361});
  EXPECT_NEAR(lattice->reference({}).momentum(), 1e8, 1e-3);
}

TEST_F(RealLattice, Pimms) {
  read({"xtrack/PIMMS.seq", "xtrack/pimms_optics.str"});
  expect_ring(75.24, {0.6395175, 0.7201281, 9.086139, 2.784956, -0.601, -1.770});
}

TEST_F(RealLattice, TransferLines) {
  read({"impactx/fodo.madx"});
  expect_sizes(2e9, {{2e-9, 2e-9, 2e-6}, {2.8216194, 2.8216194, 0.5}, {-1.5905003, 1.5905003, 0}},
               {7.512149e-5, 7.512149e-5, 1e-3});
  const Twiss chirped{{1.0218935e-10, 1.0218935e-10, 4e-10}, {40, 13, 100}, {2.6, 2.6, 3600}};
  read({"impactx/chicane.madx"});
  EXPECT_NEAR(expect_sizes(5e9, chirped, {2.407850e-5, 8.392631e-5, 2.002511e-5})[4][5], 0.02499652,
              1e-8);
  read({"impactx/dogleg.madx"});
  EXPECT_NEAR(expect_sizes(5e9, chirped, {1.920513e-3, 2.167585e-5, 1.100189e-4})[0][5], -0.2666849,
              1e-7);
  read({"impactx/solenoid.madx"});
  expect_sizes(250e6, {{1e-6, 2e-6, 1e-6}, {2.4321375, 2.4321375, 1}, {}},
               {2.205510e-3, 1.559531e-3, 6.404930e-3});
  read({"impactx/kicker.madx"});
  EXPECT_TRUE(near(tracked(Phase{}), {0, 2e-3, 0, 3e-3, 0, 0}, 1e-18));
}

}  // namespace
}  // namespace weft::beam
