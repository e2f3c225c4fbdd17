#include "parallel/orb.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/random.h"
#include "harness.h"

namespace weft::test {
namespace {

using Shape = std::function<Vec3(std::int64_t)>;

constexpr std::int64_t total = 8000;

const Communicator& ranks() { return world()->communicator(); }

Vec3 in_cube(std::int64_t i) {
  return {random_uniform(1, i), random_uniform(2, i), random_uniform(3, i)};
}

/// Around the origin, from -1 to 1.
Vec3 centred(std::int64_t i) { return 2 * in_cube(i) - Vec3{1, 1, 1}; }

Vec3 on_lattice(std::int64_t i) {
  const std::int64_t row = i / 20;
  const std::int64_t plane = row / 20;
  return {double(i % 20), double(row % 20), double(plane)};
}

/// This rank's share of a shape's points. Of several ranks, the first has none.
struct Cloud {
  std::vector<Vec3> points;
  std::vector<double> weights;

  explicit Cloud(const Shape& shape, std::int64_t count = total) {
    const int idle = ranks().size() > 1 ? 1 : 0;
    if (ranks().rank() < idle) return;
    const Share share(count, ranks().rank() - idle, ranks().size() - idle);
    for (std::int64_t i = share.first; i < share.last; ++i) points.push_back(shape(i));
  }

  std::vector<int> balance(Orb& orb) const {
    const InputVectors view =
        points.empty() ? InputVectors{}
                       : InputVectors{points.size(), &points[0].x, &points[0].y, &points[0].z, 3};
    return orb.balance(ranks(), view, weights);
  }

  /// The heaviest part over the mean.
  double imbalance(const Orb& orb, const std::vector<int>& parts) const {
    std::vector<double> loads(orb.parts());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      loads.at(parts[i]) += weights.empty() ? 1 : weights[i];
    }
    ranks().sum(loads);
    return std::ranges::max(loads) * orb.parts() / std::reduce(loads.begin(), loads.end());
  }

