// clang-format off
#include "base/simd.h"
#include <hwy/targets.h>
// clang-format on

#include <algorithm>

#include "base/random.h"
#include "grid/hosts.h"
#include "grid/outreach.h"
#include "grid/tile.h"

namespace weft::test {
namespace {

const Communicator& all_ranks() { return world()->communicator(); }

/// Noise that a float holds exactly.
double noise_at(const Index3& index) {
  return static_cast<float>(random_uniform(index[0] + 100 * index[1], index[2]) - 0.5);
}

double nothing_at(const Index3& /*index*/) { return 0; }

/// Points in several periods and on the walls. Rank 1 has none, and the last a crowd as well.
std::vector<Vec3> points_for(const Host& host) {
  const int rank = all_ranks().rank();
  const int scattered = rank == 1 ? 0 : 150;
  std::vector<Vec3> points(scattered + (rank + 1 == all_ranks().size() ? 600 : 0));
  for (int i = 0; i < std::ssize(points); ++i) {
    for (int a = 0; a < 3; ++a) {
      double part = random_uniform(rank, 3 * i + a);
      if (i >= scattered) {
        part = 0.1 + 0.1 * part;
      } else {
        part = host.has_walls[a] ? std::clamp(1.2 * part - 0.1, 0.0, 1.0) : 5 * part - 2;
      }
      points[i][a] = Host::origin[a] + part * Host::length[a];
    }
  }
  return points;
}

/// The textbook's weights on the values around x, by their index.
std::vector<std::pair<int, double>> plain_weights(const Host& host, int axis, int component,
                                                  double x, int stencil) {
  const int n = host.size[axis];
  int lowest = -4 * n - 6;
  int highest = 4 * n + 6;
  if (host.has_walls[axis]) {
    const bool is_on_faces = host.is_on_faces(axis, component);
    lowest = is_on_faces && host.staggering == "faces" ? -1 : 0;
    highest = is_on_faces && host.staggering == "lower_faces" ? n : n - 1;
  }
  int below = lowest;
  while (below < highest && host.place(axis, component, below + 1) <= x) ++below;
  const int first = std::clamp(below + 1 - stencil / 2, lowest, highest + 1 - stencil);
  std::vector<std::pair<int, double>> weights;
  for (int i = first; i < first + stencil; ++i) {
    double weight = 1;
    for (int m = first; m < first + stencil; ++m) {
      const double other = host.place(axis, component, m);
      if (m != i) weight *= (x - other) / (host.place(axis, component, i) - other);
    }
    if (!host.has_walls[axis] || (i >= 0 && i < n)) weights.emplace_back(wrapped(i, n), weight);
  }
  return weights;
}

double plain_value(const Host& host, int component, const Vec3& point, int stencil) {
  const auto along_x = plain_weights(host, 0, component, point.x, stencil);
  const auto along_y = plain_weights(host, 1, component, point.y, stencil);
  double sum = 0;
  for (const auto& [k, z] : plain_weights(host, 2, component, point.z, stencil)) {
    for (const auto& [j, y] : along_y) {
      for (const auto& [i, x] : along_x) sum += x * y * z * noise_at({i, j, k});
    }
  }
  return sum;
}

double integral(const Host& host, int component, const HostArray& density,
                const HostArray::Values& factor) {
  double sum = 0;
  density.for_each_index([&](const Index3& index) {
    sum += density[index] * host.volume(component, index) * factor(index);
  });
  return all_ranks().sum(sum);
}

class HostLayout : public testing::TestWithParam<Host> {
 protected:
  void TearDown() override {
    hwy::SetSupportedTargetsForTest(0);
    world()->set_key("threads", 1);
  }

  const Host& layout = GetParam();
  std::shared_ptr<Grid> described = grid_of(layout);
  std::vector<Vec3> samples = points_for(layout);
  HostArray noise{layout, noise_at};
  double rounding = layout.is_single ? 2e-3 : 1e-10;
};

INSTANTIATE_TEST_SUITE_P(Hosts, HostLayout, testing::ValuesIn(hosts()),
                         [](const auto& test) { return test.param.name; });

TEST_P(HostLayout, InterpolatesAsTheTextbookDoes) {
  for (const auto& [component, stencil] : {std::pair(0, 4), {1, 4}, {2, 6}, {3, 4}, {3, 2}}) {
    described->set_key("stencil", stencil);
    std::vector<double> values(samples.size());
    described->interpolate(component, noise.first(), as_input(samples), values);
    double worst = 0;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const double expected = plain_value(layout, component, samples[i], stencil);
      worst = std::max(worst, std::abs(values[i] - expected));
    }
    EXPECT_LT(worst, 1e-11) << "component " << component << ", stencil " << stencil;
  }
}

TEST_P(HostLayout, ATileGivesTheTextbooksValuesOrLeavesThePointsToOtherRanks) {
  const std::array<HostArray, 3> arrays{noise, noise, noise};
  const std::array shared{arrays[0].first(), arrays[1].first(), arrays[2].first()};
  const Fluid fluid = described->fluid(shared, shared);
  const BlockGrid& grid = fluid.grid();
  Tile tile;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (std::size_t i = 0; i + 7 <= std::min<std::size_t>(samples.size(), 150); i += 7) {
      // The tile is laid around two places, and the last five points mostly miss it.
      std::vector<Vec3> points(64, samples[i]);
      points[60] = samples[i + 1];
      tile.cover(grid, fluid.velocity(), points);
      points.assign(&samples[i], &samples[i] + (i % 2 == 0 ? 7 : 1));
      std::vector<Vec3> values(points.size());
      const auto failed = tile.sample(points, values);
      for (std::size_t k = 0; k < points.size(); ++k) {
        if (std::ranges::count(failed, k) > 0) {
          EXPECT_FALSE(holds_stencils(grid, grid.interpolation(), {&points[k], 1}));
          continue;
        }
        for (int a = 0; a < 3; ++a) {
          EXPECT_NEAR(values[k][a], plain_value(layout, a + 1, points[k], 4), 1e-11);
        }
      }
    }
  }
}

