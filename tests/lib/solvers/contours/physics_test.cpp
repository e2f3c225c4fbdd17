// The sums against plain loops, and the motion against theory.
#include "base/simd.h"

// This must follow base/simd.h.
#include <hwy/targets.h>

#include "contours_fixture.h"
#include "solvers/contours/close_pairs.h"
#include "solvers/contours/surgery.h"

namespace weft::test {
namespace {

using plane::Polygons;
using plane::shape_of;
using plane::signed_area;

Patches square(double half_side, double jump = 1) {
  const double h = half_side;
  return {{4}, {jump}, {{-h, -h}, {h, -h}, {h, h}, {-h, h}}};
}

/// Elements from 1e-11 to 6 long.
Patches uneven() {
  return square(3, 0.1).add(
      900, 1, [](double t) { return std::polar(1.0, 6 * std::pow(1e-10, 1 - t / (2 * pi))); });
}

Patches specks(std::uint64_t seed) {
  Patches patches;
  std::uint64_t counter = 0;
  for (const Complex centre : scattered(seed, 50, 2)) {
    const double radius = std::pow(10, -1 - 2 * random_uniform(seed + 1, ++counter));
    patches.add_circle(20, random_uniform(seed + 2, counter) - 0.4, radius, centre);
  }
  return patches;
}

std::vector<std::pair<std::string, Patches>> hard_shapes() {
  return {{"ellipse", ellipse(1000, 2, 1)},
          {"thin ring", Patches().add_circle(700, 1, 1.001).add_circle(600, -1, 1)},
          {"uneven", uneven()},
          {"shielded", Patches().add_circle(500, 4, 1, 0.2).add_circle(500, -1, 2)},
          {"specks", specks(3)},
          {"other specks", specks(30)}};
}

TEST(Velocity, MatchesThePlainLoopOnEachInstructionSet) {
  const Patches patches = uneven().add_circle(7, -2, 0.5, 1);
  std::vector<Complex> targets = scattered(1, 61, 4);
  for (std::size_t i = 0; i < patches.nodes.size(); i += 13) targets.push_back(patches.nodes[i]);
  targets.insert(targets.end(), {{0, 3}, {3, 1e-9}, {5, 3}, {3 + 1e-13, 3}});
  std::vector<Complex> exact(targets.size());
  std::ranges::transform(targets, exact.begin(),
                         [&](Complex z) { return plain_velocity(patches, z); });
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    EXPECT_LT(relative_error(contours_of(patches, {{"method", "direct"}})->induced(targets), exact),
              1e-14);
    for (const double tolerance : {1e-6, 1e-9, 1e-13}) {
      const auto hem = contours_of(patches, {{"method", "hem"}, {"tolerance", tolerance}});
      EXPECT_LT(relative_error(hem->induced(targets), exact), tolerance);
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Hem, MeetsEachToleranceOnHardShapesAndTargets) {
  for (const auto& [name, patches] : hard_shapes()) {
    const auto contours = contours_of(patches);
    std::vector<Complex> midpoints;
    for (std::size_t i = 1; i < patches.nodes.size(); i += 3) {
      midpoints.push_back(0.5 * (patches.nodes[i - 1] + patches.nodes[i]));
    }
    std::vector<Complex> clump = scattered(4, 100, 0.1);
    for (Complex& target : clump) target += 3.5;
    for (const auto& targets : {patches.nodes, midpoints, scattered(1, 700, 2.5),
                                scattered(2, 9, 3), clump, scattered(3, 200, 1000)}) {
      contours->set_key("method", "direct");
      const std::vector<Complex> exact = contours->induced(targets);
      contours->set_key("method", "hem");
      for (int digits = 3; digits <= 10; ++digits) {
        const double tolerance = std::pow(10, -digits);
        contours->set_key("tolerance", tolerance);
        EXPECT_LT(relative_error(contours->induced(targets), exact), tolerance)
            << name << " at " << targets.size() << " targets";
      }
    }
  }
}

TEST(Hem, LeavesToDoublesTheTargetsThatOverflowFloats) {
  const Patches patches = ellipse(300, 2, 1).add_circle(40, 1, 1e-25);
  const std::vector<Complex> targets = scattered(1, 300, 0.5);
  const auto contours = contours_of(patches, {{"method", "hem"}});
  const auto without_speck = contours_of(ellipse(300, 2, 1), {{"method", "direct"}});
  EXPECT_LT(relative_error(contours->induced(targets), without_speck->induced(targets)), 1e-6);
}

TEST(Hem, SeesAPointVortexFromAfar) {
  const auto contours = contours_of(ellipse(300, 2, 1), {{"method", "hem"}});
  const double speed = contours->measure("circulation") / (2 * pi * 1e15);
  EXPECT_LT(std::abs(contours->induced({1e15})[0] - Complex(0, speed)), 1e-12 * speed);
}

TEST(Hem, TakesRepeatedNodesAndTargetsInAnyUnits) {
  for (const double size : {1e-20, 1.0, 1e20}) {
    Patches patches = ellipse(200, 2 * size, size);
    patches.nodes.insert(patches.nodes.begin() + 50, 100, Complex(patches.nodes[50]));
    patches.sizes[0] += 100;
    const std::vector<Complex> targets(40, patches.nodes[50]);
    const std::vector<Complex> exact(40, size * plain_velocity(ellipse(200, 2, 1), {0, 1}));
    const auto contours = contours_of(patches, {{"method", "hem"}});
    EXPECT_LT(relative_error(contours->induced(targets), exact), 1e-6);
    const double area = contours->measure("area");
    run(*contours, 8, 0.1);
    const std::vector<Complex>& nodes = contours->polygons().nodes;
    EXPECT_EQ(std::ranges::adjacent_find(nodes), nodes.end());
    EXPECT_NEAR(contours->measure("area") / area, 1, 1e-4);
  }
}

TEST(WoundCircles, HaveTheirKnownCirculationAndVelocity) {
  const auto contours = contours_of(wound_circles(4096), {{"method", "hem"}, {"tolerance", 1e-10}});
  EXPECT_NEAR(contours->measure("circulation"), 1.096793095, 1e-9);
  EXPECT_LT(std::abs(contours->induced({0.5})[0] - Complex(-0.008173586762, 0.151247966106)),
            2e-11);
}

TEST(Rankine, HasItsSpeedsAndEnergy) {
  const auto contours = contours_of(Patches().add_circle(1000, 1, 3));
  const std::vector<Complex> found = contours->induced({1, 6, 3});
  EXPECT_LT(std::abs(found[0] - Complex(0, 0.5)), 1e-12);
  EXPECT_LT(std::abs(found[1] - Complex(0, 0.75)), 1e-5);
  EXPECT_NEAR(1 - found[2].imag() / 1.5, 3.3e-6, 0.1e-6);
  const double area = contours->measure("area");  // That of the disc which it most resembles.
  EXPECT_NEAR(contours->measure("energy") / (area * area / (4 * pi)),
              0.25 - std::log(area / pi) / 2, 1e-8);
}

TEST(Rankine, KeepsItsAreaThroughLongSteps) {
  const auto contours = contours_of(Patches().add_circle(64, 1, 1),
                                    {{"tolerance", 1e-14}, {"redistribute", 0}, {"surgery", 0}});
  const double area = contours->measure("area");
  run(*contours, 100, 1);
  EXPECT_NEAR(contours->measure("area") / area, 1, 1e-12);
}

TEST(Energy, OfASquareIsMaxwells) {
  // The mean of ln r over a unit square is ln(2)/3 + pi/3 - 25/12.
  const double mean = std::log(2) / 3 + pi / 3 - 25.0 / 12;
  EXPECT_NEAR(contours_of(square(0.5))->measure("energy"), -mean / (4 * pi), 1e-9);
}

TEST(Energy, OfDistantDiscsIsThatOfPoints) {
  const Patches discs = Patches().add_circle(2000, 1, 1).add_circle(2000, -2, 1, {30, 40});
  const auto contours = contours_of(discs);
  const double area = contours->measure("area") / 2;
  const double own = 0.25 - std::log(area / pi) / 2;
  EXPECT_NEAR(contours->measure("energy") / (area * area / (4 * pi)), 5 * own + 4 * std::log(50),
              1e-6);
}

TEST(Kirchhoff, TurnsAtItsRateAndKeepsItsInvariants) {
  const auto contours = contours_of(ellipse(256, 2, 1));
  run(*contours, 100, 0.05);
  EXPECT_NEAR(shape_of(contours->polygons()[0]).angle / 5 / (2.0 / 9), 1, 1e-4);
  EXPECT_NEAR(shape_of(contours->polygons()[0]).aspect, 2, 1e-3);
  EXPECT_NEAR(contours->measure("angular_impulse") / (2 * pi * 5 / 4), 1, 1e-3);
  EXPECT_NEAR(contours->measure("energy") / (pi * (0.25 - std::log(1.5))), 1, 1e-3);
}

TEST(Midpoint, RetracesItsStepBackwards) {
  const Patches patches = ellipse(200, 2, 1).add_circle(150, -1, 0.5, 3);
  const auto contours =
      contours_of(patches, {{"tolerance", 1e-12}, {"redistribute", 0}, {"surgery", 0}});
  contours->step(0.5);
  EXPECT_GT(relative_error(contours->polygons().nodes, patches.nodes), 0.05);
  contours->step(-0.5);
  EXPECT_LT(relative_error(contours->polygons().nodes, patches.nodes), 1e-11);
}

TEST(Midpoint, ConvergesQuicklyAtTheStableStep) {
  for (const auto& [name, patches] : hard_shapes()) {
    const auto contours = contours_of(patches, {{"redistribute", 0}, {"surgery", 0}});
    contours->step(contours->measure("stable_dt"));
    EXPECT_LE(contours->keys().integer("iterations"), 10) << name;
  }
}

/// The greatest size of the integral of z^3 over a perturbed ellipse, by the times 60 and 80.
std::pair<double, double> third_moments(double aspect, double amplitude) {
  const Patches patch = Patches().add(256, 1, [&](double t) {
    return (1 + amplitude * cos(3 * t)) * Complex(aspect * cos(t), sin(t));
  });
  const auto contours = contours_of(
      patch, {{"tolerance", 1e-8}, {"method", "hem"}, {"redistribute", 0}, {"surgery", 0}});
  const auto greatest = [&](int steps) {
    double most = 0;
    for (int step = 0; step < steps; ++step) {
      contours->step(0.125);
      const auto z = contours->polygons()[0];
      Complex sum = 0;
      for (std::size_t i = 0; i < z.size(); ++i) {
        const Complex a = z[i];
        const Complex b = z[(i + 1) % z.size()];
        sum += plane::cross(a, b) / 20 * (a + b) * (a * a + b * b);
      }
      most = std::max(most, std::abs(sum));
    }
    return most;
  };
  const double early = greatest(480);
  return {early, greatest(160)};
}

TEST(Love, ModeThreeGrowsBeyondTheAspectThree) {
  const auto expect_rate = [](double aspect, double amplitude, double tolerance) {
    const double square = std::pow((aspect - 1) / (aspect + 1), 6) -
                          std::pow(6 * aspect / std::pow(aspect + 1, 2) - 1, 2);
    const auto [early, late] = third_moments(aspect, amplitude);
    EXPECT_NEAR(std::log(late / early) / 20 / (std::sqrt(square) / 2), 1, tolerance) << aspect;
  };
  expect_rate(4, 1e-7, 1e-3);
  expect_rate(3.1, 1e-5, 2e-2);
  const auto [early, late] = third_moments(2.9, 1e-5);
  EXPECT_LT(late, 1.01 * early);
}

double largest_share(Contours& contours) {
  double largest = 0;
  for (std::size_t p = 0; p < contours.polygons().size(); ++p) {
    largest = std::max(largest, shape_of(contours.polygons()[p]).area);
  }
  return largest / (2 * pi);
}

TEST(TwoDiscs, MergeOnlyIfTheyAreClose) {
  for (const double distance : {3.3, 3.5}) {
    const auto contours = contours_of(
        Patches().add_circle(80, 1, 1, -distance / 2).add_circle(80, 1, 1, distance / 2),
        {{"resolution", 0.08}});
    double largest = 0;
    while (contours->keys().real("time") < (distance < 3.4 ? 25 : 100)) {
      contours->step(0.25);
      largest = std::max(largest, largest_share(*contours));
      for (std::size_t p = 0; p < contours->polygons().size(); ++p) {
        ASSERT_LE(plane::longest_element(contours->polygons()[p]), 0.08 * 1.0001);
      }
    }
    EXPECT_EQ(largest > 0.7, distance < 3.4) << largest;
    EXPECT_NEAR(contours->measure("circulation") / (2 * pi), 1, 5e-3);
  }
}

Polygons operated(const Patches& patches, double scale) {
  Polygons polygons = contours_of(patches)->polygons();
  operate(polygons, scale, 1);
  return polygons;
}

TEST(Surgery, JoinsOnlyPatchesOfTheSameJump) {
  const auto pair = [](double jump, double turn) {
    return Patches().add_circle(100, -1, 1).add(100, jump, [&](double t) {
      return 2.001 - std::polar(1.0, turn * t);
    });
  };
  for (const double turn : {1.0, -1.0}) {
    const Polygons joined = operated(pair(-1, turn), 0.004);
    ASSERT_EQ(joined.size(), 1U);
    EXPECT_EQ(joined.jump(0), -1);
    EXPECT_NEAR(shape_of(joined[0]).area, 2 * pi, 0.01);
    for (const double jump : {1.0, -0.9, 0.0}) {
      EXPECT_EQ(operated(pair(jump, turn), 0.004).nodes, pair(jump, turn).nodes);
    }
  }
}

TEST(Surgery, CutsANeckAndClosesAHole) {
  const Polygons cut = operated(
      Patches().add(
          200, 2, [](double t) { return Complex(2 * cos(t), sin(t) * (0.001 + cos(t) * cos(t))); }),
      0.004);
  ASSERT_EQ(cut.size(), 2U);
  EXPECT_EQ(cut.jump(0), 2);
  EXPECT_EQ(cut.jump(1), 2);
  EXPECT_NEAR(shape_of(cut[0]).area + shape_of(cut[1]).area, pi / 2, 0.01);

  Patches horseshoe{{200}, {2}, std::vector<Complex>(200)};
  for (int i = 0; i < 100; ++i) {
    const double angle = 0.001 + (2 * pi - 0.002) * i / 99;
    horseshoe.nodes[i] = std::polar(1.1, angle);
    horseshoe.nodes[199 - i] = std::polar(1.0, angle);
  }
  const Polygons ring = operated(horseshoe, 0.004);
  ASSERT_EQ(ring.size(), 2U);
  EXPECT_EQ(ring.jump(0), 2);
  EXPECT_EQ(ring.jump(1), -2);
  EXPECT_NEAR(shape_of(ring[1]).area, pi, 0.01);
}

TEST(Surgery, DropsASliverButNotATriangle) {
  const Polygons left =
      operated(ellipse(100, 1, 0.001).add_circle(3, 1, 1, 5).add_circle(9, 1, 1e-3, 9), 0.004);
  ASSERT_EQ(left.size(), 1U);
  EXPECT_EQ(left[0].size(), 3U);
}

TEST(ClosePairs, AreThoseOfThePlainLoop) {
  const Polygons polygons = contours_of(specks(5).add_circle(31, 1, 1.5))->polygons();
  const std::vector<int> ends = polygons.ends();
  const auto is_close = [&](plane::ElementPair pair) {
    const auto& z = polygons.nodes;
    return plane::segment_distance(z[pair.first], z[ends[pair.first]], z[pair.second],
                                   z[ends[pair.second]]) < 0.05;
  };
  std::size_t count = 0;
  for (int j = 0; j < std::ssize(ends); ++j) {
    for (int i = 0; i < j; ++i) count += ends[i] != j && ends[j] != i && is_close({i, j}) ? 1 : 0;
  }
  EXPECT_GT(count, 1000U);
  EXPECT_EQ(close_pairs(polygons, 0.05, 2, is_close).size(), count);
}

TEST(Redistribution, FollowsTheCurvatureAndKeepsTheArea) {
  for (const int nodes : {70, 3000}) {
    Polygons polygons = contours_of(ellipse(nodes, 2, 0.2))->polygons();
    const double area = signed_area(polygons[0]);
    for (int pass = 0; pass < 10; ++pass) polygons = redistribute(polygons, {0.1, 0.001}, 1);
    EXPECT_NEAR(signed_area(polygons[0]) / area, 1, 1e-13);
    EXPECT_LE(plane::longest_element(polygons[0]), 0.1 * 1.0001);
    EXPECT_LT(polygons.nodes.size(), 250U);
    std::size_t at_tips = 0;
    for (const Complex z : polygons.nodes) {
      EXPECT_NEAR(std::hypot(z.real() / 2, z.imag() / 0.2), 1, 3e-3);
      at_tips += std::abs(z.real()) > 1.95 ? 1 : 0;
    }
    EXPECT_GT(at_tips, 12U);
  }
}

TEST(Redistribution, LeavesASteadyCircleAlone) {
  const auto contours = contours_of(Patches().add_circle(500, 1, 1));
  run(*contours, 10, 0.2);
  EXPECT_EQ(contours->keys().integer("nodes"), 500);
}

TEST(Redistribution, KeepsTheEdgesOfASquareStraight) {
  const auto contours = contours_of(square(1), {{"resolution", 0.05}});
  contours->step(0);
  EXPECT_GE(contours->keys().integer("nodes"), 160);
  for (const Complex z : contours->polygons().nodes) {
    EXPECT_NEAR(std::max(std::abs(z.real()), std::abs(z.imag())), 1, 0.005);
  }
}

TEST(Profile, OfAGaussianMovesLikeLambsVortex) {
  std::vector<double> radii(401);
  std::vector<double> vorticities(401);
  for (int i = 0; i <= 400; ++i) vorticities[i] = std::exp(-std::pow(radii[i] = 0.01 * i, 2));
  const auto contours = contours_of({});
  contours->add_profile({{1, 2}, radii, vorticities}, 20, 400);
  for (const double r : {0.4, 1.0, 2.0, 9.0}) {
    const Complex found = contours->induced({{1 + r, 2}})[0];
    EXPECT_LT(std::abs(found - Complex(0, (1 - std::exp(-r * r)) / (2 * r))), 3e-5) << r;
  }
}

TEST(GammaPlane, TendsToTheRelativeFlowAsItsRingsNarrow) {
  // Unit discs within the background and beyond it, and the staircase's error of second order.
  const Patches discs = Patches().add_circle(1000, 1, 1, 3).add_circle(1000, 1, 1, 20);
  const auto flat = contours_of(discs);
  const auto on_planet = [&](int rings) {
    auto contours =
        contours_of(discs, {{"gamma", 0.003}, {"background_radius", 8}, {"resolution", 0.03}});
    contours->add_background(rings);
    return contours;
  };
  const auto coarse = on_planet(8);
  const auto fine = on_planet(16);
  // The smooth background's own are 19, 412 and -46.
  for (const auto& [name, tolerance] :
       {std::pair("circulation", 2e-4), {"angular_impulse", 0.02}, {"energy", 1e-3}}) {
    EXPECT_NEAR((4 * fine->measure(name) - coarse->measure(name)) / 3, flat->measure(name),
                tolerance);
  }
  const std::vector<Complex> targets = scattered(1, 100, 10);
  EXPECT_LT(relative_error(fine->induced(targets), flat->induced(targets)), 0.01);
}

TEST(GammaPlane, AnAnticycloneLeavesThePole) {
  Patches vortex;
  for (int k = 1; k <= 5; ++k) vortex.add_circle(128, -0.2, 0.2 * k, {0, -4});
  const auto contours =
      contours_of(vortex, {{"gamma", 0.003}, {"background_radius", 8}, {"resolution", 0.2}});
  contours->add_background(16);
  run(*contours, 60, 0.25);
  EXPECT_LT(std::abs(shape_of(contours->polygons()[0]).centroid - Complex(-0.26, -4.48)), 0.02);
}

}  // namespace
}  // namespace weft::test
