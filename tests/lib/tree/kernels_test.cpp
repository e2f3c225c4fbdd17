// Every SIMD kernel against the plain loops, on each instruction set that this processor has.
#include "base/simd.h"

#include <hwy/targets.h>

#include <cmath>
#include <numbers>

#include "base/random.h"
#include "harness.h"
#include "reference/plain_sums.h"
#include "tree/order_rule.h"
#include "tree/point_series.h"
#include "tree/probe.h"
#include "tree/problem.h"
#include "tree/softened_series.h"
#include "tree/translations.h"
#include "tree/triage.h"

namespace weft::test {
namespace {

/// A cloud as the kernels take it.
struct Staged {
  Columns columns;
  Bodies bodies;
  Run all;

  Staged(const Cloud& cloud, Law law) : columns(3 + strength_components(law), cloud.size()) {
    for (std::size_t i = 0; i < cloud.size(); ++i) {
      for (int c = 0; c < columns.count(); ++c) {
        const double strength = law == Law::laplace ? cloud.charges[i] : cloud.vortices[i][c % 3];
        columns[c][i] = c < 3 ? cloud.positions[i][c] : strength;
      }
    }
    bodies = Bodies(columns);
    all = {&bodies, 0, cloud.size()};
  }
};

Columns zeros(std::size_t rows) {
  Columns results(result_columns, rows);
  for (int c = 0; c < result_columns; ++c) std::fill_n(results[c], rows, 0.0);
  return results;
}

Vec3 field_of(const PlainSum& sum, Law law) {
  return law == Law::laplace ? sum.gradient : 4 * std::numbers::pi * sum.velocity;
}

/// The relative L2 error of the field, or of the potential if that is larger.
double error_of(const Columns& results, Law law, const Cloud& sources, const Cloud& targets,
                PlainSoftening softening = {}) {
  std::array<double, 4> squares{};
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const auto self = &sources == &targets ? std::optional(i) : std::nullopt;
    const PlainSum exact = plain_sum(sources, targets.positions[i], self, softening);
    squares[0] += squared_norm(results.vector(i) - field_of(exact, law));
    squares[1] += squared_norm(field_of(exact, law));
    if (law == Law::laplace) {
      squares[2] += std::pow(results[potential_column][i] - exact.potential, 2);
    }
    squares[3] += exact.potential * exact.potential;
  }
  const double potential = squares[2] / squares[3];
  return std::sqrt(potential > squares[0] / squares[1] || std::isnan(potential)
                       ? potential
                       : squares[0] / squares[1]);
}

class Kernels : public testing::TestWithParam<std::tuple<std::int64_t, Law, Precision>> {
 protected:
  void SetUp() override { hwy::SetSupportedTargetsForTest(std::get<0>(GetParam())); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }

  static Law law() { return std::get<1>(GetParam()); }
  static Precision precision() { return std::get<2>(GetParam()); }
  static double rounding() { return precision() == Precision::single ? 1e-6 : 1e-14; }
  static SeriesFormat format() {
    return {law(), precision(), precision() == Precision::single ? 14 : highest_degree};
  }

  static SeriesFormat taylor() {
    return {law(), precision(), highest_taylor_degree, Basis::taylor};
  }

