#include "grid/vector_grid.h"

#include <algorithm>

#include "parallel/route.h"

namespace weft {
namespace {

/// Points are taken bin by bin, so that their stencils find their cells in the cache.
constexpr Index3 cells_per_bin{8, 4, 4};

/// A task spreads the points of one tile, which is whole along x and at least this wide.
constexpr Index3 least_tile{0, 16, 8};

constexpr std::size_t stencils_per_batch = 64;

const Vec3& position_of(const Vec3& point) { return point; }
const Vec3& position_of(const PointVector& point) { return point.position; }

}  // namespace

template <class T>
VectorGrid<T>::VectorGrid(const Communicator& communicator, const Blocks& blocks, const Box& box,
                          const Window& window)
    : communicator_(communicator),
      blocks_(blocks),
      width_(window.width()),
      rows_(blocks.along(1, communicator.rank()).count),
      planes_(blocks.along(2, communicator.rank()).count),
      // The kernels take two cells at a time, and so may touch two beyond a stencil.
      // Odd numbers of cache lines keep the rows of a stencil out of each other's way.
      row_stride_(std::ptrdiff_t{4} * numbers_per_cell * ((blocks.size()[0] + width_ + 4) / 4 | 1)),
      plane_stride_(row_stride_ * (rows_ | 1)),
      axes_{make_axis(0, box, numbers_per_cell), make_axis(1, box, row_stride_),
            make_axis(2, box, plane_stride_)},
      values_(plane_stride_ * planes_) {
  number_bins();
  const std::vector<double> polynomials = window.polynomials();
  polynomials_.assign(polynomials.begin(), polynomials.end());
}

template <class T>
auto VectorGrid<T>::make_axis(int axis, const Box& box, std::ptrdiff_t stride) const -> Axis {
  const int size = blocks_.size()[axis];
  const Interval own = blocks_.along(axis, communicator_.rank());
  const Split split = blocks_.split(axis);
  Axis made{};
  made.lower = box.lower[axis];
  made.cells_per_length = size / box.side(axis);
  for (int last = 0; last <= size + width_; ++last) {
    made.first.push_back(wrapped(last - own.first, size));
    std::vector<int>& parts = made.parts.emplace_back();
    for (int cell = last - width_ + 1; cell <= last; ++cell) {
      const int part = split.part_of(wrapped(cell, size));
      if (std::ranges::find(parts, part) == parts.end()) parts.push_back(part);
    }
  }

  const int starts = std::min(size, own.count + width_ - 1);
  for (int i = 0; i < starts + width_ - 1; ++i) {
    const int cell = wrapped(i - (width_ - 1), size);
    made.offsets.push_back(cell < own.count ? cell * stride : -1);
  }

  // With an even number of tiles that are as wide as a stencil, no two tiles of the same parity
  // share a cell, even across the period.
  const int tile_pairs = axis == 0 ? 0 : starts / (2 * std::max(least_tile[axis], width_ - 1));
  made.tiles = std::max(1, 2 * tile_pairs);
  made.bins_per_tile = starts / made.tiles / cells_per_bin[axis] + 1;
  return made;
}

template <class T>
void VectorGrid<T>::number_bins() {
  const std::size_t along_x = axes_[0].bins_per_tile;
  const std::array<std::size_t, 3> bin_step{1, along_x * axes_[2].bins_per_tile, along_x};
  bins_per_tile_ = bin_step[1] * axes_[1].bins_per_tile;
  const std::array<std::size_t, 3> tile_step{0, bins_per_tile_, bins_per_tile_ * axes_[1].tiles};
  for (int a = 0; a < 3; ++a) {
    Axis& axis = axes_[a];
    const Split tiles{static_cast<int>(axis.offsets.size()) - (width_ - 1), axis.tiles};
    for (const int first : axis.first) {
      const int start = std::min(first, tiles.total - 1);  // The others never come to this rank.
      const int tile = tiles.part_of(start);
      const int bin = (start - tiles[tile].first) / cells_per_bin[a];
      axis.bin.push_back(tile * tile_step[a] + bin * bin_step[a]);
    }
  }
}

template <class T>
GridFields<T> VectorGrid<T>::fields() {
  T* const first = values_.empty() ? nullptr : &values_[numbers_per_cell * (width_ - 1)];
  return {first, 1, {numbers_per_cell, row_stride_, plane_stride_}};
}

/// The whole part is the stencil's last cell, and the fraction says where the point lies.
template <class T>
double VectorGrid<T>::last_cell(int axis, double coordinate) const {
  const double cells = (coordinate - axes_[axis].lower) * axes_[axis].cells_per_length;
  return std::clamp<double>(cells, 0, blocks_.size()[axis]) + 0.5 * width_;
}

template <class T>
Stencil<T> VectorGrid<T>::stencil_at(const Vec3& point) const {
  Stencil<T> stencil{};
  for (int axis = 0; axis < 3; ++axis) {
    const double place = last_cell(axis, point[axis]);
    const auto last = static_cast<int>(place);
    stencil.first[axis] = axes_[axis].first[last];
    stencil.offset[axis] = static_cast<T>(2 * (place - last) - 1);
  }
  return stencil;
}

template <class T>
StencilGrid<T> VectorGrid<T>::stencil_grid() {
  return {values_.data(), axes_[1].offsets.data(), axes_[2].offsets.data(), width_, polynomials_};
}

template <class T>
template <class Point>
auto VectorGrid<T>::copies_of(std::span<const Point> points) const -> Copies {
  Copies copies;
  copies.points.reserve(points.size() * 3 / 2);
  copies.ranks.reserve(points.size() * 3 / 2);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec3& point = position_of(points[i]);
    for (const int z_part : axes_[2].parts[static_cast<int>(last_cell(2, point.z))]) {
      for (const int y_part : axes_[1].parts[static_cast<int>(last_cell(1, point.y))]) {
        copies.points.push_back(i);
        copies.ranks.push_back(blocks_.rank_of(y_part, z_part));
      }
    }
  }
  return copies;
}

