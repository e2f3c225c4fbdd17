#include "solvers/beam/space_charge/grid_kernels.h"

#include <cstdint>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/beam/space_charge/grid_kernels.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solvers/beam/maps/columns-inl.h"

HWY_BEFORE_NAMESPACE();
namespace weft::beam::HWY_NAMESPACE {
namespace {

/// Each particle's lowest grid point, and its distances from it in cells.
struct Cells {
  alignas(64) std::array<std::int32_t, block_size> index;
  std::array<Column, 3> fraction;
};

/// Four numbers for each particle.
struct alignas(64) Quads : std::array<double, std::size_t{4} * block_size> {};

using QuadTag = hn::CappedTag<double, 4>;
constexpr int quad_lanes = static_cast<int>(hn::MaxLanes(QuadTag()));

template <int Dimension>
HWY_INLINE void locate(const GridFrame frame, const Block& block, Cells& cells) {
  const std::array positions{&block.x, &block.y, &block.t};
  const hn::Rebind<std::int32_t, Tag> whole;
  for (int i = 0, count = block.count; i < count; i += lanes) {
    V index = all(0);
    for (int axis = Dimension - 1; axis >= 0; --axis) {
      V u = (load(*positions[axis], i) - all(frame.lower[axis])) * all(frame.inverse_spacing[axis]);
      u = hn::Min(hn::IfThenElseZero(u > all(0), u), all(frame.points[axis] - 1 - 1e-9));
      const V below = hn::Floor(u);
      store(u - below, cells.fraction[axis], i);
      index = hn::MulAdd(index, all(frame.points[axis]), below);
    }
    hn::Store(hn::DemoteTo(whole, index), whole, &cells.index[i]);
  }
}

template <class Vector>
HWY_INLINE Vector between(Vector low, Vector high, Vector fraction) {
  return hn::MulAdd(high - low, fraction, low);
}

template <int Dimension>
void deposit_in(const GridFrame& frame, const Block& block, const Column* charges,
                double* HWY_RESTRICT density, const Block& next) {
  Cells cells;
  locate<Dimension>(frame, block, cells);
  Quads weights;
  const int count = block.count;
  for (int i = 0; i < count; i += lanes) {
    const V charge = charges != nullptr ? load(*charges, i) : all(1);
    const V upper = charge * load(cells.fraction[1], i);
    const V lower = charge - upper;
    const V right = load(cells.fraction[0], i);
    hn::StoreInterleaved4(hn::NegMulAdd(lower, right, lower), hn::NegMulAdd(upper, right, upper),
                          lower * right, upper * right, Tag(), &weights[4 * i]);
  }
  const QuadTag quad;
  const std::ptrdiff_t plane = std::ptrdiff_t{2} * frame.points[0] * frame.points[1];
  const auto add_particle = [&](int i) HWY_ATTR {
    for (int k = 0; k < 4; k += quad_lanes) {
      double* const face = density + std::ptrdiff_t{2} * cells.index[i] + k;
      const auto share = hn::Load(quad, &weights[4 * i + k]);
      auto sum = hn::LoadU(quad, face) + share;
      if constexpr (Dimension == 3) {
        const auto far = share * hn::Set(quad, cells.fraction[2][i]);
        hn::StoreU(hn::LoadU(quad, face + plane) + far, quad, face + plane);
        sum = sum - far;
      }
      hn::StoreU(sum, quad, face);
    }
  };
  constexpr int per_cache_line = 8;
  int first = 0;
  for (; first + per_cache_line <= count; first += per_cache_line) {
    hwy::Prefetch(&next.x[first]);
    hwy::Prefetch(&next.y[first]);
    if constexpr (Dimension == 3) hwy::Prefetch(&next.t[first]);
#pragma GCC unroll per_cache_line
    for (int i = 0; i < per_cache_line; ++i) add_particle(first + i);
  }
  for (; first < count; ++first) add_particle(first);
}

void deposit_block(const GridFrame& frame, const Block& block, const Column* charges,
                   double* density, const Block& next) {
  if (frame.is_plane()) return deposit_in<2>(frame, block, charges, density, next);
  deposit_in<3>(frame, block, charges, density, next);
}

/// In a plane, four numbers are both components at both ends of a cell's edge. In 3D they are the
/// three at one point, and one to spare.
template <int Dimension>
void add_field_in(const GridFrame& frame, const double* field, const Vec3 scale, Block& block) {
  Cells cells;
  locate<Dimension>(frame, block, cells);
  Quads found;
  const QuadTag quad;
  const std::ptrdiff_t row = std::ptrdiff_t{Dimension} * frame.points[0];
  const std::ptrdiff_t plane = row * frame.points[1];
  const int count = (block.count + lanes - 1) / lanes * lanes;
  for (int i = 0; i < count; ++i) {
    const auto fraction = [&](int axis) HWY_ATTR { return hn::Set(quad, cells.fraction[axis][i]); };
    const auto along_y = [&](const double* at) HWY_ATTR {
      return between(hn::LoadU(quad, at), hn::LoadU(quad, at + row), fraction(1));
    };
    for (int k = 0; k < 4; k += quad_lanes) {
      const double* at = field + std::ptrdiff_t{Dimension} * cells.index[i] + k;
      auto value = along_y(at);
      if constexpr (Dimension == 3) {
        value = between(between(value, along_y(at + 3), fraction(0)),
                        between(along_y(at + plane), along_y(at + plane + 3), fraction(0)),
                        fraction(2));
      }
      hn::Store(value, quad, &found[4 * i + k]);
    }
  }
  for (int i = 0; i < count; i += lanes) {
    std::array<V, 4> v;
    hn::LoadInterleaved4(Tag(), &found[4 * i], v[0], v[1], v[2], v[3]);
    if constexpr (Dimension == 2) {
      v[0] = between(v[0], v[2], load(cells.fraction[0], i));
      v[1] = between(v[1], v[3], load(cells.fraction[0], i));
    } else {
      add(all(scale.z) * v[2], block.pt, i);
    }
    add(all(scale.x) * v[0], block.px, i);
    add(all(scale.y) * v[1], block.py, i);
  }
}

void add_field_to_block(const GridFrame& frame, const double* field, const Vec3& scale,
                        Block& block) {
  if (frame.is_plane()) return add_field_in<2>(frame, field, scale, block);
  add_field_in<3>(frame, field, scale, block);
}

void interpolate_block(const GridFrame& frame, const double* values, const Block& block,
                       Column& result) {
  Cells cells;
  if (frame.is_plane()) {
    locate<2>(frame, block, cells);
  } else {
    locate<3>(frame, block, cells);
  }
  const std::ptrdiff_t row = frame.points[0];
  for (int i = 0; i < block.count; ++i) {
    const double u = cells.fraction[0][i];
    const double v = cells.fraction[1][i];
    const auto in_plane = [&](const double* at) {
      return (1 - v) * (at[0] + u * (at[1] - at[0])) + v * (at[row] + u * (at[row + 1] - at[row]));
    };
    const double* at = values + cells.index[i];
    result[i] = in_plane(at);
    if (frame.is_plane()) continue;
    result[i] += cells.fraction[2][i] * (in_plane(at + row * frame.points[1]) - result[i]);
  }
}

void include_block(const Block& block, Box& box) {
  const std::array positions{&block.x, &block.y, &block.t};
  std::array<V, 3> lower;
  std::array<V, 3> upper;
  for (int axis = 0; axis < 3; ++axis) {
    lower[axis] = all(box.lower[axis]);
    upper[axis] = all(box.upper[axis]);
  }
  for (int i = 0; i < block.count; i += lanes) {
    for (int axis = 0; axis < 3; ++axis) {
      lower[axis] = hn::Min(lower[axis], load(*positions[axis], i));
      upper[axis] = hn::Max(upper[axis], load(*positions[axis], i));
    }
  }
  box = {{least(lower[0]), least(lower[1]), least(lower[2])},
         {most(upper[0]), most(upper[1]), most(upper[2])}};
}

template <int Vectors>
HWY_INLINE void combine_from(int& first, std::span<const double> weights, const double* const* rows,
                             int length, double* sum) {
  for (; first + Vectors * lanes <= length; first += Vectors * lanes) {
    std::array<V, Vectors> sums;
    for (V& part : sums) part = all(0);
    for (std::size_t m = 0; m < weights.size(); ++m) {
      for (int k = 0; k < Vectors; ++k) {
        sums[k] =
            hn::MulAdd(all(weights[m]), hn::Load(Tag(), rows[m] + first + k * lanes), sums[k]);
      }
    }
    for (int k = 0; k < Vectors; ++k) hn::Store(sums[k], Tag(), sum + first + k * lanes);
  }
}

void combine(std::span<const double> weights, const double* const* rows, int length, double* sum) {
  int first = 0;
  combine_from<8>(first, weights, rows, length, sum);
  combine_from<2>(first, weights, rows, length, sum);
  combine_from<1>(first, weights, rows, length, sum);
}

}  // namespace
}  // namespace weft::beam::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft::beam {

HWY_EXPORT(deposit_block);
HWY_EXPORT(add_field_to_block);
HWY_EXPORT(interpolate_block);
HWY_EXPORT(include_block);
HWY_EXPORT(combine);

void deposit(const GridFrame& frame, const Block& block, const Column* charges, double* density,
             const Block* next) {
  HWY_DYNAMIC_DISPATCH(deposit_block)(frame, block, charges, density,
                                      next != nullptr ? *next : block);
}

void add_field(const GridFrame& frame, const double* field, const Vec3& scale, Block& block) {
  HWY_DYNAMIC_DISPATCH(add_field_to_block)(frame, field, scale, block);
}

void interpolate(const GridFrame& frame, const double* values, const Block& block, Column& result) {
  HWY_DYNAMIC_DISPATCH(interpolate_block)(frame, values, block, result);
}

void include(const Block& block, Box& box) { HWY_DYNAMIC_DISPATCH(include_block)(block, box); }

void combine_rows(std::span<const double> weights, const double* const* rows, int length,
                  double* sum) {
  HWY_DYNAMIC_DISPATCH(combine)(weights, rows, length, sum);
}

}  // namespace weft::beam
#endif
