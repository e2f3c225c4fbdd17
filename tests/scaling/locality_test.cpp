// What concerns one rank alone must not travel to the others.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <vector>

#include "bench/measure.h"
#include "traffic.h"

namespace weft::scaling {
namespace {

using bench::check;

TEST(Traffic, CountsRowsThatGoToTheNextRank) {
  const bench::BenchContext context(MPI_COMM_WORLD, 1);
  const std::vector<std::int64_t> next(100, (context.rank() + 1) % context.ranks());
  std::vector<double> rows(100), received(100);
  weft_route route = nullptr;
  check(weft_route_create(context.handle(), 100, next.data(), &route));
  const Traffic traffic =
      traffic_of([&] { check(weft_route_forward(route, 1, rows.data(), received.data())); });
  EXPECT_EQ(traffic.messages, 1);
  EXPECT_EQ(traffic.bytes, 800);
  EXPECT_EQ(traffic.partners, 2);
  EXPECT_EQ(traffic.exchanges, 1);
  weft_destroy(route);
}

/// A stack of pairs of rings that all but touch, far along x from those of the other ranks.
void add_touching_rings(weft_tangle tangle, int rank, std::int64_t pairs) {
  constexpr std::int64_t points = 16;
  std::vector<double> x;
  for (std::int64_t ring = 0; ring < 2 * pairs; ++ring) {
    const std::int64_t pair = ring / 2;
    for (int i = 0; i < points; ++i) {
      const double angle = 2 * std::numbers::pi * (i + 0.5) / points;
      x.insert(x.end(), {1e4 * rank + 2.0 * (ring % 2) + std::cos(angle), std::sin(angle),
                         static_cast<double>(pair)});
    }
  }
  const std::vector sizes(2 * pairs, points);
  check(weft_tangle_add(tangle, 2 * pairs, sizes.data(), nullptr, &x[0], &x[1], &x[2], 3));
}

TEST(Tangle, ReconnectsAndTracesFilamentsWhereTheyAre) {
  constexpr std::int64_t pairs = 1000;
  const bench::BenchContext context(MPI_COMM_WORLD, 1);
  weft_tangle tangle = nullptr;
  check(weft_tangle_create(context.handle(), &tangle));
  check(weft_set_int(tangle, "remesh", 0));
  add_touching_rings(tangle, context.rank(), pairs);

  double impulse = 0;
  const Traffic reconnecting = traffic_of([&] { check(weft_tangle_step(tangle, 0)); });
  const Traffic tracing = traffic_of([&] { check(weft_measure(tangle, "impulse_z", &impulse)); });
  std::int64_t filaments = 0;
  check(weft_get_int(tangle, "filaments", &filaments));
  EXPECT_EQ(filaments, pairs * context.ranks());

  // Not a byte for each of the other ranks' pairs.
  const std::int64_t others = pairs * (context.ranks() - 1);
  EXPECT_LT(reconnecting.bytes + reconnecting.collective_bytes, others);
  EXPECT_LT(tracing.bytes + tracing.collective_bytes, others);
  weft_destroy(tangle);
}

}  // namespace
}  // namespace weft::scaling

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  GTEST_FLAG_SET(brief, true);
  testing::InitGoogleTest(&argc, argv);
  const int result = RUN_ALL_TESTS();
  MPI_Finalize();
  return result;
}
