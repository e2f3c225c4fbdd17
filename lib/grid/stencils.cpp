#include "grid/stencils.h"

#include "base/simd.h"
#include "grid/kaiser_bessel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "grid/stencils.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Up to this width, a kernel is compiled for each, and keeps a row in registers.
constexpr int widest_fixed = HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 ? 0 : 10;

/// Points come in the order of x, and their stencils follow too many rows at once for the processor
/// to foresee. So each row asks for the cells that later points will need.
constexpr int numbers_ahead = 16 * numbers_per_cell;

/// A `Width` of 0 stands for that of the grid. Where a vector holds two cells, a stencil's rows are
/// widened to whole aligned pairs, with weights of 0.
template <class T, int Width>
class Kernel {
 public:
  static HWY_NOINLINE void spread(const StencilGrid<T>& grid, std::span<Stencil<T>> stencils) {
    const int count = vectors_in_row(width(grid));
    for (const Stencil<T>& stencil : stencils) {
      const Weights weights = weights_of(grid, stencil);
      Row row = along_x(grid, stencil, weights);
      for (int v = 0; v < count; ++v) {
        const auto value = hn::Load(CellTag(), &stencil.value[v % parts * cell_lanes]);
        row[v] *= side_by_side(value, value);
      }
      for_each_row(grid, stencil, weights, [&](T* cells, V weight) HWY_ATTR {
#pragma GCC unroll 10
        for (int v = 0; v < count; ++v) {
          T* const place = cells + v * lanes;
          hn::Store(hn::MulAdd(weight, row[v], hn::Load(Tag(), place)), Tag(), place);
        }
      });
    }
  }

  static HWY_NOINLINE void interpolate(const StencilGrid<T>& grid, std::span<Stencil<T>> stencils) {
    const int count = vectors_in_row(width(grid));
    for (Stencil<T>& stencil : stencils) {
      const Weights weights = weights_of(grid, stencil);
      Row row;
      row.fill(hn::Zero(Tag()));
      for_each_row(grid, stencil, weights, [&](const T* cells, V weight) HWY_ATTR {
#pragma GCC unroll 10
        for (int v = 0; v < count; ++v) {
          row[v] = hn::MulAdd(weight, hn::Load(Tag(), cells + v * lanes), row[v]);
        }
      });
      const Row factors = along_x(grid, stencil, weights);
      for (int part = 0; part < parts; ++part) {
        V sum = hn::Zero(Tag());
        for (int v = part; v < count; v += parts) sum = hn::MulAdd(factors[v], row[v], sum);
        hn::Store(sum_of_cells(sum), CellTag(), &stencil.value[part * cell_lanes]);
      }
    }
  }

