// A distributed periodic vector field that points are spread onto and interpolated from.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "base/buffer.h"
#include "base/geometry.h"
#include "grid/bins.h"
#include "grid/fourier.h"
#include "grid/kaiser_bessel.h"
#include "grid/stencils.h"

namespace weft {

struct PointVector {
  Vec3 position, value;
};

/// Point i of n along an axis lies at lower + i side / n.
///
/// Each rank passes any points within the box. A point goes to every rank that holds a part of its
/// stencil, so the grid has no halo, and a block may be thinner than the window, or empty. Results
/// do not depend on the number of threads. The communicator must outlive it. All that talks is
/// collective.
template <class T>
class VectorGrid {
 public:
  VectorGrid(const Communicator& communicator, const Blocks& blocks, const Box& box,
             const Window& window);

  /// The three components on this rank's block. They are unset until they are spread or written.
  GridFields<T> fields();

  /// Sets the field to the sum of the points' values times their weights.
  void spread(std::span<const PointVector> points, int threads);

  /// The adjoint: sets each value to the weighted sum of the field around its point.
  void interpolate(std::span<const Vec3> points, std::span<Vec3> values, int threads);

 private:
  /// What a stencil means along one axis, by the last cell that it covers, before any wrapping.
  struct Axis {
    double lower, cells_per_length;
    std::vector<int> first;               ///< Where it starts among the `offsets`.
    std::vector<std::ptrdiff_t> offsets;  ///< As a StencilGrid takes them.
    std::vector<std::vector<int>> parts;  ///< Those of the Blocks that it touches.
    std::vector<std::size_t> bin;         ///< What it adds to the number of its bin.
    int tiles, bins_per_tile;
  };

  /// Which points go to which ranks.
  struct Copies {
    std::vector<std::size_t> points;
    std::vector<int> ranks;
  };

  Axis make_axis(int axis, const Box& box, std::ptrdiff_t stride) const;
  void number_bins();
  double last_cell(int axis, double coordinate) const;
  Stencil<T> stencil_at(const Vec3& point) const;
  StencilGrid<T> stencil_grid();
  template <class Point>
  Copies copies_of(std::span<const Point> points) const;
  template <class Point>
  Bins sort(std::span<const Point> points, int threads) const;
  template <class Action>
  void for_each_ghost(int threads, const Action& action);
  void spread_held(std::span<const PointVector> points, int threads);
  void interpolate_held(std::span<const Vec3> points, std::span<Vec3> values, int threads);

  const Communicator& communicator_;
  Blocks blocks_;
  int width_;
  int rows_, planes_;
  /// A row starts with width - 1 ghosts of its last cells, so that no stencil wraps along x.
  std::ptrdiff_t row_stride_, plane_stride_;
  std::array<Axis, 3> axes_;
  std::size_t bins_per_tile_ = 0;
  std::vector<T> polynomials_;
  Buffer<T> values_;
};

}  // namespace weft
