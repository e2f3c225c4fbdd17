// The tangle against closed forms and independent sums. Run with --gtest_output=xml to see the
// errors that are reached.
#include "base/simd.h"

// This must follow base/simd.h.
#include <hwy/targets.h>

#include "tangle_fixture.h"

namespace weft::test {
namespace {

testing::AssertionResult is_near(const std::string& name, double value, double expected,
                                 double tolerance) {
  const double error = std::abs(value / expected - 1);
  const std::string text = format("{:.10g} for {:.10g}, off by {:.1e}", value, expected, error);
  testing::Test::RecordProperty(name, text);
  if (error <= tolerance) return testing::AssertionSuccess();
  return testing::AssertionFailure() << name << " is " << text;
}

double largest_error(std::span<const Vec3> vectors, const Vec3& expected) {
  return largest_difference(vectors, std::vector(vectors.size(), expected));
}

double ring_energy(double radius) {
  return radius * (std::log(8 * radius / core_radius) - 1.5) / 2;
}

Vec3 trefoil(double t) {
  return {std::sin(t) + 2 * std::sin(2 * t), std::cos(t) - 2 * std::cos(2 * t), -std::sin(3 * t)};
}

Curve line_along_z(double x, double y) {
  return [=](double t) { return Vec3{x, y, t / (2 * pi)}; };
}

/// Kelvin's wave of k = 4 pi on a line through the unit cube.
constexpr double wave_amplitude = 5e-5;
constexpr double wave_frequency = 143.7619;

Vec3 helix(double t) {
  return {0.5 + wave_amplitude * std::cos(2 * t), 0.5 + wave_amplitude * std::sin(2 * t),
          t / (2 * pi)};
}

/// The trefoil's velocity by the midpoint rule, with the singular part of the integrand taken out
/// and integrated in closed form. It shares nothing with the library's scheme.
Vec3 trefoil_velocity(double t) {
  const auto first = [](double u) {
    return Vec3{std::cos(u) + 4 * std::cos(2 * u), -std::sin(u) + 4 * std::sin(2 * u),
                -3 * std::cos(3 * u)};
  };
  const Vec3 second{-std::sin(t) - 8 * std::sin(2 * t), -std::cos(t) + 8 * std::cos(2 * t),
                    9 * std::sin(3 * t)};
  const double speed = norm(first(t));
  const Vec3 binormal = std::pow(speed, -3) * cross(first(t), second);
  const auto regular_part = [&](int count) {
    Vec3 sum{0, 0, 0};
    for (int j = 0; j < count; ++j) {
      const double u = 2 * pi * (j + 0.5) / count;
      const Vec3 r = trefoil(t) - trefoil(t + u);
      sum += 1 / (norm(r) * dot(r, r)) * cross(first(t + u), r) - 0.25 / std::sin(u / 2) * binormal;
    }
    return 2 * pi / count * sum;
  };
  const Vec3 extrapolated = 4.0 / 3 * regular_part(800) - 1.0 / 3 * regular_part(400);
  return 1 / (4 * pi) * (extrapolated + (std::log(8 * speed / core_radius) - 0.5) * binormal);
}

TEST(Ring, HasKelvinsSpeedEnergyAndImpulse) {
  TestTangle tangle;
  tangle.add(ring(1, {3, -2, 1}), 32);
  const std::vector<Vec3> velocities = tangle->velocities();
  EXPECT_TRUE(is_near("speed", velocities[0].z, 1.22509136, 3e-6));
  EXPECT_LT(largest_error(velocities, {0, 0, 1.22509136}), 3e-6 * 1.225);
  EXPECT_TRUE(is_near("energy", tangle["energy"], ring_energy(1), 3e-6));
  EXPECT_TRUE(is_near("impulse", tangle["impulse_z"], pi, 3e-6));
  EXPECT_TRUE(is_near("length", tangle["length"], 2 * pi, 3e-6));
  EXPECT_NEAR(tangle["impulse_x"], 0, 1e-12);
}

TEST(Ring, KeepsItsAccuracyOnUnevenPointsWithEitherRule) {
  for (const auto& [tolerance, error] : {std::pair{1e-6, 1e-7}, {1e-5, 6e-6}}) {
    TestTangle tangle;
    tangle.set("tolerance", tolerance).add(ring(1), 64, {}, 0.25);
    EXPECT_LT(largest_error(tangle->velocities(), {0, 0, ring_speed(1)}), error * ring_speed(1));
    EXPECT_NEAR(tangle["energy"] / ring_energy(1), 1, error);
  }
}

TEST(Ring, GrowsAndDriftsInAxialFlows) {
  TestTangle tangle;
  tangle.set("alpha", 0.2).set("alpha_prime", 0.05).add(ring(1), 32);
  tangle.set("normal_velocity_z", 4.0).set("superfluid_velocity_z", -0.5);
  const double slip = 4 + 0.5 - ring_speed(1);
  const Vec3 velocity = tangle->velocities()[0];
  EXPECT_TRUE(is_near("growth", velocity.x, 0.2 * slip, 3e-6));
  EXPECT_TRUE(is_near("drift", velocity.z, -0.5 + ring_speed(1) + 0.05 * slip, 3e-6));
}

TEST(Ring, ShrinksByFriction) {
  for (const int substeps : {0, 1}) {
    TestTangle tangle;
    tangle.keep_points().set("alpha", 0.2).set("substeps", substeps).add(ring(1), 32);
    tangle->step(1.5);
    EXPECT_TRUE(
        is_near(format("radius_{}", substeps), tangle["length"] / (2 * pi), 0.526472, 1e-5));
    EXPECT_EQ(tangle->keys().real("time"), 1.5);
  }
}

TEST(Ring, FollowsANormalFluidThatVariesInSpaceAndTime) {
  // With alpha' = 1 a ring rides on the normal fluid's axial flow: z' = 3 t^2 R^2.
  for (const int substeps : {0, 2}) {
    TestTangle tangle;
    tangle.keep_points().set("alpha_prime", 1.0).set("substeps", substeps).add(ring(0.5), 16);
    tangle.set("time", 1.0);
    tangle->set_normal_fluid([](double t, std::span<const Vec3> points, std::span<Vec3> flow) {
      for (std::size_t i = 0; i < points.size(); ++i) {
        flow[i].z = 3 * t * t * (points[i].x * points[i].x + points[i].y * points[i].y);
      }
    });
    tangle->step(1);
    EXPECT_NEAR(tangle->filaments().points[3].z, 0.25 * (8 - 1), 1e-9);
  }
}

TEST(Ring, HasTheStableStepOfItsWavesOrOfTheCounterflow) {
  TestTangle tangle;
  tangle.set("alpha", 0.3).set("alpha_prime", 0.6).set("resolution", 0.1).add(ring(1), 64);
  const double length = 2 * pi / 64;
  const double waves = 3.1 * length * length / (std::log(length / core_radius) * 0.5);
  EXPECT_NEAR(tangle["stable_dt"] / waves, 1, 1e-6);
  tangle.set("normal_velocity_x", 300.0).set("superfluid_velocity_y", 400.0);
  EXPECT_DOUBLE_EQ(tangle["stable_dt"], 0.1 / (2 * 500));
}

TEST(Ring, TakesShorterStepsRatherThanTear) {
  TestTangle tangle;
  tangle.set("alpha_prime", 1.0).add(ring(1), 32);
  const std::vector<Vec3> before = tangle->filaments().points;
  double calm_until = 0;
  int gusts = 1000;
  tangle->set_normal_fluid([&](double t, std::span<const Vec3> points, std::span<Vec3> flow) {
    if (t <= calm_until || gusts-- <= 0) return;
    for (std::size_t i = 0; i < points.size(); ++i) flow[i].z = points[i].y > 0.5 ? 1e12 : 0;
  });
  EXPECT_TRUE(fails_with(world()->communicator(), Status::diverged, "a line tears",
                         [&] { tangle->step(1e-3); }));
  EXPECT_TRUE(tangle->filaments().points == before);
  calm_until = 4e-4;
  gusts = 1;
  tangle->step(1e-3);
  EXPECT_EQ(tangle.count("steps"), 2);
  EXPECT_LT(largest_difference(tangle->filaments().points, before), 1e-12);
}

TEST(Ring, MovesByTheLocalTermAloneIfAsked) {
  TestTangle tangle;
  tangle.set("method", "local").add(ring(1), 64).add(ring(1, {0, 0, 0.3}), 64);
  const double expected = (std::log(2 * 3 * (2 * pi / 64) / core_radius) - 0.5) / (4 * pi);
  EXPECT_LT(largest_error(tangle->velocities(), {0, 0, expected}), 1e-6);
}

void expect_field_of_current_loop() {
  TestTangle tangle;
  tangle.add(ring(1), 96, {}, 0.25);
  for (const double gap : {0.5, 0.1, 0.03, 1e-3}) {
    const double r = 1 + 0.6 * gap;
    const double z = 0.8 * gap;
    const double far = std::hypot(1 + r, z);
    const double first = std::comp_ellint_1(2 * std::sqrt(r) / far);
    const double second = std::comp_ellint_2(2 * std::sqrt(r) / far) / (gap * gap);
    const double radial = z / (2 * pi * r * far) * ((1 + r * r + z * z) * second - first);
    const double axial = ((1 - r * r - z * z) * second + first) / (2 * pi * far);
    const double c = std::cos(1.0);
    const double s = std::sin(1.0);
    const Vec3 expected{radial * c, radial * s, axial};
    EXPECT_LT(norm(tangle.induced({r * c, r * s, z}) - expected), 1e-5 * norm(expected)) << gap;
  }
  EXPECT_TRUE(is_finite(tangle.induced(tangle->filaments().points[5])));
}

TEST(Ring, InducesTheFieldOfACurrentLoopEvenCloseByOnEachInstructionSet) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    expect_field_of_current_loop();
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Trefoil, HasItsVelocityEnergyLengthAndHelicity) {
  TestTangle tangle;
  tangle.add(trefoil, 256);
  const Vec3 expected{-0.01070599, 0, 0.51038741};
  const Vec3 velocity = tangle->velocities()[0];
  EXPECT_LT(norm(trefoil_velocity(0) - expected), 1e-8);
  EXPECT_LT(norm(velocity - expected), 1e-5 * norm(expected));
  EXPECT_TRUE(is_near("velocity_z", velocity.z, expected.z, 1e-5));
  EXPECT_TRUE(is_near("energy", tangle["energy"], 34.88731, 1e-5));
  EXPECT_TRUE(is_near("length", tangle["length"], 28.82629, 1e-5));
  EXPECT_TRUE(is_near("helicity", tangle["helicity"], -3.35413, 3e-4));
}

TEST(Trefoil, ConvergesAtFifthOrderOnUnevenPoints) {
  std::vector<double> errors;
  for (const int points : {64, 128, 256, 512}) {
    TestTangle tangle;
    tangle.set("method", "direct").add(trefoil, points, {}, 0.25);
    const std::vector<Vec3> velocities = tangle->velocities();
    double error = 0;
    double size = 0;
    for (int j = 0; j < points; ++j) {
      const Vec3 expected = trefoil_velocity(angle_of(j, points, 0.25));
      error += squared_norm(velocities[j] - expected);
      size += squared_norm(expected);
    }
    errors.push_back(std::sqrt(error / size));
    RecordProperty(format("error_{}", points), format("{:.2e}", errors.back()));
  }
  // 64 points are too few for the order to show in full.
  EXPECT_LT(errors[0], 2e-3);
  EXPECT_GT(std::log2(errors[1] / errors[3]) / 2, 4.7);
  EXPECT_LT(errors[3], 1e-7);
}

TEST(Trefoil, KeepsItsInvariantsAndMultirateStepsAreSecondOrder) {
  const auto moved = [](TestTangle& tangle, int substeps) {
    tangle.keep_points().set("substeps", substeps).add(trefoil, 96);
    const double energy = tangle["energy"];
    const double impulse = tangle["impulse_z"];
    tangle->step(1.0);
    EXPECT_NEAR(tangle["energy"] / energy, 1, 1e-4);
    EXPECT_NEAR(tangle["impulse_z"] / impulse, 1, 1e-4);
    return tangle->filaments().points;
  };
  std::array<TestTangle, 3> tangles;
  const std::vector<Vec3> plain = moved(tangles[0], 0);
  const double fine = largest_difference(moved(tangles[1], 2), plain);
  const double coarse = largest_difference(moved(tangles[2], 4), plain);
  RecordProperty("errors", format("{:.2e} {:.2e}", fine, coarse));
  EXPECT_LT(fine, 1e-3);
  EXPECT_NEAR(coarse / fine, 4, 1.2);
  EXPECT_LT(6 * tangles[2].count("steps"), tangles[0].count("steps"));
}

TEST(LinkedRings, HaveTwiceTheirLinkingNumberAsHelicity) {
  for (const double sense : {1, -1}) {
    TestTangle tangle;
    tangle.add(ring(1), 64);
    // It passes upwards through the first ring if its sense is positive.
    tangle.add([&](double t) { return Vec3{1 - std::cos(t), 0, sense * std::sin(t)}; }, 64, {},
               0.2);
    EXPECT_TRUE(is_near("helicity", tangle["helicity"], 2 * sense, 1e-6));
  }
}

TEST(KelvinWave, TurnsAgainstTheFlowAtItsFrequency) {
  TestTangle tangle;
  tangle.in_unit_cube().set("tolerance", 1e-9).add(helix, 64, {0, 0, 1});
  EXPECT_TRUE(
      is_near("frequency", -tangle->velocities()[0].y / wave_amplitude, wave_frequency, 1e-5));
}

TEST(KelvinWave, IsStableAtTheStableStepOnUnevenPoints) {
  // The noise holds the shortest waves, which are the first to grow.
  TestTangle tangle;
  tangle.in_unit_cube().keep_points().set("method", "local");
  int point = 0;
  const auto noisy = [&](double t) {
    return Vec3{0.5 + 1e-8 * random_uniform(1, point++), 0.5, t / (2 * pi)};
  };
  tangle.add(noisy, 32, {0, 0, 1}, 0.05);
  tangle->step(200 * tangle["stable_dt"]);
  for (const Vec3& p : tangle->filaments().points) EXPECT_LT(std::abs(p.x - 0.5), 2e-8);
}

TEST(StraightLine, RestsInACubeWithTheLatticeSumsFlowAndEnergy) {
  // Six points make each stencil span the whole period.
  for (const int points : {6, 32}) {
    TestTangle tangle;
    tangle.in_unit_cube().add(line_along_z(0.9, 0.02), points, {0, 0, 1});
    EXPECT_LT(largest_error(tangle->velocities(), {0, 0, 0}), 3e-6);
    EXPECT_TRUE(is_near("flow", tangle.induced({1.15, 0.02, 0.3}).y, 0.50374186, 3e-6));
    const double energy = (std::log(1 / core_radius) + 0.5 - 1.3105329) / (4 * pi);
    EXPECT_TRUE(is_near("energy", tangle["energy"], energy, 3e-6));
    EXPECT_NEAR(tangle["line_density"], 1, 1e-12);
  }
}

TEST(StraightLine, HasTheSpectrumOfItsModes) {
  TestTangle tangle;
  tangle.in_unit_cube().add(line_along_z(0.3, 0.6), 6, {0, 0, 1});
  std::vector<double> expected(12);
  for (int i = -12; i <= 12; ++i) {
    for (int j = -12; j <= 12; ++j) {
      const auto shell = std::lround(std::hypot(i, j));
      if (shell > 0 && shell < 12) expected[shell] += 0.5 / (4 * pi * pi * (i * i + j * j));
    }
  }
  const Spectrum spectrum = tangle->spectrum(12);
  for (int j = 0; j < 12; ++j) EXPECT_NEAR(spectrum.energies[j], expected[j], 1e-5 * expected[j]);
}

TEST(Ring, IsSlowerInAPeriodicCube) {
  TestTangle tangle;
  tangle.in_unit_cube().add(ring(0.25, {0.1, 0.95, 7.5}), 64);
  double mean = 0;
  for (const Vec3& velocity : tangle->velocities()) mean += velocity.z / 64;
  EXPECT_TRUE(is_near("speed", mean, 4.300331, 3e-6));
  EXPECT_TRUE(is_near("energy", tangle["energy"], 1.611435, 3e-6));
  EXPECT_NEAR(tangle["impulse_z"], pi / 16, 1e-7);
}

TEST(HalfRing, SlidesAlongAWallLikeAWholeRing) {
  TestTangle tangle;
  tangle.bound('z', "wall", 0).set("origin_z", -2.0).add_half_ring(1, 17, {0, 5, -2});
  const std::vector<Vec3> velocities = tangle->velocities();
  EXPECT_TRUE(is_near("speed", velocities[0].x, ring_speed(1), 3e-6));
  EXPECT_LT(largest_error(velocities, {ring_speed(1), 0, 0}), 3e-6 * ring_speed(1));
  EXPECT_TRUE(is_near("energy", tangle["energy"], ring_energy(1) / 2, 3e-6));
  EXPECT_NEAR(tangle["impulse_x"], pi / 2, 1e-5);
  EXPECT_NEAR(tangle.induced({0.01, 6.02, -2}).z, 0, 1e-12);

  std::vector<Vec3> expected = tangle->filaments().points;
  for (Vec3& point : expected) point.x += 0.2 * ring_speed(1);
  tangle->step(0.2);
  EXPECT_LT(largest_difference(tangle->filaments().points, expected), 1e-6);
  EXPECT_EQ(tangle->filaments().points.back().z, -2);
}

TEST(StraightLine, MovesAlongAChannel) {
  TestTangle tangle;
  tangle.bound('x', "wall", 1).bound('y', "periodic", 2).bound('z', "periodic", 1);
  tangle.add(line_along_z(0.2, 0.7), 8, {0, 0, 1});
  const std::vector<Vec3> velocities = tangle->velocities();
  EXPECT_TRUE(is_near("speed", -velocities[0].y, 0.345877, 1e-5));
  EXPECT_LT(largest_error(velocities, {0, -0.345877, 0}), 1e-5 * 0.345877);
}

TEST(StraightLine, BetweenTwoWallsIsPartOfAnEndlessOne) {
  TestTangle tangle;
  tangle.in_unit_cube().bound('z', "wall", 0.3);
  tangle.add({{0.5, 0.5, 0}, {0.5, 0.5, 0.11}, {0.5, 0.5, 0.2}, {0.5, 0.5, 0.3}});
  const double energy = 0.3 * (std::log(1 / core_radius) + 0.5 - 1.3105329) / (4 * pi);
  EXPECT_NEAR(tangle["energy"] / energy, 1, 3e-6);
  EXPECT_NEAR(tangle.induced({0.75, 0.5, 0.29}).y, 0.50374186, 2e-6);
}

}  // namespace
}  // namespace weft::test