 private:
  using Tag = hn::CappedTag<T, 2 * numbers_per_cell>;
  using CellTag = hn::CappedTag<T, numbers_per_cell>;
  using V = hn::Vec<Tag>;
  using CellV = hn::Vec<CellTag>;
  static constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));
  static constexpr int cell_lanes = static_cast<int>(hn::MaxLanes(CellTag()));
  static constexpr int together = lanes / cell_lanes;
  static constexpr int parts = numbers_per_cell / cell_lanes;
  static constexpr int most_width = Width > 0 ? Width : Window::most_width;

  static constexpr int vectors_in_row(int cells) {
    return together == 2 ? cells / 2 + 1 : parts * cells;
  }

  using Row = std::array<V, vectors_in_row(most_width)>;
  using Weights = std::array<std::array<T, Window::most_width>, 3>;
  static_assert(Window::most_width % numbers_per_cell == 0);

  static HWY_INLINE V side_by_side(CellV first, [[maybe_unused]] CellV second) {
    if constexpr (together == 1) {
      return first;
    } else {
#if HWY_TARGET != HWY_SCALAR
      return hn::Combine(Tag(), second, first);
#endif
    }
  }

  static HWY_INLINE CellV sum_of_cells(V cells) {
    if constexpr (together == 1) {
      return cells;
    } else {
#if HWY_TARGET != HWY_SCALAR
      return hn::LowerHalf(CellTag(), cells) + hn::UpperHalf(CellTag(), cells);
#endif
    }
  }

  /// The weight of each number of a row.
  static HWY_INLINE Row along_x(const StencilGrid<T>& grid, const Stencil<T>& stencil,
                                const Weights& weights) {
    std::array<T, most_width + 2> padded{};
    const int before = stencil.first[0] & (together - 1);
    for (int i = 0; i < width(grid); ++i) padded[before + i] = weights[0][i];
    Row row;
    for (int v = 0; v < vectors_in_row(most_width); ++v) {
      const T* const first = &padded[v * together / parts];
      row[v] = side_by_side(hn::Set(CellTag(), first[0]), hn::Set(CellTag(), first[1]));
    }
    return row;
  }

  static HWY_INLINE int width(const StencilGrid<T>& grid) { return Width > 0 ? Width : grid.width; }

  /// Horner's rule, for all cells of all axes at once.
  static HWY_INLINE Weights weights_of(const StencilGrid<T>& grid, const Stencil<T>& stencil) {
    constexpr int vectors = (most_width + cell_lanes - 1) / cell_lanes;
    std::array<CellV, 3 * vectors> sums;
    sums.fill(hn::Zero(CellTag()));
    for (std::size_t end = grid.polynomials.size(); end > 0; end -= Window::most_width) {
      const T* const coefficients = &grid.polynomials[end - Window::most_width];
#pragma GCC unroll 15
      for (int v = 0; v < 3 * vectors; ++v) {
        sums[v] = hn::MulAdd(sums[v], hn::Set(CellTag(), stencil.offset[v / vectors]),
                             hn::LoadU(CellTag(), coefficients + v % vectors * cell_lanes));
      }
    }
    Weights weights;
#pragma GCC unroll 15
    for (int v = 0; v < 3 * vectors; ++v) {
      hn::StoreU(sums[v], CellTag(), &weights[v / vectors][v % vectors * cell_lanes]);
    }
    return weights;
  }

  template <class Action>
  static HWY_INLINE void for_each_row(const StencilGrid<T>& grid, const Stencil<T>& stencil,
                                      const Weights& weights, const Action& action) {
    const int count = width(grid);
    T* const corner = grid.values + numbers_per_cell * (stencil.first[0] & -together);
    const std::ptrdiff_t* const rows = grid.rows + stencil.first[1];
    const std::ptrdiff_t* const planes = grid.planes + stencil.first[2];
#pragma GCC unroll 1
    for (int k = 0; k < count; ++k) {
      if (planes[k] < 0) continue;
      T* const plane = corner + planes[k];
      const V plane_weight = hn::Set(Tag(), weights[2][k]);
#pragma GCC unroll 1
      for (int j = 0; j < count; ++j) {
        if (rows[j] < 0) continue;
        __builtin_prefetch(plane + rows[j] + numbers_ahead);
        action(plane + rows[j], plane_weight * hn::Set(Tag(), weights[1][j]));
      }
    }
  }
};

template <class T, int Width = Window::least_width>
void apply(const StencilGrid<T>& grid, std::span<Stencil<T>> stencils, bool spreads) {
  constexpr int fixed = Width <= widest_fixed ? Width : 0;
  if constexpr (fixed > 0) {
    if (grid.width != Width) return apply<T, Width + 1>(grid, stencils, spreads);
  }
  if (spreads) {
    Kernel<T, fixed>::spread(grid, stencils);
  } else {
    Kernel<T, fixed>::interpolate(grid, stencils);
  }
}

}  // namespace

void apply_floats(const StencilGrid<float>& grid, std::span<Stencil<float>> stencils,
                  bool spreads) {
  apply(grid, stencils, spreads);
}

void apply_doubles(const StencilGrid<double>& grid, std::span<Stencil<double>> stencils,
                   bool spreads) {
  apply(grid, stencils, spreads);
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(apply_floats);
HWY_EXPORT(apply_doubles);

void spread_stencils(const StencilGrid<float>& grid, std::span<Stencil<float>> stencils) {
  HWY_DYNAMIC_DISPATCH(apply_floats)(grid, stencils, true);
}

void spread_stencils(const StencilGrid<double>& grid, std::span<Stencil<double>> stencils) {
  HWY_DYNAMIC_DISPATCH(apply_doubles)(grid, stencils, true);
}

void interpolate_stencils(const StencilGrid<float>& grid, std::span<Stencil<float>> stencils) {
  HWY_DYNAMIC_DISPATCH(apply_floats)(grid, stencils, false);
}

void interpolate_stencils(const StencilGrid<double>& grid, std::span<Stencil<double>> stencils) {
  HWY_DYNAMIC_DISPATCH(apply_doubles)(grid, stencils, false);
}

}  // namespace weft
#endif
