#include "tree/cell_tree.h"

#include "base/simd.h"

#include <hwy/targets.h>

#include <algorithm>
#include <cmath>

#include "harness.h"
#include "reference/clouds.h"

namespace weft::test {
namespace {

void expect_sound_cell(const CellTree& tree, int index, int leaf_size) {
  const Cell& cell = tree.cells()[index];
  Box box;
  double farthest = 0;
  for (int i = cell.first; i < cell.first + cell.count; ++i) {
    box.include(tree.positions().vector(i));
    farthest = std::max(farthest, norm(tree.positions().vector(i) - cell.centre));
  }
  EXPECT_TRUE(box.lower == cell.box.lower && box.upper == cell.box.upper);
  EXPECT_DOUBLE_EQ(cell.radius, farthest);
  if (cell.is_leaf()) {
    EXPECT_TRUE(cell.count > 0 && (cell.count <= leaf_size || cell.radius == 0));
    EXPECT_EQ(&tree.leaf_of(cell.first + cell.count - 1), &cell);
    return;
  }
  const Cell& lower = tree.cells()[cell.children];
  const Cell& upper = tree.cells()[cell.children + 1];
  EXPECT_GT(cell.children, index);
  EXPECT_TRUE(lower.parent == index && upper.parent == index);
  EXPECT_TRUE(lower.first == cell.first && upper.first == lower.first + lower.count);
  EXPECT_EQ(lower.count + upper.count, cell.count);
  EXPECT_GT(squared_gap(lower.box, upper.box), 0);
}

void expect_sound_trees() {
  // The last cloud spans a few roundings, so that midpoints fall on points.
  for (const Cloud& cloud : {plummer(5000), crystal(4096), coincident(5000), nested(3000), cube(1),
                             transformed(cube(2000), 1e-15, 1, {1, 1, 1})}) {
    const CellTree tree(cloud.positions, {0.25, 20}, 2);
    std::vector<int> order(tree.order().begin(), tree.order().end());
    for (std::size_t i = 0; i < order.size(); ++i) {
      ASSERT_EQ(tree.positions().vector(i), 0.25 * cloud.positions[order[i]]);
    }
    std::ranges::sort(order);
    EXPECT_EQ(std::ranges::adjacent_find(order), order.end());
    for (int cell = 0; cell < std::ssize(tree.cells()); ++cell) expect_sound_cell(tree, cell, 20);
  }
}

TEST(CellTree, HoldsEveryPointOnceInTightNestedCells) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    expect_sound_trees();
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(CellTree, IsTheSameOnAnyNumberOfThreads) {
  const Cloud cloud = plummer(20'000);
  const CellTree one(cloud.positions, {1, 32}, 1);
  const CellTree three(cloud.positions, {1, 32}, 3);
  EXPECT_GT(one.branches().size(), 10);
  EXPECT_TRUE(std::ranges::equal(one.order(), three.order()));
  EXPECT_TRUE(std::ranges::equal(one.cells(), three.cells(), {}, &Cell::first, &Cell::first));
}

}  // namespace
}  // namespace weft::test
