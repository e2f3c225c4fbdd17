#include "solvers/tangle/shapes.h"

#include <cmath>
#include <numbers>

#include "harness.h"
#include "solvers/tangle/helium.h"

namespace weft::test {
namespace {

using std::numbers::pi;

const Communicator alone;

Domain channel() {
  return Domain(
      {{{Boundary::periodic, -1, 2}, {Boundary::wall, 1, 3}, {Boundary::periodic, 0, 4}}});
}

TEST(Helium, InterpolatesBetweenTheMeasuredValues) {
  EXPECT_DOUBLE_EQ(helium_at(1.9).alpha, 0.206);
  EXPECT_DOUBLE_EQ(helium_at(1.9).density_ratio(), 84.44 / 61.03);
  EXPECT_DOUBLE_EQ(helium_at(1.9).kinematic_viscosity(), 1.347e-6 / 61.03);
  // The two tables have different rows here.
  EXPECT_NEAR(helium_at(2.05).alpha_prime, (0.008318 + 0.003018) / 2, 1e-12);
  EXPECT_NEAR(helium_at(2.02).normal_density, 0.6 * 80.55 + 0.4 * 92.97, 1e-10);
  EXPECT_DOUBLE_EQ(helium_at(1.3F).alpha, 0.034);
  EXPECT_DOUBLE_EQ(helium_at(2.16F).alpha, 1.097);
}

TEST(Helium, HasTheDensityOfTheLiquidAndGrowingFriction) {
  for (int step = 0; step < 86; ++step) {
    const double temperature = coldest_helium + 0.01 * step;
    const Helium helium = helium_at(temperature);
    EXPECT_NEAR(helium.superfluid_density + helium.normal_density, 145.6, 0.5) << temperature;
    EXPECT_LT(helium.alpha, helium_at(temperature + 0.01).alpha) << temperature;
  }
}

TEST(Helium, RefusesTemperaturesBeyondItsTable) {
  for (const double temperature : {0.0, 1.299, 2.161, std::nan("")}) {
    EXPECT_TRUE(fails_with(Status::bad_argument, "1.3 to 2.16 K", [&] { helium_at(temperature); }));
  }
}

TEST(Shapes, ARingTurnsAboutItsNormal) {
  const Vec3 centre{1, 2, 3};
  for (const Vec3 direction : {Vec3{0, 0, 1}, Vec3{0, -1, 0}, Vec3{1, 0, 0}, Vec3{0.6, 0, -0.8}}) {
    for (const double scale : {1.0, 1e-200, 1e200}) {
      const Filaments ring = make_ring(alone, {centre, scale * direction, 2}, {.points = 12});
      Vec3 area{0, 0, 0};
      for (int i = 0; i < 12; ++i) {
        EXPECT_NEAR(norm(ring.points[i] - centre), 2, 1e-14);
        area += 0.5 * cross(ring.points[i] - centre, ring.points[(i + 1) % 12] - centre);
      }
      EXPECT_LT(norm(area - 12 * direction), 1e-13);  // A dodecagon has the area 3 R^2.
    }
  }
  EXPECT_EQ(make_ring(alone, {centre, {0, 0, 1}, 1}, {.resolution = pi / 10}).sizes.at(0), 20);
}

TEST(Shapes, AWrappingLineIsARightHandedHelixEitherWay) {
  for (const int sign : {1, -1}) {
    const Filaments line =
        make_line(alone, channel(), {sign > 0 ? "z" : " -Z", {0, 2, 9}, 0.1, 2}, {.points = 16});
    EXPECT_EQ(line.wraps.at(0), (std::array{0, 0, sign}));
    EXPECT_DOUBLE_EQ(line.points[1].z - line.points[0].z, sign * 0.25);
    for (const Vec3& point : line.points) {
      EXPECT_NEAR(point.x, 0.1 * std::cos(pi * point.z), 1e-15);
      EXPECT_NEAR(point.y, 2 + 0.1 * std::sin(pi * point.z), 1e-15);
    }
  }
}

TEST(Shapes, ALineBetweenWallsEndsExactlyOnThem) {
  const Filaments line = make_line(alone, channel(), {"y", {0.5, 0, 2}, 0.1, 1}, {.points = 13});
  EXPECT_EQ(line.points.front(), (Vec3{0.5, 1, 2.1}));
  EXPECT_EQ(line.points.back(), (Vec3{0.5, 4, 1.9}));
  EXPECT_EQ(line.wraps.at(0), (std::array{0, 0, 0}));
  EXPECT_TRUE(ends_on_walls(channel(), line.points));
}

TEST(Shapes, RandomRingsAreAlikeOnAnyRanksAndKeepOffTheWalls) {
  const Communicator& ranks = world()->communicator();
  const RandomRings rings{.count = 1000, .radius = 0.5, .seed = -7};
  const Filaments all = make_random_rings(alone, channel(), rings, {.points = 16});
  const Filaments mine = make_random_rings(ranks, channel(), rings, {.points = 16});
  const Share share(rings.count, ranks.rank(), ranks.size());
  EXPECT_EQ(mine.points, std::vector(all.points.begin() + 16 * share.first,
                                     all.points.begin() + 16 * share.last));
  Box box;
  for (const Vec3& point : all.points) box.include(point);
  const double spacing = pi / 16;
  EXPECT_NEAR(box.lower.y, 1.02 + spacing, 0.02);
  EXPECT_NEAR(box.upper.y, 3.98 - spacing, 0.02);
  EXPECT_LT(box.lower.x, -1.3);
  EXPECT_GT(box.upper.z, 4.3);

  Vec3 mean_square{0, 0, 0};
  for (std::size_t i = 0; i < all.points.size(); i += 16) {
    const Vec3 normal =
        cross(all.points[i] - all.points[i + 8], all.points[i + 4] - all.points[i + 12]);
    for (int axis = 0; axis < 3; ++axis) mean_square[axis] += normal[axis] * normal[axis] / 1000;
  }
  for (int axis = 0; axis < 3; ++axis) EXPECT_NEAR(mean_square[axis], 1.0 / 3, 0.03);
}

TEST(Shapes, NameWhatIsWrong) {
  const auto expect_refusal = [](std::string_view text, const std::function<void()>& work) {
    EXPECT_TRUE(fails_with(Status::bad_argument, text, work));
  };
  const Ring ring{{0, 0, 0}, {0, 0, 1}, 1};
  expect_refusal("at least 6", [&] { make_ring(alone, ring, {.points = 5}); });
  expect_refusal("resolution is not set", [&] { make_ring(alone, ring, {}); });
  expect_refusal("at most", [&] { make_ring(alone, ring, {.resolution = 1e-300}); });
  expect_refusal("normal is zero", [] { make_ring(alone, {{}, {0, 0, 0}, 1}, {.points = 9}); });
  expect_refusal("radius is 0", [] { make_ring(alone, {{}, {0, 0, 1}, 0}, {.points = 9}); });
  expect_refusal("\"-z\"", [] { make_line(alone, channel(), {"w", {}, 0, 0}, {.points = 9}); });
  expect_refusal("boundary_x", [] { make_line(alone, Domain(), {"x", {}, 0, 0}, {.points = 9}); });
  expect_refusal("waves = 5", [] { make_line(alone, channel(), {"x", {}, 1, 5}, {.points = 9}); });
  expect_refusal("length_x", [] { make_random_rings(alone, Domain(), {1, 1, 0}, {.points = 9}); });
  expect_refusal("length_y", [] { make_random_rings(alone, channel(), {1, 2, 0}, {.points = 9}); });
}

}  // namespace
}  // namespace weft::test
