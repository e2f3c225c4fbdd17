#include "solvers/tangle/induction.h"

// clang-format off
#include "base/simd.h"
#include <hwy/targets.h>
// clang-format on

#include <cmath>
#include <numbers>

#include "base/random.h"
#include "harness.h"
#include "reference/rings.h"
#include "solvers/tangle/ewald.h"
#include "solvers/tangle/ewald_plan.h"
#include "solvers/tangle/spectrum.h"

namespace weft::test {
namespace {

using std::numbers::pi;
using Points = std::vector<Vec3>;
using enum Boundary;

const Communicator& ranks() { return world()->communicator(); }

Domain box_of(const Vec3& sides,
              const std::array<Boundary, 3>& kinds = {periodic, periodic, periodic},
              const Vec3& origin = {}) {
  return Domain({DomainAxis{kinds[0], origin.x, sides.x}, DomainAxis{kinds[1], origin.y, sides.y},
                 DomainAxis{kinds[2], origin.z, sides.z}});
}

/// The third of four ranks gets nothing.
Points share_of(const Points& all) {
  const bool has_idle = ranks().size() == 4;
  if (has_idle && ranks().rank() == 2) return {};
  const Share share(std::ssize(all), std::min(ranks().rank(), 2), has_idle ? 3 : ranks().size());
  return {all.begin() + share.first, all.begin() + share.last};
}

struct Scene {
  Vortices vortices;
  Points targets;
};

Scene rings_of(int count, int points, double radius) {
  Scene scene;
  for (const CircularRing& ring : scattered_rings(count, radius, 1)) {
    ring.add_vortices(2 * points, scene.vortices);
    for (int j = 0; j < points; ++j) scene.targets.push_back(ring.at(1.0 * j / points));
  }
  return scene;
}

Points random_points(std::uint64_t seed, int count, const Vec3& sides, const Vec3& origin = {}) {
  Points points(count);
  for (int i = 0; i < 3 * count; ++i) {
    points[i / 3][i % 3] = origin[i % 3] + sides[i % 3] * random_uniform(seed, i);
  }
  return points;
}

/// Their strengths do not cancel.
Scene random_scene(const Vec3& sides, const Vec3& origin = {}) {
  return {
      {random_points(1, 60, sides, origin), random_points(2, 60, {1, 1, 1}, {-0.5, -0.4, -0.3})},
      random_points(3, 40, sides, origin)};
}

struct Fields {
  Points velocities, potentials;
};

Fields sum_with(Induction& induction, const Scene& scene) {
  const Points sources = share_of(scene.vortices.positions);
  const Points strengths = share_of(scene.vortices.strengths);
  const Points targets = share_of(scene.targets);
  Fields fields{targets, targets};
  induction.velocity(sources, strengths, targets, fields.velocities);
  induction.potential(sources, strengths, targets, fields.potentials);
  return fields;
}

Fields sum_with(const InductionSettings& settings, const Scene& scene) {
  Timers timers(with_induction_phases({}));
  Induction induction(*world(), timers, settings);
  return sum_with(induction, scene);
}

/// The exact fields at a sample of this rank's targets.
class Sample {
 public:
  template <class Exact>
  Sample(const Scene& scene, const Exact& exact) : step_(scene.targets.size() / 100 + 1) {
    const Points targets = share_of(scene.targets);
    for (std::size_t i = 0; i < targets.size(); i += step_) exact_.push_back(exact(targets[i]));
  }

  void expect(const Fields& found, double tolerance, double potential_tolerance) const {
    std::array<double, 4> squares{};
    for (std::size_t i = 0; i < exact_.size(); ++i) {
      squares[0] += squared_norm(found.velocities[i * step_] - exact_[i].velocity);
      squares[1] += squared_norm(exact_[i].velocity);
      squares[2] += squared_norm(found.potentials[i * step_] - exact_[i].potential);
      squares[3] += squared_norm(exact_[i].potential);
    }
    ranks().sum(squares);
    EXPECT_LT(std::sqrt(squares[0] / squares[1]), tolerance);
    EXPECT_LT(std::sqrt(squares[2] / squares[3]), potential_tolerance);
  }

