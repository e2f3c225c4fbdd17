#include "tree/strictness.h"

#include <algorithm>
#include <cmath>

namespace weft {
namespace {

/// Whether a cell's points lie along a line, or in two clumps.
bool is_thin(const CellTree& tree, const Cell& cell) {
  if (!cell.is_leaf()) {
    // Halving a line gives 1 times the radius, a sheet 1.4 and a solid 1.6.
    const Cell* children = &tree.cells()[cell.children];
    return children[0].radius + children[1].radius < 1.15 * cell.radius;
  }
  if (cell.radius == 0) return false;
  const double scale = 1 / cell.radius;
  const auto offset = [&](int i) { return scale * (tree.positions().vector(i) - cell.centre); };
  // The axis runs through a point near the rim. The mean square distance from it is 0.01 or less
  // for a gentle curve, and about 0.25 for a box.
  int farthest = cell.first + cell.count - 1;
  while (farthest > cell.first && squared_norm(offset(farthest)) < 0.8) --farthest;
  const Vec3 axis = offset(farthest);
  double room = 0.08 * cell.count;
  for (int i = cell.first; i < cell.first + cell.count && room > 0; ++i) {
    room -= squared_norm(cross(axis, offset(i)));
  }
  return room > 0;
}

}  // namespace

double strictness(const CellTree& tree, const Cell& cell) {
  // A large cell shares the cost of a translation among many points, so it can afford to leave most
  // of the error to the leaves.
  const double size = cell.is_leaf() ? 1 : std::max(1.0, std::sqrt(cell.count / 48.0));
  // On a line, the ends of both cells point at each other, which is where the series are worst.
  // The errors there are about ten times those in a solid.
  return is_thin(tree, cell) ? 16 * size : size;
}

}  // namespace weft