TEST_P(HostLayout, ATileWithItsRimServesACrowdInAnyRanksBlock) {
  const std::array<HostArray, 3> arrays{noise, noise, noise};
  const std::array shared{arrays[0].first(), arrays[1].first(), arrays[2].first()};
  const Fluid fluid = described->fluid(shared, shared);
  const BlockGrid& grid = fluid.grid();
  constexpr std::size_t per_tile = 32;
  std::vector<Vec3> points;
  for (const Vec3& sample : samples) points.resize(points.size() + per_tile, sample);
  const TileRims rims(grid, fluid.velocity(), points, per_tile);
  Tile tile;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    tile.cover(grid, fluid.velocity(), {&points[i * per_tile], per_tile}, rims.of(i));
    Vec3 value{};
    if (!tile.sample({&samples[i], 1}, {&value, 1}).empty()) {
      bool is_at_a_wall = false;
      for (int a = 0; a < 3; ++a) {
        const int index = grid.places(a).index_at(samples[i][a]);
        is_at_a_wall |= !grid.axis(a).is_periodic && (index < 3 || index + 4 > grid.axis(a).size);
      }
      EXPECT_TRUE(is_at_a_wall);
      continue;
    }
    for (int a = 0; a < 3; ++a) {
      EXPECT_NEAR(value[a], plain_value(layout, a + 1, samples[i], 4), 1e-11);
    }
  }
}

TEST_P(HostLayout, SpreadsByTheAdjointOnEveryInstructionSet) {
  std::vector<double> amounts(samples.size());
  for (std::size_t i = 0; i < amounts.size(); ++i) amounts[i] = random_uniform(7, i);
  for (int component = 0; component < 4; ++component) {
    double expected = 0;
    for (std::size_t i = 0; i < amounts.size(); ++i) {
      expected += amounts[i] * plain_value(layout, component, samples[i], 4);
    }
    expected = all_ranks().sum(expected) + integral(layout, component, noise, noise_at);
    hwy::SetSupportedTargetsForTest(0);
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      hwy::SetSupportedTargetsForTest(target);
      world()->set_key("threads", 1 + component % 2);
      const HostArray density(layout, noise_at);
      described->spread(component, as_input(samples), amounts, density.first());
      EXPECT_NEAR(integral(layout, component, density, noise_at), expected, rounding);
      EXPECT_TRUE(density.has_its_ghosts());
    }
  }
}

TEST_P(HostLayout, PositiveKernelsGiveTheForceTheWorkThatTheySample) {
  for (const auto& [smoothing, count] : {std::pair(0.0, 10), {0.0, 999}, {1e-9, 10}, {0.3, 200}}) {
    const Kernel kernel = Kernel::positive(smoothing);
    const auto points = std::span(samples).last(std::min<std::size_t>(count, samples.size()));
    const std::array<HostArray, 3> arrays{noise, noise, noise};
    const std::array shared{arrays[0].first(), arrays[1].first(), arrays[2].first()};
    Fluid fluid = described->fluid(shared, shared);
    const std::vector<Vec3> forces(points.size(), {1, 2, 3});
    fluid.push(kernel, points, forces);
    fluid.push(kernel, points, forces);
    Vec3 sum{0, 0, 0};
    for (const Vec3& velocity : fluid.velocity_at(kernel, points)) sum += velocity;
    fluid.deliver();
    for (int a = 0; a < 3; ++a) {
      EXPECT_NEAR(integral(layout, a + 1, arrays[a], noise_at),
                  2 * (a + 1) * all_ranks().sum(sum[a]), rounding);
      EXPECT_TRUE(arrays[a].has_its_ghosts());
      arrays[a].for_each_index([&](const Index3& index) { EXPECT_GE(arrays[a][index], 0); });
      // A wall that has no value takes a part of the force across it.
      if (layout.has_walls[a] && layout.is_on_faces(a, a + 1)) continue;
      const double total = 2.0 * (a + 1) * static_cast<double>(all_ranks().sum(std::ssize(points)));
      EXPECT_NEAR(integral(layout, a + 1, arrays[a], [](auto) { return 1; }) / total, 1, rounding);
    }
  }
}

