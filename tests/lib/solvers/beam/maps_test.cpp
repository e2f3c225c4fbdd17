// The elements' maps and the grid's kernels, on each instruction set.
#include "base/simd.h"
// Highway must come after our choice of its targets.
#include <hwy/targets.h>

#include <numbers>

#include "base/random.h"
#include "beam_fixture.h"
#include "reference/beams.h"
#include "solvers/beam/linear_algebra.h"
#include "solvers/beam/maps/thick_maps.h"
#include "solvers/beam/probe.h"
#include "solvers/beam/space_charge/space_charge.h"

namespace weft::beam {
namespace {

using std::numbers::pi;

constexpr Phase test_particle{1e-3, 0.2e-3, -2e-3, 0.3e-3, 5e-3, 1e-3};
constexpr Reference proton{proton_mass, 1, 250e6};

Phase thousandths(Phase phase) {
  for (double& value : phase) value *= 1e-3;
  return phase;
}

class Maps : public BeamFixture, public testing::WithParamInterface<std::int64_t> {
 protected:
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }

  Phase through(std::string_view element, const Phase& particle = test_particle) {
    describe_element(element);
    return tracked(particle);
  }
};

INSTANTIATE_TEST_SUITE_P(OnEachTarget, Maps,
                         testing::ValuesIn(hwy::SupportedAndGeneratedTargets()));

// The values are those of ImpactX's ChrQuad, ChrAcc, ShortRF and ExactSbend.
TEST_P(Maps, AgreeWithImpactX) {
  EXPECT_TRUE(near(through("quadrupole, l = 0.5, k1 = 2, tilt = pi / 6"),
                   thousandths({1.4032060, 1.4300410, -2.3377358, -1.7390262, 5.8253092, 1}),
                   1e-9));
  EXPECT_TRUE(near(through("solenoid, l = 1.5, ks = 0.8"),
                   thousandths({0.2220244, 0.3441807, -1.6395482, 0.6111903, 7.4773947, 1}), 1e-9));

  describe_element("sbend, l = 2, angle = 0.4");
  Stage body = Course::through(*lattice->line(), {})[0];
  body.steps = {body.steps.begin() + 1,
                body.steps.end() - 2};  // Without the edges and the aperture.
  Probe probe(*lattice->line(), proton, test_particle);
  probe.run(body);
  EXPECT_TRUE(near(probe.orbit(),
                   thousandths({1.9520941, 0.7406179, -1.4008097, 0.3, 7.4007710, 1}), 1e-9));

  EXPECT_TRUE(near(through("rfcavity, volt = 5, lag = 1 / 6, freq = 400"),
                   thousandths({1, 0.1980886, -2, 0.2971328, 5, 0.8429698}), 1e-9));
  EXPECT_NEAR(beam.keys().real("kinetic_energy"), 250e6 + 5e6 * std::sin(pi / 3), 1e-6);
}

TEST_P(Maps, AreSymplectic) {
  Matrix form{};
  for (int k = 0; k < 6; k += 2) form[k + 1][k] = -(form[k][k + 1] = 1);
  for (const char* element :
       {"drift, l = 2", "quadrupole, l = 1.5, k1 = 2, k1s = -1, tilt = 0.1",
        "solenoid, l = 3, ks = 1.5", "sextupole, l = 0.7, k2 = 20, k2s = 5",
        "octupole, l = 0.3, k3 = 900", "kicker, l = 1, hkick = 0.01, vkick = -0.02",
        "multipole, knl = {0.1, 0.5, 8, 90}, ksl = {0.05, 0.2, 3}, lrad = 0.5",
        "sbend, l=1, angle=.8, k0=.81, k1=.4, k2=3, e1=.3, e2=-.2, fint=.5, fintx=.3, hgap=.1",
        "rbend, l = 1, angle = 1e-9, e1 = 0.3, tilt = 1",
        "dipedge, h = 0.5, e1 = 0.3, fint = 0.5, hgap = 0.1",
        "rfcavity, l = 1, volt = 5, lag = 0.1, harmon = 2",
        "constf, l = 2, kx = 1, ky = 2, kt = 0.5"}) {
    describe_element(element);
    Probe probe(*lattice->line(), proton, {0.02, -0.03, 0.01, 0.04, 0.05, 0.03});
    probe.run(Course::through(*lattice->line(), {.reference_follows = false}));
    const Matrix kept = transposed(probe.matrix()) * form * probe.matrix();
    for (int k = 0; k < 6; ++k) EXPECT_TRUE(near(kept[k], form[k], 1e-9)) << element;
  }
}

TEST_P(Maps, AreExactAtAnyMomentum) {
  for (const double pt : {-0.2, 0.0, 3.0}) {
    const double p = std::sqrt(1 + 2 * pt / proton.beta() + pt * pt);
    const double k = std::sqrt(3 / p);
    const Phase end = through("quadrupole, l = 2, k1 = 3", {1e-3, 0, 1e-5, 0, 0, pt});
    EXPECT_NEAR(end[0], 1e-3 * std::cos(2 * k), 1e-17);
    EXPECT_NEAR(end[3], 1e-5 * p * k * std::sinh(2 * k), 1e-17);
  }
  describe(test::fodo_cell);
  lattice->parse("m: multipole, knl = {0, 0, 5}; ring: line = (cell, m);");
  beam.set_key("kinetic_energy", 1e7);
  set(21, test::chromatic_particle);
  const std::vector<Phase> ends = tracked(200);
  for (int i = 0; i < 21; ++i) {
    const auto [x, y] = test::plainly_tracked(test::chromatic_particle(i), 200, 5);
    EXPECT_LT(std::hypot(ends[i][0] - x, ends[i][2] - y), 1e-14);
  }
}

TEST_P(Maps, HaveMadxsSigns) {
  const Phase start{1e-3, 0, 2e-3, 0, 0, 0};
  EXPECT_TRUE(near(through("multipole, ksl = {0, 2}, knl = {0, 0, 0, 6000}", start),
                   {1e-3, 4e-3 + 11e-6, 2e-3, 2e-3 - 2e-6, 0, 0}, 1e-17));
  EXPECT_TRUE(
      near(through("quadrupole, l = 1e-9, k1s = 2e9", start), {1e-3, 4e-3, 2e-3, 2e-3}, 1e-11));
  EXPECT_TRUE(
      near(through("sextupole, l = 1e-9, k2 = 2e9", start), {1e-3, 3e-6, 2e-3, 4e-6}, 1e-14));
  EXPECT_NEAR(through("vkicker, l = 2, kick = 1e-3", {})[2], 1e-3, 1e-18);
  EXPECT_NEAR(through("sbend, l = 1, k0 = 1e-3", {})[0], -0.5e-3, 1e-18);
  EXPECT_NEAR(through("multipole, knl = {0.1}", {0, 0, 0, 0, 0, 1e-3})[1], 1e-4 / proton.beta(),
              1e-18);
  // A bend that is tilted by a right angle disperses in y, as a thin skew one does against it.
  EXPECT_TRUE(near(through("multipole, knl = {0.1}, lrad = 1, tilt = pi / 2"),
                   through("multipole, ksl = {-0.1}, lrad = 1"), 1e-17));
}

// Between parallel faces, a uniform field changes the momentum along them by the same amount for
// every particle, and the reference frame turns with it.
TEST_P(Maps, OfAnRbendMatchAUniformFieldToSecondOrder) {
  const double angle = 0.5;
  const Phase end = through("rbend, l = 1, angle = 0.5", {3e-3, 2e-3, 0, 0, 0, 0});
  const double entry = std::asin(2e-3) + angle / 2;
  EXPECT_NEAR(std::asin(end[1]), std::asin(std::sin(entry) - 2 * std::sin(angle / 2)) + angle / 2,
              2e-8);
}

TEST_P(Maps, LoseParticlesAtEachShapeOfAperture) {
  const std::vector<Phase> grid{
      {0.009, 0, 0.009}, {0.015, 0, 0}, {0, 0, -0.015}, {-0.019, 0, 0.009}};
  using Losses = std::vector<std::int64_t>;
  for (const auto& [shape, lost] : std::vector<std::pair<std::string, Losses>>{
           {"aperture = 0.014", {0, 1, 1, 1}},
           {"apertype = ellipse, aperture = {0.02, 0.012}", {0, 0, 1, 1}},
           {"apertype = rectangle, aperture = {0.02, 0.01}", {0, 0, 1, 0}},
           {"apertype = rectangle, aperture = {0.02, 0.01}, tilt = pi / 2", {0, 1, 0, 1}},
           {"apertype = rectellipse, aperture = {0.02, 0.01, 0.017, 0.03}", {0, 0, 1, 1}}}) {
    describe_element("marker, " + shape);
    set(grid);
    const std::vector<Phase> ends = tracked();
    EXPECT_EQ(all_of(beam.particles().lost_in), lost) << shape;
    for (int i = 0; i < 4; ++i) EXPECT_TRUE(near(ends[i], grid[i], 1e-17));
  }
}

// The closed forms of the averages over a cell and its neighbour were evaluated to 40 digits.
TEST_P(Maps, TheGreenFunctionIsAveragedOverACell) {
  for (const int dimension : {2, 3}) {
    SpaceCharge solver(test::world());
    solver.set_key("dimension", dimension);
    for (const char* key : {"cells_x", "cells_y", "cells_z"}) solver.set_key(key, 11);
    const std::vector<Vec3> points{{0, 0, 0}, {1, 0, 0}, {8, 8, 8}};
    const std::vector<double> charges{2 * (dimension - 1) * pi * vacuum_permittivity, 0, 0};
    std::vector<double> phi(3);
    std::vector<Vec3> field(3);
    solver.field(as_input(points), charges, phi, as_output(field));
    EXPECT_NEAR(phi[0], dimension == 3 ? 2.3800774 : 1.0611754, 1e-4);
    EXPECT_NEAR(phi[1], dimension == 3 ? 0.9875924 : -0.0040060, 1e-4);
    EXPECT_NEAR(norm(field[0]), 0, 1e-13);
    EXPECT_NEAR(field[2].y * (dimension == 3 ? 64 * std::sqrt(27) : 16), 1, 0.005);
  }
}

TEST_P(Maps, DepositAndGatherAreExactForLinearFunctions) {
  for (const int depth : {1, 4}) {
    const int dimension = depth == 1 ? 2 : 3;
    const GridFrame frame{{5, 6, depth}, {0, 0, 0}, {4, 5, 3}};
    Block block{};
    Vec3 sum{};
    for (; block.count < 37; ++block.count) {
      const int i = block.count;
      const Vec3 at{random_uniform(1, i), random_uniform(2, i),
                    depth > 1 ? random_uniform(3, i) : 0};
      block.set(i, {at.x, 0, at.y, 0, at.z, 0});
      sum += at;
    }
    block.pad();
    std::vector<double> density(30 * static_cast<std::size_t>(depth));
    std::vector<double> field(dimension * density.size() + 1);
    std::vector<double> parts(2 * density.size());
    deposit(frame, block, nullptr, parts.data());
    for (int n = 0; n < std::ssize(density); ++n) {
      const std::div_t rows = std::div(n / 5, 6);
      const Vec3 node{n % 5 / 4.0, rows.rem / 5.0, rows.quot / 3.0};
      density[n] = parts[2 * n] + (rows.rem > 0 ? parts[2 * (n - 5) + 1] : 0);
      sum += -density[n] * node;
      for (int k = 0; k < dimension; ++k) field[dimension * n + k] = node[k] + dot(node, {1, 2, 3});
    }
    EXPECT_LT(norm(sum), 1e-13);
    add_field(frame, field.data(), {1, 1, 1}, block);
    for (int i = 0; i < block.count; ++i) {
      const auto [x, px, y, py, t, pt] = block.get(i);
      const double common = x + 2 * y + 3 * t;
      EXPECT_TRUE(
          near(block.get(i), {x, x + common, y, y + common, t, depth > 1 ? t + common : 0}, 1e-14));
    }
  }
}

}  // namespace
}  // namespace weft::beam