template <class T>
template <class Point>
Bins VectorGrid<T>::sort(std::span<const Point> points, int threads) const {
  const auto bin_of = [&](std::size_t i) {
    std::size_t bin = 0;
    for (int axis = 0; axis < 3; ++axis) {
      bin += axes_[axis].bin[static_cast<int>(last_cell(axis, position_of(points[i])[axis]))];
    }
    return bin;
  };
  return sort_into_bins(points.size(), bin_of, bins_per_tile_ * axes_[1].tiles * axes_[2].tiles,
                        threads);
}

template <class T>
template <class Action>
void VectorGrid<T>::for_each_ghost(int threads, const Action& action) {
  run_tasks(threads, planes_, [&](std::size_t plane, int /*thread*/) {
    for (int row = 0; row < rows_; ++row) {
      T* const ghosts = &values_[plane * plane_stride_ + row * row_stride_];
      for (int i = 0; i < width_ - 1; ++i) {
        T* const cell = ghosts + numbers_per_cell * (width_ - 1) + axes_[0].offsets[i];
        for (int c = 0; c < numbers_per_cell; ++c) {
          action(ghosts[numbers_per_cell * i + c], cell[c]);
        }
      }
    }
  });
}

template <class T>
void VectorGrid<T>::spread(std::span<const PointVector> points, int threads) {
  if (communicator_.size() == 1) return spread_held(points, threads);
  const Copies copies = copies_of(points);
  const Route route(communicator_, copies.ranks);
  spread_held(route.forward([&](std::size_t i) { return points[copies.points[i]]; }, threads),
              threads);
}

template <class T>
void VectorGrid<T>::spread_held(std::span<const PointVector> points, int threads) {
  run_tasks(threads, planes_, [&](std::size_t plane, int /*thread*/) {
    std::fill_n(&values_[plane * plane_stride_], plane_stride_, T{0});
  });
  const Bins bins = sort(points, threads);
  const auto spread_tile = [&](std::size_t tile) {
    std::array<Stencil<T>, stencils_per_batch> batch;
    const auto items = bins.items(tile * bins_per_tile_, (tile + 1) * bins_per_tile_);
    for (std::size_t first = 0; first < items.size(); first += batch.size()) {
      const std::size_t count = std::min(batch.size(), items.size() - first);
      for (std::size_t i = 0; i < count; ++i) __builtin_prefetch(&points[items[first + i]]);
      for (std::size_t i = 0; i < count; ++i) {
        const auto& [position, value] = points[items[first + i]];
        batch[i] = stencil_at(position);
        for (int c = 0; c < 3; ++c) batch[i].value[c] = static_cast<T>(value[c]);
      }
      spread_stencils(stencil_grid(), std::span(batch).first(count));
    }
  };
  for (int colour = 0; colour < 4; ++colour) {
    std::vector<std::size_t> tiles;
    for (int z = colour / 2; z < axes_[2].tiles; z += 2) {
      for (int y = colour % 2; y < axes_[1].tiles; y += 2) tiles.push_back(z * axes_[1].tiles + y);
    }
    run_tasks(threads, tiles.size(), [&](std::size_t t, int /*thread*/) { spread_tile(tiles[t]); });
  }
  for_each_ghost(threads, [](const T& ghost, T& cell) { cell += ghost; });
}

template <class T>
void VectorGrid<T>::interpolate(std::span<const Vec3> points, std::span<Vec3> values, int threads) {
  if (communicator_.size() == 1) return interpolate_held(points, values, threads);
  const Copies copies = copies_of(points);
  const Route route(communicator_, copies.ranks);
  const Buffer<Vec3> held =
      route.forward([&](std::size_t i) { return points[copies.points[i]]; }, threads);
  Buffer<Vec3> shares(held.size());
  interpolate_held(held, shares, threads);
  std::ranges::fill(values, Vec3{});
  route.back(std::span<const Vec3>(shares),
             [&](std::size_t i, const Vec3& share) { values[copies.points[i]] += share; });
}

template <class T>
void VectorGrid<T>::interpolate_held(std::span<const Vec3> points, std::span<Vec3> values,
                                     int threads) {
  for_each_ghost(threads, [](T& ghost, const T& cell) { ghost = cell; });
  const Bins bins = sort(points, threads);
  run_ranges(threads, points.size(), [&](std::size_t first, std::size_t last) {
    std::array<Stencil<T>, stencils_per_batch> batch;
    for (; first < last; first += batch.size()) {
      const auto items = std::span(bins.order).subspan(first, std::min(batch.size(), last - first));
      for (const std::uint32_t item : items) {
        __builtin_prefetch(&points[item]);
        __builtin_prefetch(&values[item]);
      }
      for (std::size_t i = 0; i < items.size(); ++i) batch[i] = stencil_at(points[items[i]]);
      interpolate_stencils(stencil_grid(), std::span(batch).first(items.size()));
      for (std::size_t i = 0; i < items.size(); ++i) {
        values[items[i]] = {batch[i].value[0], batch[i].value[1], batch[i].value[2]};
      }
    }
  });
}

template class VectorGrid<float>;
template class VectorGrid<double>;

}  // namespace weft
