// Whole distributed sums against the plain loops.
#include "tree/sum.h"

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <numeric>

#include "base/random.h"
#include "harness.h"
#include "reference/plain_sums.h"
#include "tree/tree.h"

namespace weft::test {
namespace {

const Communicator& ranks() { return world()->communicator(); }

/// WEFT_TEST_POINTS asks for a larger check, which also prints its errors.
const char* requested_points() { return std::getenv("WEFT_TEST_POINTS"); }
std::size_t point_count() {
  return requested_points() != nullptr ? std::stoul(requested_points()) : 8000;
}

/// The points of all ranks, and those that this rank hands in.
struct Shared {
  Cloud all;
  std::size_t first = 0;
  Cloud mine;

  /// Only the ranks from `first_rank` on get points.
  explicit Shared(Cloud cloud, int first_rank = 0) : all(std::move(cloud)) {
    if (ranks().rank() < first_rank) return;
    const Share share(std::ssize(all), ranks().rank() - first_rank, ranks().size() - first_rank);
    first = share.first;
    mine = all.part(share.first, share.last);
  }
};

/// Relative L2 errors. Where rounding is larger than the tolerance, they are scaled down to it.
struct Errors {
  double gradient, potential, velocity;
  double estimate;  ///< What the tree said of the gradient.
};

/// A tree with points, and the exact sums at up to about 600 of its targets.
class Trial {
 public:
  Trial(Shared sources, std::optional<Shared> targets, PlainSoftening softening = {},
        std::size_t checked = 600)
      : sources_(std::move(sources)), tree_(world()) {
    tree_.keys().set("softening", softening.length);
    tree_.keys().set("softening_kernel", softening.is_spline ? "spline" : "plummer");
    tree_.set_points(as_input(sources_.mine.positions));
    if (targets) tree_.set_targets(as_input(targets->mine.positions));

    const Shared& places = targets ? *targets : sources_;
    const double share = static_cast<double>(checked) / static_cast<double>(places.all.size());
    for (std::size_t i = 0; i < places.mine.size(); ++i) {
      if (random_uniform(7, places.first + i) > share) continue;
      const auto self = targets ? std::nullopt : std::optional(places.first + i);
      exact_.emplace_back(i, plain_sum(sources_.all, places.mine.positions[i], self, softening));
    }
  }

  Keys& keys() { return tree_.keys(); }

  Errors errors() {
    std::vector<double> potentials(tree_.local_targets());
    std::vector<Vec3> gradients(potentials.size());
    std::vector<Vec3> velocities(potentials.size());
    tree_.biot_savart(as_input(sources_.mine.vortices), as_output(velocities));
    tree_.laplace(sources_.mine.charges, potentials, as_output(gradients));

    std::array<double, 7> own_norms{};
    const auto terms = [&](std::size_t i, const PlainSum& exact) {
      const auto length = [](const Vec3& v) { return std::hypot(v.x, v.y, v.z); };
      return std::array{length(gradients[i] - exact.gradient),
                        length(exact.gradient),
                        std::abs(potentials[i] - exact.potential),
                        std::abs(exact.potential),
                        length(velocities[i] - exact.velocity),
                        length(exact.velocity),
                        exact.absolute};
    };
    for (const auto& [i, exact] : exact_) {
      for (std::size_t k = 0; k < own_norms.size(); ++k) {
        own_norms[k] = std::hypot(own_norms[k], terms(i, exact)[k]);
      }
    }
    std::array<double, 7> norms{};
    const std::vector<double> parts = ranks().gather_all(std::span<const double>(own_norms));
    for (std::size_t k = 0; k < parts.size(); ++k) {
      norms[k % 7] = std::hypot(norms[k % 7], parts[k]);
    }

    const double least = 1e-15 * norms[6] / keys().real("tolerance");
    const auto ratio = [](double error, double size) { return error == 0 ? 0 : error / size; };
    return {ratio(norms[0], std::max(norms[1], least)), ratio(norms[2], norms[3]),
            ratio(norms[4], std::max(norms[5], least / 12)), keys().real("error_estimate")};
  }