  static std::vector<Softening> softenings() {
    return {{}, {0.05, Softening::Kernel::plummer}, {0.1, Softening::Kernel::spline}};
  }
};

INSTANTIATE_TEST_SUITE_P(OnEachTarget, Kernels,
                         testing::Combine(testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                                          testing::Values(Law::laplace, Law::biot_savart),
                                          testing::Values(Precision::single, Precision::full)));

PlainSoftening plain(const Softening& softening) {
  return {softening.length, softening.kernel == Softening::Kernel::spline};
}

TEST_P(Kernels, SumPairsFromOneEndAndFromBoth) {
  for (const Cloud& cloud : {cube(601), coincident(150), dipoles(100, 1e-7), dipoles(100, 1e-13)}) {
    const Staged staged(cloud, law());
    const std::size_t cut = cloud.size() / 4;
    const weft::Run front{&staged.bodies, 0, cut};
    const weft::Run back{&staged.bodies, cut, cloud.size() - cut};
    for (const Softening& softening : softenings()) {
      // Softened dipoles cancel, which is not for the kernel to mend.
      if (softening.length > 0 && cloud.size() == 100) continue;
      const PairLaw pair_law{law(), softening, precision()};
      Columns results = zeros(cloud.size());
      add_pairs(pair_law, front, std::span(&front, 1), results);
      add_pairs(pair_law, back, std::span(&back, 1), results);
      add_mutual_pairs(pair_law, front, std::span(&back, 1), results);
      EXPECT_LT(error_of(results, law(), cloud, cloud, plain(softening)), rounding());
    }
  }
}

TEST_P(Kernels, SpareDigitsOfPairsOnlyWithinTheErrorAllowed) {
  if (precision() != Precision::single) return;
  const Cloud cloud = dipoles(200, 1e-4);
  const Staged staged(cloud, law());
  const weft::Run front{&staged.bodies, 0, 51};  // This parts a dipole.
  const weft::Run back{&staged.bodies, 51, 149};
  const auto sum = [&](const Softening& softening, double spare_error) {
    const PairLaw pair_law{law(), softening, precision(), spare_error};
    Columns results = zeros(cloud.size());
    add_pairs(pair_law, front, std::span(&front, 1), results);
    add_pairs(pair_law, back, std::span(&back, 1), results);
    add_mutual_pairs(pair_law, front, std::span(&back, 1), results);
    return results;
  };
  for (const Softening& softening : softenings()) {
    const Columns careful = sum(softening, 0);
    double error = 0;
    for (double spare_error = 1e-6; spare_error < 1e9; spare_error *= 3) {
      const Columns results = sum(softening, spare_error);
      double squares = 0;
      for (std::size_t i = 0; i < cloud.size(); ++i) {
        squares += squared_norm(results.vector(i) - careful.vector(i));
      }
      error = std::sqrt(squares / static_cast<double>(cloud.size()));
      EXPECT_LT(error, spare_error);
    }
    EXPECT_GT(error, 0);
  }
}

TEST_P(Kernels, ProbeTheFieldAndTheSizeOfItsTerms) {
  const Cloud cloud = cube(203);
  const Staged staged(cloud, law());
  const Vec3 place{0.3, 0.4, 0.5};
  for (const Softening& softening : softenings()) {
    const Probe found = probe(law(), softening, place, {&staged.bodies, 1, 199});
    const PlainSum exact = plain_sum(cloud.part(1, 200), place, {}, plain(softening));
    EXPECT_LT(norm(found.field - field_of(exact, law())), 1e-15 * exact.absolute);
    if (law() != Law::laplace) continue;
    EXPECT_NEAR(found.potential, exact.potential, 1e-13);
    EXPECT_NEAR(found.absolute / exact.absolute, 1, 1e-14);
  }
}

Ball ball_of(const Cloud& cloud, const Vec3& centre) {
  double radius = 0;
  for (const Vec3& point : cloud.positions) radius = std::max(radius, norm(point - centre));
  return {centre, radius};
}

TEST_P(Kernels, TakePointsToSeriesAndBack) {
  const Cloud inner = transformed(cube(37), 1, 1, {-0.5, -0.5, -0.5});
  const Cloud outer = transformed(plummer(21), 0.1, 1, {3, -4, 2});
  const Staged inside(inner, law());
  const Staged outside(outer, law());
  const Ball ball = ball_of(inner, {0, 0, 0});
  SeriesRows rows(format(), 2);
  rows.clear(0);
  rows.clear(1);

  Columns results = zeros(outer.size());
  add_to_multipoles(format(), inside.all, ball, rows[0]);
  add_multipole_field(format(), format().degree, rows[0], ball, outside.all, results);
  EXPECT_LT(error_of(results, law(), inner, outer), rounding());

  results = zeros(inner.size());
  add_to_locals(format(), format().degree, outside.all, ball, rows[1]);
  add_local_field(format(), rows[1], ball, inside.all, results);
  EXPECT_LT(error_of(results, law(), outer, inner), rounding());
}

/// Through leaves, parents, the two roots, and down again. `copies` equal sources share the lanes.
double error_through_trees(const SeriesFormat& format, const Cloud& sources, const Cloud& targets,
                           int order, int copies, double softening = 0, int double_order = 0) {
  const auto in_order = [](const Cloud& cloud, const CellTree& tree) {
    Cloud sorted;
    for (const int i : tree.order()) {
      sorted.add(cloud.positions[i], cloud.charges[i], cloud.vortices[i]);
    }
    return sorted;
  };
  const CellTree from(sources.positions, {1, 3}, 1);
  const CellTree to(targets.positions, {1, 3}, 1);
  const Cloud sorted_targets = in_order(targets, to);
  const Staged staged_sources(transformed(in_order(sources, from), 1, 1.0 / copies, {}),
                              format.law);
  const Staged staged_targets(sorted_targets, format.law);

  SeriesRows multipoles(format, from.cells().size());
  for (std::size_t i = 0; i < from.cells().size(); ++i) {
    const Cell& cell = from.cells()[i];
    multipoles.clear(i);
    if (!cell.is_leaf()) continue;
    add_to_multipoles(format, run_of(staged_sources.bodies, cell), {cell.centre, cell.radius},
                      multipoles[i]);
  }
  add_to_parents(from.cells(), from.branches()[0].descendants, multipoles);

  SeriesRows locals(format, to.cells().size());
  for (std::size_t i = 0; i < to.cells().size(); ++i) locals.clear(i);
  const FarSource root{multipoles[0], to.cells()[0].centre - from.cells()[0].centre,
                       from.cells()[0].radius, order, double_order};
  if (format.basis == Basis::harmonic) {
    add_far_sources(format, std::vector(copies, root), to.cells()[0].radius, locals[0]);
  } else {
    const SoftenedSource softened{root.multipoles, root.offset, root.radius, {order, false}};
    SoftenedSeries(format, softening)
        .add_far_sources(std::vector(copies, softened), to.cells()[0].radius, locals[0]);
  }
  add_from_parents(to.cells(), to.branches()[0].descendants, locals);

  Columns results = zeros(targets.size());
  for (std::size_t i = 0; i < to.cells().size(); ++i) {
    const Cell& cell = to.cells()[i];
    if (!cell.is_leaf()) continue;
    add_local_field(format, locals[i], {cell.centre, cell.radius},
                    run_of(staged_targets.bodies, cell), results);
  }
  return error_of(results, format.law, sources, sorted_targets, {softening});
}

TEST_P(Kernels, TranslateInAnyDirection) {
  const Cloud sources = coincident(60);
  int copies = 1;
  for (const Vec3& offset :
       {Vec3{0, 0, 5}, Vec3{0, 0, -5}, Vec3{5, 0, 0}, Vec3{0, -5, 0}, Vec3{-3, 2, 4}}) {
    const Cloud targets = transformed(sources, 1, 1, offset);
    EXPECT_LT(error_through_trees(format(), sources, targets, format().degree, copies),
              2 * rounding());
    copies += 5;
  }
  const Cloud point = transformed(cube(1), 1, 1, {4, 4, 4});
  EXPECT_LT(error_through_trees(format(), point, sources, format().degree, 1), 2 * rounding());
  EXPECT_LT(error_through_trees(format(), sources, point, format().degree, 1), 2 * rounding());
}

TEST_P(Kernels, RoundOnlyTheTermsBeyondTheDoubleOrder) {
  if (precision() != Precision::full) return;
  const SeriesFormat mixed{law(), Precision::mixed, highest_degree};
  const Cloud sources = cube(60);
  const Cloud targets = transformed(sources, 1, 1, {-3, 2, 4});
  for (int order = 2; order <= highest_degree; order += 2) {
    const double left_to_floats = error_through_trees(format(), sources, targets, order, 1);
    const double error =
        error_through_trees(mixed, sources, targets, mixed.degree, order, 0, order);
    EXPECT_LT(error, 1e-6 * left_to_floats + 2 * rounding()) << order;
    EXPECT_GT(error, 1e-9 * left_to_floats) << order;
  }
}

TEST_P(Kernels, ConvergeAtEveryOrder) {
  // Two points a side, all on one line, is where a series converges most slowly.
  Cloud sources;
  Cloud targets;
  const Vec3 axis{0.6, -0.48, 0.64};
  for (const double side : {-1.0, 1.0}) {
    sources.add(side * axis, 1 + side, (1 + side) * Vec3{1, 2, 3});
    targets.add((4 + side) * axis, 1, {});
  }
  for (int order = 2; order <= format().degree; ++order) {
    // Each series is off by (1/3)^order at the nearest point, and a derivative costs a factor
    // order.
    const double error = error_through_trees(format(), sources, targets, order, 1);
    EXPECT_LT(error, 3 * (order + 1) * std::pow(1.0 / 3, order) + rounding()) << order;
    EXPECT_GT(error + rounding(), std::pow(0.25, order)) << order;
  }
}

TEST_P(Kernels, TranslateSoftenedSeriesAtAnyDistance) {
  const Cloud sources = plummer(40);
  const Cloud small = transformed(sources, 1 / ball_of(sources, {0, 0, 0}).radius, 1, {});
  int copies = 1;
  for (const auto& [offset, softening] :
       {std::pair{Vec3{-9, 6, 12}, 0.01}, {{7, -7, 7}, 12}, {{0.1, 0, 0}, 20}}) {
    const Cloud targets = transformed(cube(30), 1, 1, offset);
    EXPECT_LT(error_through_trees(taylor(), small, targets, taylor().degree, copies, softening),
              2 * rounding());
    copies += 8;
  }
}

TEST_P(Kernels, ConvergeAtEverySoftenedOrder) {
  const Cloud sources = rod(2);
  const double length = norm(sources.positions[1] - sources.positions[0]);
  const Cloud targets = transformed(sources, 1, 1, length * Vec3{1, -2, 0.5});
  // The radii add up to the length, and the softened distance is 2.5 times that.
  for (int order = 2; order <= taylor().degree; ++order) {
    const double error = error_through_trees(taylor(), sources, targets, order, 1, length);
    EXPECT_LT(error, (order + 1) * std::pow(0.4, order) + rounding()) << order;
    EXPECT_GT(error + rounding(), 1e-3 * std::pow(0.4, order)) << order;
  }
}

TEST_P(Kernels, TakePointsToSoftenedSeriesAndBack) {
  const Cloud inner = transformed(cube(37), 1, 1, {-0.5, -0.5, -0.5});
  const Cloud outer = transformed(plummer(21), 0.1, 1, {6, -8, 4});
  const Staged inside(inner, law());
  const Staged outside(outer, law());
  const Ball ball = ball_of(inner, {0, 0, 0});
  const double softening = 2;
  SoftenedSeries series(taylor(), softening);
  for (const bool is_correction : {false, true}) {
    const TaylorOrder cut{taylor().degree, is_correction};
    const auto start = [&](const Staged& targets, const Staged& sources) {
      Columns results = zeros(targets.all.count);
      if (is_correction) {
        add_pairs({law(), {}, Precision::full}, targets.all, std::span(&sources.all, 1), results);
      }
      return results;
    };
    SeriesRows rows(taylor(), 2);
    rows.clear(0);
    rows.clear(1);

    Columns results = start(outside, inside);
    add_to_multipoles(taylor(), inside.all, ball, rows[0]);
    series.add_field(cut, rows[0], ball, outside.all, results);
    EXPECT_LT(error_of(results, law(), inner, outer, {softening}), rounding());

    results = start(inside, outside);
    series.add_to_locals(cut, outside.all, ball, rows[1]);
    add_local_field(taylor(), rows[1], ball, inside.all, results);
    EXPECT_LT(error_of(results, law(), outer, inner, {softening}), rounding());
  }
}

TEST_P(Kernels, PutEachSourceInOneSet) {
  std::vector<SourceCell> cells(200);
  std::vector<int> some;
  for (int i = 0; i < std::ssize(cells); ++i) {
    const auto uniform = [&](int k) { return random_uniform(k, i); };
    cells[i] = {{uniform(0) < 0.3 ? -1 : i, 9, uniform(1) < 0.5 ? 0 : i + 1},
                1,
                {{uniform(2), uniform(3), uniform(4)}, 3 * uniform(5)},
                {uniform(6), static_cast<float>(uniform(7)), static_cast<float>(uniform(8))}};
    if (i % 3 == 2 && i < 185) some.push_back(i);
  }
  Triage triage;
  for (const int children : {0, 1}) {
    const Cell target{{0, 9, children}, 0, {}, {1, 2, 3}, 1};
    triage.gather(cells, some, target, 2);
    for (int i = 0; i < triage.count; ++i) triage.encounters.order[i] = 7 + i % 4;
    triage.sort_out(target, 7);
    for (int i = 0; i < Encounters::capacity; ++i) {
      const auto has = [&](Triage::Places places) { return (places >> i & 1) != 0; };
      const std::array found{has(triage.served), has(triage.doubtful), has(triage.opened),
                             has(triage.left)};
      ASSERT_EQ(std::ranges::count(found, true), i < triage.count ? 1 : 0);
      if (i >= triage.count) continue;
      const SourceCell& source = cells[some[i]];
      const Encounters& met = triage.encounters;
      const double width = source.ball.radius;
      EXPECT_DOUBLE_EQ(met.squared_distance[i], squared_norm(source.ball.centre - target.centre));
      EXPECT_TRUE(met.source_radius[i] == width && met.largest[i] == 2 * source.sizes.largest &&
                  met.low[i] == source.sizes.low && met.high[i] == source.sizes.high);
      const bool is_lopsided = target.is_leaf() ? width < 0.5 : source.is_leaf() && width > 2;
      int expected = !source.is_leaf() && (target.is_leaf() || width > 1) ? 2 : 3;
      if (source.is_sealed() || is_lopsided) expected = 1;
      EXPECT_TRUE(found[i % 4 == 0 ? 0 : expected]) << i;
    }
  }
}

TEST_P(Kernels, NeverAskMoreOrderOfASmallerOrFartherTarget) {
  const OrderRule rule{format().degree, rounding(), 1, 0.1};
  Encounters scratch;
  int served = 0;
  for (int i = 0; i < 2000; ++i) {
    const auto uniform = [&](int k) { return random_uniform(k, i); };
    const Encounter wide{1, 0.5 * uniform(0), 0.5 * uniform(1), {uniform(2), 0.5F, 0.1F}};
    Encounter easier = wide;
    easier.squared_distance += uniform(3);
    easier.target_radius *= uniform(4);
    const int order = rule.order(wide, scratch);
    EXPECT_LE(rule.order(easier, scratch), order);
    EXPECT_TRUE(wide.source_radius + wide.target_radius < 0.9 || !rule.serves(order));
    served += rule.serves(order) ? 1 : 0;
  }
  EXPECT_GT(served, 100);
}

}  // namespace
}  // namespace weft::test