  std::vector<int> look_up(const Orb& orb) const {
    std::vector<int> parts(points.size());
    std::ranges::transform(points, parts.begin(), [&](const Vec3& p) { return orb.part_of(p); });
    return parts;
  }
};

testing::AssertionResult balances(Orb& orb, const Cloud& cloud, double limit = 1.05) {
  const std::vector<int> parts = cloud.balance(orb);
  const double imbalance = cloud.imbalance(orb, parts);
  const std::vector<double> cuts = orb.to_numbers();
  std::vector<double> first_cuts = cuts;
  ranks().broadcast(std::span(first_cuts));
  if (cuts != first_cuts) return testing::AssertionFailure() << "the ranks hold different cuts";
  if (parts != cloud.look_up(orb)) return testing::AssertionFailure() << "part_of disagrees";
  return testing::AssertionResult(imbalance <= limit)
         << orb.parts() << " parts have an imbalance of " << imbalance;
}

double share_moved(const std::vector<int>& before, const std::vector<int>& after) {
  double moved = 0;
  for (std::size_t i = 0; i < before.size(); ++i) moved += before[i] != after[i] ? 1 : 0;
  return ranks().sum(moved) / total;
}

std::vector<std::pair<const char*, Shape>> shapes() {
  constexpr double largest = std::numeric_limits<double>::max();
  return {
      {"cube", in_cube},
      {"lattice", on_lattice},
      {"plane", [](auto i) { return Vec3{in_cube(i).x, 7, in_cube(i).z}; }},
      {"line", [](auto i) { return Vec3{0, -0.0, in_cube(i).x}; }},
      {"cusp", [](auto i) { return std::pow(random_uniform(4, i), 40) * centred(i); }},
      {"outlier", [](auto i) { return (i == 5 ? 1e200 : 1) * centred(i); }},
      {"far away", [](auto i) { return in_cube(i) + Vec3{1e13, -1e13, 1e13}; }},
      {"huge", [](auto i) { return largest * centred(i); }},
      {"tiny", [](auto i) { return 1e-290 * centred(i); }},
      {"doubled", [](auto i) { return in_cube(i % (total / 2)); }},
  };
}

TEST(Orb, BalancesAnyShapeIntoAnyNumberOfParts) {
  for (const auto& [name, shape] : shapes()) {
    const Cloud cloud(shape);
    for (const int parts : {1, 2, 3, 5, 7, 16, 37}) {
      Orb orb(parts);
      EXPECT_TRUE(balances(orb, cloud)) << name;
    }
  }
}

TEST(Orb, RecoversFromTheCutsOfAnyOtherShape) {
  Orb orb(6);
  const auto all = shapes();
  for (std::uint64_t round = 0; round < 40; ++round) {
    const auto& [name, shape] = all[random_bits(5, round) % all.size()];
    EXPECT_TRUE(balances(orb, Cloud(shape))) << name << " in round " << round;
  }
}

TEST(Orb, BalancesWeightsRatherThanCounts) {
  for (const double unit : {1.0, 1e-200, 1e200}) {
    Cloud cloud(in_cube);
    for (const Vec3& point : cloud.points) {
      cloud.weights.push_back(point.y < 0.3 ? 0 : unit * std::exp(4 * point.x));
    }
    for (const int parts : {2, 3, 11}) {
      Orb orb(parts);
      EXPECT_TRUE(balances(orb, cloud)) << unit;
    }
  }
}

TEST(Orb, CutsACubeIntoEightHalfSizedCubes) {
  const Cloud cloud(in_cube);
  Orb orb(8);
  const std::vector<int> parts = cloud.balance(orb);
  std::vector<Box> boxes(8);
  for (std::size_t i = 0; i < parts.size(); ++i) boxes[parts[i]].include(cloud.points[i]);
  ranks().unite(boxes);
  for (const Box& box : boxes) EXPECT_NEAR(box.longest_side(), 0.5, 0.05);
}

TEST(Orb, KeepsCoincidentPointsTogetherAndSharesOutTheirHeaps) {
  for (const int heaps : {1, 2, 4, 8}) {
    const Cloud cloud([&](std::int64_t i) { return on_lattice(211 * (i % heaps)); });
    Orb orb(4);
    EXPECT_TRUE(balances(orb, cloud, std::max(1.0, 4.0 / heaps))) << heaps << " heaps";
  }
}

TEST(Orb, CopesWithFewerPointsThanParts) {
  Orb orb(8);
  EXPECT_TRUE(Cloud(in_cube, 0).balance(orb).empty());
  for (const int count : {1, 2, 4, 8}) {
    EXPECT_TRUE(balances(orb, Cloud(in_cube, count), 8.0 / count)) << count << " points";
  }
}

TEST(Orb, MovesFewPointsOnASmallDriftAndStaysBalanced) {
  Orb orb(7);
  std::vector<int> before = Cloud(in_cube).balance(orb);
  const std::vector<double> cuts = orb.to_numbers();
  EXPECT_TRUE(Cloud(in_cube).balance(orb) == before);
  EXPECT_EQ(orb.to_numbers(), cuts);

  // A step carries about 0.5% of the points across each plane. Turning one would move a third.
  for (int step = 1; step <= 30; ++step) {
    const Cloud cloud([&](std::int64_t i) {
      const Vec3 start = in_cube(i);
      return start + 0.005 * step * Vec3{1, start.x, -start.z};
    });
    EXPECT_TRUE(balances(orb, cloud)) << "step " << step;
    const std::vector<int> after = cloud.look_up(orb);
    EXPECT_LT(share_moved(before, after), 0.06) << "step " << step;
    before = after;
  }
}

TEST(Orb, GoesOnAlikeFromItsNumbers) {
  Orb orb(5);
  EXPECT_EQ(Orb::from_numbers(orb.to_numbers()).to_numbers(), orb.to_numbers());
  const Cloud cloud(on_lattice);
  const std::vector<int> parts = cloud.balance(orb);
  Orb restored = Orb::from_numbers(orb.to_numbers());
  EXPECT_EQ(restored.parts(), 5);
  EXPECT_TRUE(cloud.look_up(restored) == parts);

  const Cloud later([](std::int64_t i) { return on_lattice(i) + 3 * in_cube(i); });
  EXPECT_TRUE(later.balance(restored) == later.balance(orb));
}

TEST(Orb, ReplacesCutsFromDamagedNumbers) {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const std::vector<double> numbers{7, 0.5, 0.5, 0.5, nan, 0, 0, 0, 1, nan, nan, nan};
  Orb orb = Orb::from_numbers(numbers);
  EXPECT_TRUE(balances(orb, Cloud(in_cube)));
}

}  // namespace
}  // namespace weft::test