 private:
  std::size_t step_;
  std::vector<VortexField> exact_;
};

/// Written out here, so that the domain's own mirrors are tested.
Vortices with_images(Vortices vortices, const Domain& domain) {
  for (int a = 0; a < 3; ++a) {
    const std::size_t count = domain[a].boundary == wall ? vortices.positions.size() : 0;
    for (std::size_t j = 0; j < count; ++j) {
      Vec3 position = vortices.positions[j];
      Vec3 strength = -1 * vortices.strengths[j];
      position[a] = 2 * domain[a].origin - position[a];
      strength[a] = -strength[a];
      vortices.positions.push_back(position);
      vortices.strengths.push_back(strength);
    }
  }
  return vortices;
}

GaussianEwald gaussian_sum(const Vortices& vortices, const Domain& domain) {
  Vec3 periods{};
  for (int a = 0; a < 3; ++a) periods[a] = (domain[a].boundary == wall ? 2 : 1) * domain[a].length;
  return {with_images(vortices, domain), periods,
          1.2 * std::cbrt(periods.x * periods.y * periods.z)};
}

void expect_ewald_agrees(const Domain& domain, const Scene& scene,
                         const std::vector<double>& tolerances) {
  const GaussianEwald reference = gaussian_sum(scene.vortices, domain);
  const Sample sample(scene, [&](const Vec3& point) { return reference.at(point); });
  for (const double tolerance : tolerances) {
    SCOPED_TRACE(tolerance);
    sample.expect(sum_with({domain, InductionMethod::ewald, tolerance}, scene), tolerance,
                  tolerance);
  }
}

TEST(Domain, FoldsPointsAndFindsNearestImages) {
  const Domain domain = box_of({2, 1, 3}, {periodic, wall, periodic}, {-1, 0, 5});
  EXPECT_EQ(domain.fold({3.5, 7, 4}), (Vec3{-0.5, 7, 7}));
  EXPECT_EQ(domain.fold({1, 0, 5 - 1e-17}), (Vec3{-1, 0, 5}));
  EXPECT_LT(box_of({1, 1, 1}).fold({-1e-20, 0, 0}).x, 1);
  EXPECT_EQ(domain.nearest_image({5.5, 0.75, -2}), (Vec3{-0.5, 0.75, 1}));
  EXPECT_EQ(domain.mirror(1, 1).position({0, 0.75, 6}), (Vec3{0, 1.25, 6}));
  EXPECT_EQ(domain.volume(), 6);
}

TEST(Domain, RefusesWhatCannotBeSummed) {
  EXPECT_TRUE(fails_with(Status::unsupported, "make z a long periodic axis",
                         [] { box_of({1, 1, 0}, {periodic, periodic, open}); }));
  EXPECT_TRUE(fails_with(Status::unsupported, "x has one wall and y has two walls",
                         [] { box_of({0, 1, 0}, {wall, wall, wall}); }));
  EXPECT_TRUE(fails_with(Status::bad_state, "set length_y", [] { box_of({1, 0, 1}); }));
  const auto refuses = [](std::string_view text, const InductionSettings& settings) {
    return fails_with(ranks(), Status::unsupported, text, [&] { sum_with(settings, {}); });
  };
  EXPECT_TRUE(refuses("\"ewald\" needs", {Domain(), InductionMethod::ewald}));
  EXPECT_TRUE(refuses("\"tree\" cannot", {box_of({1, 1, 1}), InductionMethod::tree}));
  EXPECT_TRUE(refuses("\"direct\" cannot", {box_of({1, 1, 1}), InductionMethod::direct}));
  EXPECT_TRUE(refuses("may differ by", {box_of({1, 1, 1e-6})}));
}

TEST(OpenSpace, EachMethodSumsTheSourcesAndTheirMirrorImages) {
  const Scene scene = rings_of(12, 30, 0.125);
  for (const Domain& domain : {Domain(), box_of({}, {open, wall, open}, {0, -0.2, 0}),
                               box_of({}, {wall, wall, wall}, {-0.2, -0.3, -0.15})}) {
    const Vortices all = with_images(scene.vortices, domain);
    const Sample sample(scene, [&](const Vec3& point) {
      VortexField field{};
      for (std::size_t j = 0; j < all.positions.size(); ++j) {
        const Vec3 d = point - all.positions[j];
        field.velocity += 1 / (4 * pi * std::pow(norm(d), 3)) * cross(all.strengths[j], d);
        field.potential += 1 / (4 * pi * norm(d)) * all.strengths[j];
      }
      return field;
    });
    sample.expect(sum_with({domain, InductionMethod::direct, 1e-3}, scene), 1e-13, 1e-13);
    sample.expect(sum_with({domain, InductionMethod::tree, 1e-5}, scene), 1e-5, 1e-4);
    sample.expect(sum_with({domain, InductionMethod::automatic, 1e-8}, scene), 1e-8, 1e-7);
  }
}

TEST(Ewald, MeetsEveryToleranceOnATangle) {
  expect_ewald_agrees(
      box_of({1, 1, 1}), rings_of(25, 40, 0.125),
      {1, 1e-2, 1e-3, 1e-4, 1e-5, 4e-6, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12});
}

TEST(Ewald, MeetsTheToleranceOnALoneRingWhoseNearPairsDefeatFloats) {
  expect_ewald_agrees(box_of({1, 1, 1}), rings_of(1, 1500, 0.25), {1e-3, 1e-5, 1e-9});
}

TEST(Ewald, ServesBoxesOfAnyShapeWithPointsInAnyPeriod) {
  for (const Vec3& sides :
       {Vec3{2, 1, 0.7}, Vec3{1, 1, 0.02}, Vec3{0.1, 9, 0.1}, Vec3{0.02, 1, 1}}) {
    SCOPED_TRACE(sides.y);
    expect_ewald_agrees(box_of(sides, {periodic, periodic, periodic}, {-3, 0.1, 0}),
                        random_scene(5 * sides, -2 * sides), {1e-4, 1e-9});
  }
}

TEST(Ewald, ServesChannelsDuctsAndClosedBoxes) {
  const Vec3 sides{1, 0.6, 0.8};
  const Vec3 origin{0.3, -0.3, 2};
  for (const auto& kinds : {std::array{periodic, periodic, wall}, std::array{wall, wall, periodic},
                            std::array{wall, wall, wall}}) {
    expect_ewald_agrees(box_of(sides, kinds, origin), random_scene(sides, origin), {1e-5, 1e-10});
  }
}

TEST(Ewald, ServesAnyUnits) {
  for (const double length : {1e-30, 1e30}) {
    Scene scene = random_scene({length, length, length});
    for (Vec3& strength : scene.vortices.strengths) strength = length * length * strength;
    expect_ewald_agrees(box_of({length, length, length}), scene, {1e-4});
  }
}

TEST(Ewald, GivesATargetOnASourceOnlyItsImages) {
  Scene scene = random_scene({1, 1, 1});
  scene.targets = scene.vortices.positions;
  expect_ewald_agrees(box_of({1, 1, 1}), scene, {1e-4, 1e-8});
}

TEST(Ewald, KeepsTargetsThatDriftThroughAFaceBesideTheirNeighbours) {
  const PeriodicCell cell(box_of({1, 2, 1}, {periodic, periodic, wall}));
  const Points points{{-0.03125, 2.0625, 1}, {1.03125, -0.0625, 0}, {-0.25, 6.0625, 0.5}};
  const Buffer<Vec3> kept = fold_far_points(cell, points, 1);
  EXPECT_EQ(kept[0], points[0]);
  EXPECT_EQ(kept[1], points[1]);
  EXPECT_EQ(kept[2], (Vec3{0.75, 0.0625, 0.5}));
}

TEST(Ewald, MeetsTheToleranceJustOutsideTheCellEvenOnSources) {
  Scene scene = random_scene({1.12, 1.12, 1.12}, {-0.06, -0.06, -0.06});
  const Domain domain = box_of({1, 1, 1});
  expect_ewald_agrees(domain, scene, {1e-4, 1e-10});
  scene.targets = scene.vortices.positions;
  expect_ewald_agrees(domain, scene, {1e-4, 1e-10});
}

TEST(Ewald, MeetsTheToleranceOnEachInstructionSet) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    expect_ewald_agrees(box_of({1, 1, 1}), rings_of(6, 30, 0.125), {1e-5, 1e-11});
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Ewald, SumsAtTargetsThatOneRankHoldsAlone) {
  const Domain domain = box_of({1, 1, 1});
  const Scene scene = random_scene({1, 1, 1});
  const Points targets = random_points(4, ranks().rank() == 0 ? 5000 : 0, {1, 1, 1});
  Points found(targets.size());
  Timers timers(with_induction_phases({}));
  Induction(*world(), timers, {domain, InductionMethod::automatic, 1e-7})
      .velocity(share_of(scene.vortices.positions), share_of(scene.vortices.strengths), targets,
                found);
  const GaussianEwald reference = gaussian_sum(scene.vortices, domain);
  for (std::size_t i = 0; i < targets.size(); i += 250) {
    EXPECT_LT(norm(found[i] - reference.at(targets[i]).velocity), 1e-6);
  }
}

TEST(Ewald, MeetsTheToleranceFarFromALoneRingHoweverSmall) {
  const Domain domain = box_of({1, 1, 1});
  const Vec3 centre = scattered_rings(1, 0.1, 1)[0].centre;
  for (const double radius : {0.1, 0.03, 0.01, 1e-3}) {
    Scene scene = rings_of(1, 64, radius);
    scene.targets = random_points(5, 60, {1, 1, 1});
    std::erase_if(scene.targets,
                  [&](const Vec3& p) { return norm(domain.nearest_image(p - centre)) < 0.4; });
    const GaussianEwald reference = gaussian_sum(scene.vortices, domain);
    const Sample sample(scene, [&](const Vec3& point) { return reference.at(point); });
    for (const double tolerance : {1e-2, 1e-3, 4e-5, 1e-6, 1e-9, 1e-12}) {
      // Rounding leaves 1e-16 of the sources' own flow, and far away they cancel.
      if (tolerance < 1e-14 / (radius * radius) / 2) continue;
      SCOPED_TRACE(format("radius {}, tolerance {}", radius, tolerance));
      Timers timers(with_induction_phases({}));
      Induction induction(*world(), timers, {domain, InductionMethod::ewald, tolerance});
      Fields found = sum_with(induction, scene);
      induction.velocity_anywhere(share_of(scene.vortices.positions),
                                  share_of(scene.vortices.strengths), 1, share_of(scene.targets),
                                  found.velocities);
      // The potential is asked for only on the lines, and so is not summed more strictly.
      sample.expect(found, tolerance, radius == 0.1 ? 10 * tolerance : Box::infinity);
    }
  }
}

TEST(Ewald, GivesTheLatticeSumOfAStraightLine) {
  Scene scene{{}, {{0.25, 0, 0.3}}};
  for (int j = 0; j < 32; ++j) {
    scene.vortices.positions.push_back({0, 0, j / 32.0});
    scene.vortices.strengths.push_back({0, 0, 1 / 32.0});
  }
  // Each column of lines gives coth(pi x)/2, and the opposite background takes away the rest.
  double exact = 0.5 / std::tanh(pi / 4) - 0.25;
  for (int n = 1; n < 9; ++n) {
    exact += 0.5 / std::tanh(pi * (n + 0.25)) - 0.5 / std::tanh(pi * (n - 0.25));
  }
  EXPECT_NEAR(exact, 0.50374186, 1e-8);
  for (const Vec3& u :
       sum_with({box_of({1, 1, 1}), InductionMethod::ewald, 1e-11}, scene).velocities) {
    EXPECT_LT(norm(u - Vec3{0, exact, 0}), 1e-11);
  }
}

TEST(Ewald, RepeatsBitForBitWhateverTheThreadsAndTheEarlierSums) {
  const Scene scene = rings_of(150, 80, 0.125);
  const InductionSettings settings{box_of({1, 1, 1}), InductionMethod::ewald, 1e-3};
  const Fields first = sum_with(settings, scene);
  Timers timers(with_induction_phases({}));
  Induction induction(*world(), timers, settings);
  sum_with(induction, rings_of(2, 20, 0.2));
  world()->keys().set("threads", std::int64_t{3});
  const Fields again = sum_with(induction, scene);
  world()->keys().set("threads", std::int64_t{1});
  EXPECT_TRUE(first.velocities == again.velocities && first.potentials == again.potentials);
}

TEST(Ewald, GoesOnAfterOneRankHasFailed) {
  const InductionSettings settings{box_of({1, 1, 1})};
  const Scene scene = rings_of(2, 20, 0.2);
  Timers timers(with_induction_phases({}));
  Induction induction(*world(), timers, settings);
  const Fields before = sum_with(induction, scene);
  Scene broken = rings_of(40, 50, 0.2);
  broken.vortices.positions[0].y = NAN;
  EXPECT_TRUE(
      fails_with(ranks(), Status::diverged, "not finite", [&] { sum_with(induction, broken); }));
  EXPECT_TRUE(sum_with(induction, scene).velocities == before.velocities);
}

TEST(Ewald, GivesNothingWithoutVorticity) {
  Scene scene = random_scene({1, 1, 1});
  scene.vortices.strengths.assign(scene.vortices.strengths.size(), Vec3{});
  for (const Scene& empty : {scene, Scene{{}, scene.targets}, Scene{scene.vortices, {}}}) {
    for (const Vec3& u : sum_with({box_of({1, 1, 1})}, empty).velocities) EXPECT_EQ(u, Vec3{});
  }
}

TEST(EwaldGrid, StaysInProportionToThePointsHoweverTheyCluster) {
  for (const double extent : {0.0, 0.1, 1.0}) {
    const Index3 size =
        cheapest_grid(ewald_accuracy(1e-12), {1, 1, 1}, {2e6, 1e6, {extent, extent, extent}}).size;
    EXPECT_LT(1.0 * size[0] * size[1] * size[2], 60e6);
  }
}

TEST(Walls, LetNothingThrough) {
  const Vec3 sides{1, 0.6, 0.8};
  for (const Domain& domain :
       {box_of(sides, {periodic, wall, wall}), box_of({}, {wall, wall, open})}) {
    Scene scene = random_scene(sides);
    // The sums clear what is left exactly on a wall, so most targets lie a hair inside.
    for (std::size_t i = 0; i < scene.targets.size(); ++i) {
      const double inside = i % 5 == 0 ? 0 : 1e-15;
      scene.targets[i].y = i % 2 == 0 && domain.is_finite() ? sides.y - inside : inside;
    }
    const Points targets = share_of(scene.targets);
    const Points found = sum_with({domain, InductionMethod::automatic, 1e-6}, scene).velocities;
    for (std::size_t i = 0; i < targets.size(); ++i) {
      const bool is_on_wall = targets[i].y == 0 || targets[i].y == sides.y;
      EXPECT_LE(std::abs(found[i].y), is_on_wall ? 0 : 1e-11 * norm(found[i]));
    }
  }
}

Spectrum spectrum_of(const Vortices& vortices, const Domain& domain, std::int64_t shells) {
  return energy_spectrum(*world(), {domain, InductionMethod::automatic, 1e-8},
                         share_of(vortices.positions), share_of(vortices.strengths), shells);
}

// A ring's vorticity has the transform 2 pi R J1(k R) across its axis, wherever it lies.
TEST(Spectrum, OfARingIsASumOfBesselFunctions) {
  constexpr int shells = 12;
  const Vec3 sides{2, 1.5, 1};
  const CircularRing ring = scattered_rings(1, 0.25, 1)[0];
  std::vector<double> exact(shells);
  for (int i = 0; i < 25 * 25 * 25; ++i) {
    const Index3 mode{i % 25 - 12, i / 25 % 25 - 12, i / 625 - 12};
    const Vec3 k = 2 * pi * Vec3{mode[0] / sides.x, mode[1] / sides.y, mode[2] / sides.z};
    const auto shell = std::lround(norm(k) / pi);
    if (shell == 0 || shell >= shells) continue;
    const double across = norm(cross(k, ring.normal())) * ring.radius;
    exact[shell] += std::pow(2 * pi * ring.radius * std::cyl_bessel_j(1.0, across), 2) /
                    (2 * dot(k, k) * sides.x * sides.y * sides.z);
  }
  Vortices vortices;
  ring.add_vortices(48, vortices);
  const Spectrum found = spectrum_of(vortices, box_of(sides), shells);
  for (int j = 0; j < shells; ++j) {
    EXPECT_DOUBLE_EQ(found.wavenumbers[j], pi * j);
    EXPECT_NEAR(found.energies[j], exact[j], 1e-8 * exact[j]);
  }
}

TEST(Spectrum, OfAChannelIsItsShareOfTheMirroredBox) {
  const Domain channel = box_of({1, 1, 0.75}, {periodic, periodic, wall});
  const Vortices vortices = random_scene({1, 1, 0.75}).vortices;
  const GaussianEwald reference = gaussian_sum(vortices, channel);
  std::vector<double> exact(6);
  for (const GaussianEwald::Mode& mode : reference.modes()) {
    const Vec3& k = mode.wavenumber;
    const auto [x, y, z] = mode.vorticity;
    const auto shell = std::lround(norm(k) * 1.5 / (2 * pi) + 1e-9);
    if (shell >= std::ssize(exact)) continue;
    exact[shell] += 0.75 / std::pow(dot(k, k), 2) *
                    (std::norm(k.y * z - k.z * y) + std::norm(k.z * x - k.x * z) +
                     std::norm(k.x * y - k.y * x));
  }
  const Spectrum found = spectrum_of(vortices, channel, 6);
  for (int j = 0; j < 6; ++j) EXPECT_NEAR(found.energies[j], exact[j], 1e-8 * exact[j]);
}

TEST(Spectrum, RefusesOpenSpaceAndImpossibleCounts) {
  const Domain cube = box_of({1, 1, 1});
  EXPECT_TRUE(fails_with(ranks(), Status::unsupported, "large periodic box",
                         [] { spectrum_of({}, {}, 4); }));
  EXPECT_TRUE(
      fails_with(ranks(), Status::bad_argument, "below 0", [&] { spectrum_of({}, cube, -1); }));
  EXPECT_TRUE(fails_with(ranks(), Status::unsupported, "ask for at most",
                         [&] { spectrum_of({}, cube, std::int64_t{1} << 40); }));
  EXPECT_TRUE(spectrum_of({}, cube, 0).energies.empty());
  EXPECT_EQ(spectrum_of({}, cube, 2).energies, std::vector<double>(2));
}

}  // namespace
}  // namespace weft::test
