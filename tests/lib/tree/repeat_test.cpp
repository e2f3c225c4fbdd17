// What a sum allocates when a time loop calls it again.
#include "allocations.h"
#include "harness.h"
#include "reference/clouds.h"
#include "solvers/nbody/nbody.h"
#include "tree/tree.h"

namespace weft::test {
namespace {

struct Limits {
  std::size_t points, count, bytes_per_point;
};

/// A direct sum needs a few arrays over the points. Multipoles add some for each thousand points,
/// but none for each leaf. The tables of the harmonics would take 240 kB or more.
constexpr std::array<Limits, 3> limits{{{100, 40, 500}, {2000, 250, 600}, {20'000, 1200, 600}}};

void expect_few_allocations(const Limits& most, const std::function<void()>& call) {
  call();
  const Allocations second = allocations_of(call);
  EXPECT_GT(second.count, 0);
  EXPECT_LE(second.count, most.count) << most.points;
  EXPECT_LE(second.bytes, most.bytes_per_point * most.points) << most.points;
  EXPECT_EQ(allocations_of(call).bytes, second.bytes) << most.points;
}

std::shared_ptr<Context> one_thread() {
  auto context = std::make_shared<Context>();
  context->keys().set("threads", 1);
  return context;
}

TEST(RepeatedCall, OfATreeAllocatesLittle) {
  for (const Limits& most : limits) {
    const Cloud cloud = plummer(most.points);
    std::vector<double> potentials(cloud.size());
    std::vector<Vec3> gradients(cloud.size());
    Tree tree(one_thread());
    expect_few_allocations(most, [&] {
      tree.set_points(as_input(cloud.positions));
      tree.laplace(cloud.charges, potentials, as_output(gradients));
    });
  }
}

TEST(RepeatedCall, OfAnNBodyStepAllocatesLittle) {
  for (Limits most : limits) {
    const Cloud cloud = plummer(most.points);
    const std::vector<Vec3> velocities(cloud.size());
    NBody system(one_thread());
    system.set(cloud.charges, as_input(cloud.positions), as_input(velocities));
    // A failed step must leave the bodies as they were, so it works on copies.
    most.bytes_per_point += 3 * sizeof(Body);
    expect_few_allocations(most, [&] { system.step(1e-12); });
  }
}

}  // namespace
}  // namespace weft::test
