#include "grid/grid_keys.h"

#include <numbers>
#include <vector>

namespace weft {
namespace {

std::vector<Key> grid_key_table() {
  std::vector<Key> table;
  const auto add_for_each_axis = [&](const AxisKeys& names, Key key) {
    for (const std::string_view name : names) {
      key.name = name;
      table.push_back(key);
    }
  };
  add_for_each_axis(grid_lengths, {.initial = 2 * std::numbers::pi,
                                   .least = 1e-100,
                                   .most = 1e100,
                                   .unit = "length",
                                   .meaning = "The period, or the distance between the walls."});
  add_for_each_axis(grid_origins, {.initial = 0.0,
                                   .unit = "length",
                                   .meaning = "Where the period starts, or the lower wall lies."});
  add_for_each_axis(grid_boundaries, {.initial = "periodic",
                                      .words = {"periodic", "wall"},
                                      .meaning = "What lies at both ends of the axis."});
  table.push_back({.name = "staggering",
                   .initial = "none",
                   .words = {"none", "centres", "faces", "lower_faces"},
                   .meaning = "Values lie on nodes, or in the centres of cells, or there but for "
                              "each component on the upper or lower face along its own axis."});
  table.push_back({.name = "stencil",
                   .initial = 4,
                   .words = {"2", "4", "6"},
                   .meaning = "The points per axis of the Lagrange polynomials."});
  add_for_each_axis(grid_force_strides,
                    {.initial = 0,
                     .access = Key::Access::local,
                     .meaning = "The stride of the force's arrays, at first the grid's own."});
  table.push_back({.name = "index_order",
                   .initial = "xyz",
                   .words = {"xyz", "xzy", "yxz", "yzx", "zxy", "zyx"},
                   .access = Key::Access::local,
                   .meaning = "The axes that the three indices of a Fortran array run along."});
  add_for_each_axis(grid_local_sizes, {.initial = 0,
                                       .access = Key::Access::read_only,
                                       .meaning = "The points of this rank's block."});
  return table;
}

}  // namespace

Keys grid_keys(std::string_view kind) {
  static const std::vector<Key> table = grid_key_table();
  return {kind, table};
}

}  // namespace weft
