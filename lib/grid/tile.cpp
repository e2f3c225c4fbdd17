#include "grid/tile.h"

#include <algorithm>
#include <cmath>

#include "grid/block_sums.h"
#include "grid/footprints.h"
#include "grid/loans.h"
#include "grid/outreach.h"

namespace weft {
namespace {

constexpr std::int64_t most_cells_per_point = 48;
/// All of a rank's rims are held at once, so this bounds their memory, at 24 bytes a cell.
constexpr std::int64_t most_borrowed_per_point = 16;

/// The indices along an axis that most of the points' stencils cover. Every few points tell.
Interval usual_reach(const BlockGrid& grid, std::span<const Vec3> points, int axis) {
  const int period = grid.periods()[axis];
  const AxisPlaces& places = grid.places(axis);
  const int start = places.index_at(points[0][axis]);
  int least = 0;
  int most = 0;
  for (std::size_t i = 0; i < points.size(); i += 4) {
    int distance = places.index_at(points[i][axis]) - start;
    distance += (2 * distance < -period ? period : 0) - (2 * distance > period ? period : 0);
    least = std::min(least, distance);
    most = std::max(most, distance);
  }
  const int width = grid.interpolation().points + (grid.is_on_faces(axis, axis + 1) ? 2 : 0);
  return {start + least + 1 - width / 2, most - least + width};
}

/// It may pass the ends of a period, but no wall.
Block usual_reach(const BlockGrid& grid, std::span<const Vec3> points) {
  Block region;
  for (int a = 0; a < 3; ++a) {
    region[a] = usual_reach(grid, points, a);
    if (!grid.axis(a).is_periodic) region[a] = intersection(region[a], {0, grid.axis(a).size});
  }
  return region;
}

bool tile_pays(const BlockGrid& grid, const Block& region, std::span<const Vec3> points) {
  const std::int64_t cells = cells_of(region);
  return cells > 0 && cells <= most_cells_per_point * std::ssize(points) &&
         grid.interpolation() == Kernel{};
}

/// Cuts a region at the ends of the periods. Calls `visit(piece, shift)` with the indices that each
/// piece has in the grid, and what the region adds to them.
template <class Visit>
void for_each_piece(const BlockGrid& grid, const Block& region, const Visit& visit, int axis = 0,
                    Index3 shift = {}) {
  if (axis == 3) return visit(region, shift);
  const int size = grid.axis(axis).size;
  const Interval whole = region[axis];
  Block piece = region;
  for (shift[axis] = whole.first - wrapped(whole.first, size); shift[axis] < whole.end();
       shift[axis] += size) {
    piece[axis] = intersection({whole.first - shift[axis], whole.count}, {0, size});
    for_each_piece(grid, piece, visit, axis + 1, shift);
  }
}

std::vector<Loans::Patch> rim_of(const BlockGrid& grid, std::span<const Vec3> points) {
  const Block region = usual_reach(grid, points);
  if (!tile_pays(grid, region, points)) return {};
  std::vector<Loans::Patch> rim;
  std::int64_t cells = 0;
  for_each_piece(grid, region, [&](const Block& piece, const Index3& /*shift*/) {
    grid.owners().for_each_owner(piece, [&](int rank, const Block& part) {
      if (rank == grid.context().communicator().rank()) return;
      rim.push_back({rank, part});
      cells += cells_of(part);
    });
  });
  if (cells > most_borrowed_per_point * std::ssize(points)) return {};
  return rim;
}

/// Copies what the source has of a tile's region, in any period.
void copy_shared(const BlockGrid& grid, const BlockArray& source, const BlockArray& tile) {
  for_each_piece(grid, tile.block, [&](Block part, const Index3& shift) {
    for (int a = 0; a < 3; ++a) part[a] = intersection(part[a], source.block[a]);
    if (cells_of(part) == 0) return;
    const BlockArray values = source.part(part);
    for (int a = 0; a < 3; ++a) part[a].first += shift[a];
    copy_values({values.field, part}, tile.part(part));
  });
}

/// Copies `count` values, which lie `step` apart, from each row of each plane.
template <class Real>
void copy_rows(const Real* first, std::ptrdiff_t step, int count,
               std::span<const std::ptrdiff_t> rows, std::span<const std::ptrdiff_t> planes,
               double* to, int pitch) {
  constexpr int per_line = buffer_alignment / sizeof(Real);
  for (std::size_t k = 0; k < planes.size(); ++k) {
    const Real* const ahead = first + planes[std::min(k + 1, planes.size() - 1)];
    for (const std::ptrdiff_t row : rows) {
      const Real* const from = first + planes[k] + row;
      if (step == 1) {
        for (int i = count - 1; i >= 0; i -= per_line) __builtin_prefetch(ahead + row + i);
        __builtin_prefetch(ahead + row);
        std::copy_n(from, count, to);
      } else {
        for (int i = 0; i < count; ++i) to[i] = from[i * step];
      }
      to += pitch;
    }
  }
}

}  // namespace

TileRims::TileRims(const BlockGrid& grid, const BlockArrays& arrays, std::span<const Vec3> points,
                   std::size_t per_tile) {
  const Context& context = grid.context();
  if (context.communicator().size() == 1) return;
  std::vector<std::vector<Loans::Patch>> rims((points.size() + per_tile - 1) / per_tile);
  run_tasks(context.threads(), rims.size(), [&](std::size_t tile, int /*thread*/) {
    const std::size_t first = tile * per_tile;
    rims[tile] = rim_of(grid, points.subspan(first, std::min(per_tile, points.size() - first)));
  });
  std::vector<Loans::Patch> wanted;
  for (std::uint32_t tile = 0; tile < rims.size(); ++tile) {
    for (const Loans::Patch& patch : rims[tile]) {
      wanted.push_back({patch.rank, patch.block, {tile}});
    }
  }

  const Loans loans(context.communicator(), std::move(wanted));
  values_ = loans.fetch(arrays, context.threads());
  patches_.resize(rims.size());
  for (const Loans::Patch& patch : loans.borrowed()) {
    patches_[patch.users[0]].push_back(patch_arrays(patch, arrays, values_.data()));
  }
}

void Tile::cover(const BlockGrid& grid, const BlockArrays& arrays, std::span<const Vec3> points,
                 std::span<const BlockArrays> rim) {
  grid_ = &grid;
  arrays_ = &arrays;
  copies_.clear();
  Block region = usual_reach(grid, points);
  for (int a = 0; a < 3 && rim.empty(); ++a) {
    const Interval own = grid.block()[a];
    const int period = grid.periods()[a];
    if (period == 0 || own.count < period) region[a] = overlap(region[a], own, period);
  }
  if (!tile_pays(grid, region, points)) return;
  const std::int64_t cells = cells_of(region);
  values_.resize(arrays.size() * cells);
  for (std::size_t a = 0; a < arrays.size(); ++a) {
    const BlockArray& target =
        copies_.emplace_back(BlockArray::packed(&values_[a * cells], region, arrays[a]));
    if (rim.empty()) {
      copy(arrays[a], target);
    } else {
      copy_shared(grid, arrays[a], target);
      for (const BlockArrays& patch : rim) copy_shared(grid, patch[a], target);
    }
  }
}

void Tile::copy(const BlockArray& source, const BlockArray& target) {
  const Index3 axes = source.axes_by_stride();
  const auto first_index = [&](int axis) {
    return wrapped(target.block[axis].first - source.block[axis].first, source.block[axis].count);
  };
  const auto list_offsets = [&](int axis, std::vector<std::ptrdiff_t>& offsets) {
    offsets.resize(target.block[axis].count);
    int index = first_index(axis);
    for (std::ptrdiff_t& offset : offsets) {
      offset = index * source.field.stride[axis];
      if (++index == source.block[axis].count) index = 0;
    }
  };
  list_offsets(axes[1], rows_);
  list_offsets(axes[2], planes_);

  // The ends of a period cut the rows into pieces.
  const int length = target.block[axes[0]].count;
  const std::ptrdiff_t step = source.field.stride[axes[0]];
  for (int done = 0, index = first_index(axes[0]); done < length; index = 0) {
    const int count = std::min(length - done, source.block[axes[0]].count - index);
    double* const to = static_cast<double*>(target.field.first) + done;
    source.visit([&](const auto* first) {
      copy_rows(first + index * step, step, count, rows_, planes_, to, length);
    });
    done += count;
  }
}

/// Points whose stencils the copies do not hold get NaN.
void Tile::sample_copies(std::span<const Vec3> points, std::span<Vec3> values) const {
  if (copies_.empty()) return std::fill(values.begin(), values.end(), Vec3{NAN, NAN, NAN});
  const Kernel kernel = grid_->interpolation();
  Footprints footprints(*grid_, kernel, copies_);
  for (std::size_t first = 0; first < points.size(); first += footprints.capacity()) {
    const std::size_t count = std::min(footprints.capacity(), points.size() - first);
    footprints.weigh(points.subspan(first, count));
    for (int a = 0; a < std::ssize(copies_); ++a) {
      find_whole_sums(copies_[a], footprints.of(copies_[a]), values.subspan(first, count), a);
    }
  }
}

std::span<const std::size_t> Tile::sample(std::span<const Vec3> points, std::span<Vec3> values) {
  sample_copies(points, values);
  const Kernel kernel = grid_->interpolation();
  const auto give_up = [&](std::size_t i) {
    failed_.push_back(i);
    values[i] = {0, 0, 0};
  };
  const bool holds_all = copies_.empty() && holds_stencils(*grid_, kernel, points);
  failed_.clear();
  missed_.clear();
  missed_points_.clear();
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (is_finite(values[i])) continue;
    if (holds_all || holds_stencils(*grid_, kernel, points.subspan(i, 1))) {
      missed_.push_back(i);
      missed_points_.push_back(points[i]);
    } else {
      give_up(i);
    }
  }

  missed_values_.resize(missed_.size());
  sample_block(*grid_, kernel, *arrays_, missed_points_, missed_values_, 1);
  for (std::size_t k = 0; k < missed_.size(); ++k) {
    values[missed_[k]] = missed_values_[k];
    if (!is_finite(missed_values_[k])) give_up(missed_[k]);
  }
  return failed_;
}

}  // namespace weft