  /// Returns the larger of the two fields' errors, over the tolerance.
  double expect_within(double tolerance, bool checks_potential = true) {
    keys().set("tolerance", tolerance);
    const Errors found = errors();
    EXPECT_LE(found.gradient, tolerance);
    EXPECT_LE(found.velocity, tolerance);
    EXPECT_LE(checks_potential ? found.potential : 0, 10 * tolerance);
    return std::max(found.gradient, found.velocity) / tolerance;
  }

 private:
  Shared sources_;
  Tree tree_;
  std::vector<std::pair<std::size_t, PlainSum>> exact_;
};

void expect_every_tolerance(Trial trial, double finest_potential = 0) {
  std::string row = testing::UnitTest::GetInstance()->current_test_info()->name();
  for (const double tolerance : {1e-3, 1e-6, 1e-9, 1e-12}) {
    row += format(" {:.2f}", trial.expect_within(tolerance, tolerance >= finest_potential));
  }
  if (requested_points() != nullptr && ranks().rank() == 0) std::puts(row.c_str());
}

void expect_every_tolerance(const Cloud& cloud) {
  expect_every_tolerance(Trial(Shared(cloud), {}));
}

TEST(Tolerance, HoldsInACube) { expect_every_tolerance(cube(point_count())); }
TEST(Tolerance, HoldsInAPlummerSphere) { expect_every_tolerance(plummer(point_count())); }
TEST(Tolerance, HoldsInACrystal) { expect_every_tolerance(crystal(point_count())); }
TEST(Tolerance, HoldsInAnAlloy) { expect_every_tolerance(alloy(point_count())); }
TEST(Tolerance, HoldsOnASurface) { expect_every_tolerance(surface(point_count())); }
TEST(Tolerance, HoldsOnALine) { expect_every_tolerance(line(point_count())); }
TEST(Tolerance, HoldsOnAStraightLine) { expect_every_tolerance(rod(point_count())); }
TEST(Tolerance, HoldsOnCantorsSet) { expect_every_tolerance(cantor(point_count())); }
TEST(Tolerance, HoldsOnManyRings) { expect_every_tolerance(rings(point_count())); }
TEST(Tolerance, HoldsForTightDipoles) { expect_every_tolerance(dipoles(point_count(), 1e-7)); }
TEST(Tolerance, HoldsForCoincidentPoints) { expect_every_tolerance(coincident(point_count())); }
TEST(Tolerance, HoldsInNestedClusters) { expect_every_tolerance(nested(point_count())); }

TEST(Tolerance, HoldsFarFromTheOrigin) {
  expect_every_tolerance(transformed(plummer(point_count()), 1, 1, {1e9, -3e7, 5e10}));
}

TEST(Tolerance, HoldsInTinyUnits) {
  expect_every_tolerance(transformed(cube(point_count()), 1e-170, 1e-250, {}));
}

TEST(Tolerance, HoldsInHugeUnits) {
  expect_every_tolerance(transformed(cube(point_count()), 1e170, 1e250, {}));
}

TEST(Tolerance, HoldsWithAllPointsOnOneRank) {
  expect_every_tolerance(Trial(Shared(plummer(point_count()), ranks().size() - 1), {}));
}

TEST(Tolerance, HoldsAtSeparateTargets) {
  const Shared targets(transformed(cube(point_count() / 2), 3, 1, {-1, -1, -1}),
                       ranks().size() / 2);
  expect_every_tolerance(Trial(Shared(plummer(point_count())), targets));
}

TEST(Tolerance, HoldsOutsideTightDipoles) {
  // The terms cancel to 1e-7, so rounding leaves the potential no better than 1e-8.
  const Shared targets(transformed(surface(point_count() / 4), 1.2, 1, {0.5, 0.5, 0.5}));
  expect_every_tolerance(Trial(Shared(dipoles(point_count(), 1e-7)), targets), 1e-6);
}

TEST(Tolerance, HoldsWhenAFewTargetsLieBesideAStrongDipole) {
  // No sample is likely to be among them, and single precision loses the dipole's field.
  for (const double distance : {2e-3, 0.3}) {
    Cloud sources = transformed(plummer(1000), 0.2, 1000, {});
    const double strength = distance < 0.1 ? 100 : 1e8;
    const Vec3 place{2.01, 2.02, 2.03};
    sources.add(place, strength, {strength, 0, 0});
    sources.add(place + Vec3{1e-8, 1e-8, 0}, -strength, {-strength, 0, 0});
    Cloud targets = transformed(cube(3000), distance < 0.1 ? 1 : 1000, 1, {});
    for (const Vec3& unit : surface(10).positions) targets.add(place + distance * unit, 0, {});
    Trial trial(Shared(sources), Shared(targets), {}, targets.size());
    trial.expect_within(1e-4);
    trial.expect_within(1e-6);
  }
}

TEST(Tolerance, HoldsOnAGroundedPlane) {
  // The potential there is zero, so only the field has a relative error.
  Cloud charges = transformed(cube(point_count() / 2), 1, 1, {0, 0, 0.01});
  Cloud plane = cube(point_count() / 4);
  for (Vec3& place : plane.positions) place.z = 0;
  for (std::size_t i = 0; i < point_count() / 2; ++i) {
    const auto [x, y, z] = charges.positions[i];
    charges.add({x, y, -z}, -charges.charges[i], charges.vortices[i]);
  }
  expect_every_tolerance(Trial(Shared(charges), Shared(plane)), 1);
}

TEST(Tolerance, HoldsAtEveryPoint) {
  for (const Cloud& cloud : {alloy(4096), line(4000), plummer(4000)}) {
    Trial trial(Shared(cloud), {}, {}, cloud.size());
    trial.expect_within(1e-3);
    trial.expect_within(1e-7);
  }
}

TEST(Tolerance, HoldsInsideAShell) {
  const Shared targets(transformed(cube(point_count() / 4), 1, 1, {-0.5, -0.5, -0.5}));
  expect_every_tolerance(Trial(Shared(surface(point_count())), targets));
}

TEST(Tolerance, HoldsAtTargetsFarAway) {
  const Shared targets(transformed(cube(500), 1e20, 1, {1e21, 0, 0}));
  expect_every_tolerance(Trial(Shared(plummer(point_count())), targets));
}

TEST(Tolerance, HoldsAtAnySoftening) {
  for (const bool is_spline : {false, true}) {
    for (const double length : {1e-9, 1e-5, 1e-3, 0.05, 30.0}) {
      SCOPED_TRACE(length);
      Trial trial(Shared(is_spline ? coincident(4000) : plummer(4000)), {}, {length, is_spline},
                  300);
      trial.expect_within(1e-3);
      trial.expect_within(1e-8);
    }
  }
}

TEST(Tolerance, HoldsWherePlummerSofteningIsWide) {
  const std::size_t n = point_count() / 2;
  const Shared probes(transformed(plummer(n), 0.3, 1, {0.5, 0.5, 0.5}), ranks().size() / 2);
  const auto expect_within = [](Trial trial) {
    SCOPED_TRACE(trial.keys().real("softening"));
    for (const double tolerance : {1e-3, 1e-6, 1e-11}) trial.expect_within(tolerance);
  };
  expect_within(Trial(Shared(alloy(n)), {}, {0.03}, 200));
  expect_within(Trial(Shared(rings(n)), probes, {0.2}, 200));
  expect_within(Trial(Shared(coincident(n)), {}, {1}, 200));
  // The field is so uneven here that no sample stands for all the targets.
  expect_within(Trial(Shared(nested(n)), {}, {1e-3}, n));
  expect_within(Trial(Shared(line(n)), {}, {0.1}, 200));
  expect_within(Trial(Shared(plummer(n)), probes, {1e7}, 200));
}

TEST(Tolerance, HoldsAtEveryTargetOfRandomSmallCases) {
  const std::array<Cloud (*)(std::size_t), 7> makers{cube, plummer,    crystal, surface,
                                                     line, coincident, nested};
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    std::uint64_t counter = 0;
    const auto below = [&](std::size_t limit) { return random_bits(seed, counter++) % limit; };
    const auto draw = [&] {
      const Cloud cloud = makers[below(makers.size())](below(4) == 0 ? below(6) : below(900));
      return Shared(cloud, static_cast<int>(below(ranks().size())));
    };
    Shared sources = draw();
    const std::optional<Shared> targets = below(2) == 0 ? std::optional(draw()) : std::nullopt;
    const PlainSoftening softening{below(2) == 0 ? 0 : 0.01, below(2) == 0};
    world()->keys().set("threads", static_cast<std::int64_t>(1 + below(3)));
    Trial trial(std::move(sources), targets, softening, 1000);
    trial.keys().set("method", below(5) == 0 ? "direct" : "fmm");
    trial.expect_within(std::pow(10.0, -1.0 - static_cast<double>(below(12))));
  }
  world()->keys().set("threads", 1);
}

TEST(Tolerance, HoldsOnSeveralThreads) {
  world()->keys().set("threads", 3);
  Trial(Shared(plummer(20'000)), {}, {}, 300).expect_within(1e-6);
  Trial(Shared(cube(1501)), {}, {}, 300).expect_within(1e-12);
  world()->keys().set("threads", 1);
}

TEST(Benchmarks, AreThePublishedPoints) {
  const Cloud box = cube(100'000);
  const PlainSum in_box = plain_sum(box, box.positions[0], 0);
  EXPECT_NEAR(in_box.potential, 522.189291963, 1e-8);
  EXPECT_LT(norm(in_box.gradient - Vec3{-4900.72656791, -1882.59581277, -7107.45642969}), 1e-7);
  const Cloud sphere = plummer(100'000);
  const PlainSum in_sphere = plain_sum(sphere, sphere.positions[0], 0);
  EXPECT_NEAR(in_sphere.potential, 0.625519121915, 1e-11);
  EXPECT_LT(norm(in_sphere.gradient - Vec3{-0.084291719185, -0.204893757514, 0.202708504572}),
            1e-11);
}

TEST(ErrorEstimate, IsNearTheTrueError) {
  Trial trial(Shared(plummer(8000)), {});
  for (const char* method : {"fmm", "barnes_hut"}) {
    trial.keys().set("method", method);
    trial.keys().set("tolerance", 1e-4);
    const Errors found = trial.errors();
    EXPECT_GT(found.estimate, found.gradient / 4) << method;
    EXPECT_LT(found.estimate, found.gradient * 4) << method;
  }
}

TEST(BarnesHut, IsExactAtNoAngleAndErrsWithItsSquare) {
  for (const Cloud& cloud : {plummer(8000), cube(8000)}) {
    Trial trial(Shared(cloud), {});
    trial.keys().set("method", "barnes_hut");
    for (const double theta : {0.7, 0.5, 0.3, 0.0}) {
      trial.keys().set("theta", theta);
      const Errors found = trial.errors();
      // The first term left out is the quadrupole, at most theta^2/4 of a cell's pull.
      EXPECT_LT(std::max(found.gradient, found.velocity), theta * theta / 30 + 1e-14) << theta;
      EXPECT_GE(found.gradient, theta * theta * 1e-5) << theta;
    }
  }
}

TEST(BarnesHut, KeepsTheDipolesOfMixedSigns) {
  // Without them this field would be lost at any distance. A cut between ranks can part a pair,
  // which leaves a quadrupole, so the targets are far enough for that to fade.
  const Shared targets(transformed(surface(500), 3000, 1, {}));
  Trial trial(Shared(dipoles(4000, 1e-3)), targets);
  trial.keys().set("method", "barnes_hut");
  EXPECT_LT(trial.errors().gradient, 0.02);
}

struct KernelRun {
  Timers timers{with_sum_phases({})};
  Shared cloud;
  InputVectors positions = as_input(cloud.mine.positions);
  PointSet points{*world(), positions, Orb(ranks().size()).balance(ranks(), positions)};
  std::vector<double> potentials = std::vector<double>(cloud.mine.size(), 7);
  std::vector<Vec3> gradients = std::vector<Vec3>(cloud.mine.size(), {7, 7, 7});

  SumReport sum(const SumSettings& settings) {
    return laplace({*world(), timers, settings, points}, cloud.mine.charges, potentials,
                   as_output(gradients));
  }
};

TEST(Sum, ResolvesTheFieldBehindTightBinariesWhenAsked) {
  Cloud binaries = plummer(3000);
  for (std::size_t i = 0; i < 3000; ++i) {
    binaries.add(binaries.positions[i] + Vec3{1e-6, 0, 0}, binaries.charges[i], {});
  }
  KernelRun run{.cloud = Shared(binaries)};
  run.sum({.tolerance = 1e-4, .resolves_far_field = true});
  // Partners pull along x alone, and 1e9 times as hard as the rest.
  std::array<double, 2> squares{};
  for (std::size_t i = 0; i < run.gradients.size(); i += 10) {
    const Vec3 exact =
        plain_sum(binaries, run.cloud.mine.positions[i], run.cloud.first + i).gradient;
    squares[0] += std::pow(run.gradients[i].y - exact.y, 2);
    squares[1] += exact.y * exact.y;
  }
  ranks().sum(squares);
  EXPECT_LT(std::sqrt(squares[0] / squares[1]), 1e-4);
}

TEST(Sum, GivesACrowdInOnePlaceAPotentialButNoField) {
  for (const SumMethod method : {SumMethod::fmm, SumMethod::barnes_hut}) {
    KernelRun run{.cloud =
                      Shared(transformed(plummer(100'000), 0, 1, {1, 2, 3}), ranks().size() - 1)};
    run.sum({.method = method, .softening = {0.1}});
    for (const Vec3& gradient : run.gradients) ASSERT_EQ(gradient, (Vec3{0, 0, 0}));
    for (const double potential : run.potentials) ASSERT_NEAR(potential, (1 - 1e-5) / 0.1, 1e-11);
  }
}

TEST(Sum, CountsLinearWorkAtAnyPlummerSoftening) {
  const auto work_per_point = [](std::size_t n, double softening) {
    KernelRun run{.cloud = Shared(plummer(n))};
    const std::vector<double> work = run.sum({.tolerance = 1e-3, .softening = {softening}}).work;
    return ranks().sum(std::reduce(work.begin(), work.end())) / static_cast<double>(n);
  };
  const double unsoftened = work_per_point(20'000, 0);
  for (const double softening : {0.02, 0.3, 100.0}) {
    // A direct sum counts 1, and near lists would count most of the points.
    const double work = work_per_point(20'000, softening);
    EXPECT_GT(work, 100) << softening;
    EXPECT_LT(work, 3 * unsoftened) << softening;
  }
}

TEST(Sum, RefusesAResultThatOverflowsAndLeavesTheOutputAlone) {
  KernelRun run{.cloud = Shared(transformed(cube(1000), 1e-200, 1, {}))};
  EXPECT_TRUE(fails_with(ranks(), Status::bad_argument, "overflows", [&] { run.sum({}); }));
  for (const Vec3& gradient : run.gradients) ASSERT_EQ(gradient, (Vec3{7, 7, 7}));
}

}  // namespace
}  // namespace weft::test
