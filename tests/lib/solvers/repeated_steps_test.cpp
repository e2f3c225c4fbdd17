// A step in a host's time loop allocates little, and makes no plan a second time.
#include "allocations.h"
#include "solvers/contours/contours.h"
#include "tangle/tangle_fixture.h"

namespace weft::test {
namespace {

std::shared_ptr<Context> one_thread() {
  auto context = std::make_shared<Context>();
  context->set_key("threads", 1);
  return context;
}

struct Counts {
  int first, most_later;
};

Counts counts_of(const std::function<void()>& call) {
  const auto count = [&] { return static_cast<int>(allocations_of(call).count); };
  Counts found{count(), 0};
  for (int i = 0; i < 4; ++i) found.most_later = std::max(found.most_later, count());
  testing::Test::RecordProperty("allocations",
                                format("{}, then {}", found.first, found.most_later));
  return found;
}

Counts counts_of_steps(TestTangle& tangle, int points) {
  tangle.add(ring(0.25, {0.5, 0.5, 0.5}), points);
  const double dt = 0.9 * tangle["stable_dt"];
  return counts_of([&] { tangle->step(dt); });
}

TEST(RepeatedStep, OfARingAllocatesLittleAndNothingForEachPoint) {
  TestTangle few(one_thread());
  TestTangle many(one_thread());
  const int for_few = counts_of_steps(few, 64).most_later;
  EXPECT_LT(for_few, 220);
  EXPECT_LE(counts_of_steps(many, 256).most_later, for_few);
}

// A grid's plans and tables take over a hundred allocations.
TEST(RepeatedStep, InAPeriodicBoxKeepsItsEwaldPlan) {
  TestTangle tangle(one_thread());
  const auto [first, later] = counts_of_steps(tangle.in_unit_cube(), 64);
  EXPECT_LT(later, 330);
  EXPECT_LT(later, first - 100);
}

TEST(RepeatedProbe, FarFromASmallRingKeepsAllItsEwaldPlans) {
  TestTangle tangle(one_thread());
  tangle.in_unit_cube().add(ring(0.01, {0.5, 0.5, 0.5}), 64);
  const auto [first, later] = counts_of([&] { tangle.induced({0.1, 0.2, 0.3}); });
  EXPECT_LT(later, 200);
  EXPECT_LT(later, first - 200);
}

TEST(RepeatedStep, OfAPatchAllocatesLittle) {
  Contours contours(one_thread());
  contours.add_ellipse({0, 2, 1, 0, 1}, 64);
  EXPECT_LT(counts_of([&] { contours.step(0.05); }).most_later, 150);
}

}  // namespace
}  // namespace weft::test