Host plain_host(const Index3& size) {
  return {.name = "plain", .staggering = "none", .cut = Cut::z_slabs, .size = size};
}

TEST(Interpolation, HasThePublishedErrorsOnAWave) {
  const Host host = plain_host({1, 1, 16});
  const double wavenumber = 2 * std::numbers::pi / Host::length.z;
  const HostArray wave(host, [&](const Index3& index) {
    return std::cos(wavenumber *
                    (host.mark(2, index[2]) - host.mark(2, 1) / 2 - host.mark(2, 0) / 2));
  });
  // The error is largest at a crest that lies midway between two values.
  const std::array<Vec3, 1> crest{{{0, 0, (host.mark(2, 0) + host.mark(2, 1)) / 2}}};
  const auto grid = grid_of(host);
  for (const auto& [stencil, error] : {std::pair(2, 1.9e-2), {4, 5.5e-4}, {6, 1.7e-5}}) {
    grid->set_key("stencil", stencil);
    std::array<double, 1> value{};
    grid->interpolate(0, wave.first(), as_input(crest), value);
    EXPECT_NEAR(1 - value[0], error, 0.04 * error);
  }
}

TEST(Smoothing, IsTheForcesStandardDeviation) {
  const Host host = plain_host({30, 20, 15});  // Cells of 0.1.
  const auto grid = grid_of(host);
  const std::array<Vec3, 1> point{{{0.53, 1, 1}}};
  for (const auto& [smoothing, variance] : {std::pair(0.0, 0.01 / 3), {0.2, 0.04}}) {
    const std::vector<HostArray> arrays(3, HostArray(host, nothing_at));
    const std::array shared{arrays[0].first(), arrays[1].first(), arrays[2].first()};
    Fluid fluid = grid->fluid(shared, shared);
    fluid.push(Kernel::positive(smoothing), point,
               std::array{Vec3{1.0 / all_ranks().size(), 0, 0}});
    fluid.deliver();
    const auto squared_distance = [&](const Index3& index) {
      return std::pow(host.mark(0, index[0]) - point[0].x, 2);
    };
    EXPECT_NEAR(integral(host, 1, arrays[0], squared_distance), variance, 2e-3 * variance);
    EXPECT_TRUE(fails_with(all_ranks(), Status::bad_argument, "too wide",
                           [&] { fluid.velocity_at(Kernel::positive(100), point); }));
  }
}

TEST(Smoothing, CoversOnlyTheCellsInReachInAStronglyStretchedChannel) {
  const Host host{
      .name = "channel", .staggering = "centres", .cut = Cut::z_slabs, .size = {1, 1, 192}};
  const auto grid = grid_of(host);
  std::vector<double> faces(193);
  for (int i = 0; i <= 192; ++i) faces[i] = 1 - std::cos(std::numbers::pi * i / 192);
  grid->set_key("boundary_z", "wall");
  grid->set_coordinates("z", faces);
  const auto centre = [&](int i) { return (faces[i] + faces[i + 1]) / 2; };
  const HostArray height(host, [&](const Index3& index) { return centre(index[2]); });
  const HostValues none(static_cast<double*>(nullptr));
  const Fluid fluid =
      grid->fluid({height.first(), height.first(), height.first()}, {none, none, none});

  constexpr double sigma = 0.05;  // 370 of the cells at the walls, and 3 of those in the middle.
  for (const double z : {0.0, 0.003, 0.199, 1.0, 1.81, 2.0}) {
    double moment = 0;
    double sum = 0;
    for (int i = 0; i < 192; ++i) {
      const double distance = (centre(i) - z) / sigma;
      if (std::abs(distance) > 4) continue;
      const double weight = std::exp(-distance * distance / 2) * (faces[i + 1] - faces[i]);
      moment += weight * centre(i);
      sum += weight;
    }
    const std::array<Vec3, 1> point{{{0, 0, z}}};
    EXPECT_NEAR(fluid.velocity_at(Kernel::positive(sigma), point)[0].x, moment / sum, 1e-12) << z;
  }
}

TEST(Outreach, ACrowdBorrowsValuesAndScatteredPointsVisit) {
  const Host host = plain_host({32, 32, 32});
  const auto grid = grid_of(host);
  const HostArray zero(host, nothing_at);
  const std::array velocity{zero.first(), zero.first(), zero.first()};
  const HostValues none(static_cast<double*>(nullptr));
  const Fluid fluid = grid->fluid(velocity, {none, none, none});
  const Vec3 in_first_block{0, 0, Host::origin.z + 0.2};
  const bool is_foreign = all_ranks().rank() > 0;

  const Outreach crowd(fluid.grid(), {}, std::vector(1000, in_first_block));
  EXPECT_EQ(crowd.visitors().size(), 0);
  EXPECT_EQ(crowd.loans().borrowed().size(), is_foreign ? 1 : 0);
  const Outreach few(fluid.grid(), {}, std::vector(2, in_first_block));
  EXPECT_EQ(few.visitors().size(), is_foreign ? 2 : 0);
  EXPECT_EQ(few.loans().borrowed().size(), 0);
}

}  // namespace
}  // namespace weft::test
