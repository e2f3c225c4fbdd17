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

/// A `Width` of 0 stands for that of the grid.
template <class T, int Width>
class Kernel {
 public:
  static HWY_NOINLINE void spread(const StencilGrid<T>& grid, std::span<Stencil<T>> stencils) {
    const int count = parts * width(grid);
    for (const Stencil<T>& stencil : stencils) {
      const Weights weights = weights_of(grid, stencil);
      Row row{};
      for (int v = 0; v < count; ++v) {
        row[v] = hn::Set(Tag(), weights[0][v / parts]) *
                 hn::Load(Tag(), &stencil.value[v % parts * lanes]);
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
    const int count = parts * width(grid);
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
      for (int part = 0; part < parts; ++part) {
        V sum = hn::Zero(Tag());
        for (int i = 0; i < width(grid); ++i) {
          sum = hn::MulAdd(hn::Set(Tag(), weights[0][i]), row[i * parts + part], sum);
        }
        hn::Store(sum, Tag(), &stencil.value[part * lanes]);
      }
    }
  }

 private:
  using Tag = hn::CappedTag<T, numbers_per_cell>;
  using V = hn::Vec<Tag>;
  static constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));
  static constexpr int parts = numbers_per_cell / lanes;
  using Row = std::array<V, parts*(Width > 0 ? Width : Window::most_width)>;
  using Weights = std::array<std::array<T, Window::most_width>, 3>;
  static_assert(Window::most_width % numbers_per_cell == 0);

  static HWY_INLINE int width(const StencilGrid<T>& grid) { return Width > 0 ? Width : grid.width; }

  /// Horner's rule, for all cells of all axes at once.
  static HWY_INLINE Weights weights_of(const StencilGrid<T>& grid, const Stencil<T>& stencil) {
    constexpr int vectors = ((Width > 0 ? Width : Window::most_width) + lanes - 1) / lanes;
    std::array<V, 3 * vectors> sums;
    sums.fill(hn::Zero(Tag()));
    for (std::size_t end = grid.polynomials.size(); end > 0; end -= Window::most_width) {
      const T* const coefficients = &grid.polynomials[end - Window::most_width];
#pragma GCC unroll 15
      for (int v = 0; v < 3 * vectors; ++v) {
        sums[v] = hn::MulAdd(sums[v], hn::Set(Tag(), stencil.offset[v / vectors]),
                             hn::LoadU(Tag(), coefficients + v % vectors * lanes));
      }
    }
    Weights weights;
#pragma GCC unroll 15
    for (int v = 0; v < 3 * vectors; ++v) {
      hn::StoreU(sums[v], Tag(), &weights[v / vectors][v % vectors * lanes]);
    }
    return weights;
  }

  template <class Action>
  static HWY_INLINE void for_each_row(const StencilGrid<T>& grid, const Stencil<T>& stencil,
                                      const Weights& weights, const Action& action) {
    const int count = width(grid);
    T* const corner = grid.values + numbers_per_cell * stencil.first[0];
    const std::ptrdiff_t* const rows = grid.rows + stencil.first[1];
    const std::ptrdiff_t* const planes = grid.planes + stencil.first[2];
#pragma GCC unroll 1
    for (int k = 0; k < count; ++k) {
      if (planes[k] < 0) continue;
      T* const plane = corner + planes[k];
      const V plane_weight = hn::Set(Tag(), weights[2][k]);
#pragma GCC unroll 1
      for (int j = 0; j < count; ++j) {
        if (rows[j] >= 0) action(plane + rows[j], plane_weight * hn::Set(Tag(), weights[1][j]));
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
