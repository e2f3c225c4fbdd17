// The SIMD kernels that spread vectors onto a grid and interpolate from it.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "grid/blocks.h"

namespace weft {

/// A cell holds a vector and a spare number, so that it is one aligned SIMD vector.
inline constexpr int numbers_per_cell = 4;

template <class T>
struct Stencil {
  alignas(numbers_per_cell * sizeof(T)) std::array<T, numbers_per_cell> value;
  std::array<T, 3> offset;  ///< The variable of the window's polynomials.
  Index3 first;
};

/// Cell (i, j, k) of the stencils' indices starts at
/// `values[numbers_per_cell * i + rows[j] + planes[k]]`. A negative offset marks another rank's row
/// or plane, which is skipped. Rows are aligned to two cells, and have room for two more after a
/// stencil.
template <class T>
struct StencilGrid {
  T* values;
  const std::ptrdiff_t* rows;
  const std::ptrdiff_t* planes;
  int width;
  std::span<const T> polynomials;  ///< As a Window gives them.
};

/// Adds each stencil's value to its cells, times their weights.
void spread_stencils(const StencilGrid<float>& grid, std::span<Stencil<float>> stencils);
void spread_stencils(const StencilGrid<double>& grid, std::span<Stencil<double>> stencils);

/// Sets each stencil's value to the weighted sum of its cells.
void interpolate_stencils(const StencilGrid<float>& grid, std::span<Stencil<float>> stencils);
void interpolate_stencils(const StencilGrid<double>& grid, std::span<Stencil<double>> stencils);

}  // namespace weft
