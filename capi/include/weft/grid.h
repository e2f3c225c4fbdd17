/** A description of the host's own 3D arrays, through which weft reads and writes them in place.
 *
 *  A field is the address of the first value that this rank owns, so padding, ghost layers and
 *  transposed storage need no copy. Ghost values are neither read nor written. A rank whose block
 *  is empty may pass NULL for any field. On a periodic axis, points may lie in any period. Each
 *  call that takes fields has a twin, ending in _float, for single-precision fields.
 *
 *  Keys: length_x, origin_x, boundary_x, force_stride_x (likewise _y, _z), staggering, stencil,
 *  index_order; read-only local_size_x (_y, _z). */
#ifndef WEFT_GRID_H
#define WEFT_GRID_H

#include <stdint.h>

#include "context.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct weft_grid_s* weft_grid;

/** Makes a periodic, uniform grid, which keys and coordinates can then change. The ranks' blocks
 *  must cover it exactly once. Each argument has a number for x, y and z. Collective.
 *  @param[in] size    The points of the whole grid: from 1 to a million along each axis.
 *  @param[in] first   The global index of this rank's first point, from index_base.
 *  @param[in] count   How many points this rank owns. With a 0 it owns none.
 *  @param[in] stride  How many values lie between neighbours in this rank's arrays. */
int weft_grid_create(weft_context context, const int64_t size[3], const int64_t first[3],
                     const int64_t count[3], const int64_t stride[3], weft_grid* grid);

/** Stretches an axis. The coordinates fix its origin, and its length too, unless they are the nodes
 *  of a periodic axis. Collective.
 *  @param[in] axis         "x", "y" or "z".
 *  @param[in] coordinates  Rising, and the same on all ranks: all the nodes of the axis, or with
 *                          any staggering all its faces, which are one more than its cells. */
int weft_grid_set_coordinates(weft_grid grid, const char* axis, int64_t n,
                              const double* coordinates);

/** Gives one array strides of its own, for a host whose arrays differ in shape. Local.
 *  @param[in] array  The name of an argument: "field", "u", "v", "w", "fx", "fy" or "fz". */
int weft_grid_set_stride(weft_grid grid, const char* array, const int64_t stride[3]);

/** Interpolates a field by Lagrange polynomials. Each rank passes any points, wherever they lie. A
 *  point beyond a wall, or a value that is not finite, gives WEFT_BAD_ARGUMENT. Collective.
 *  @param[in]  component  0 for a scalar, or 1, 2, 3 for a vector's x, y, z.
 *  @param[out] values     One per point of this rank, in its order. May be NULL. */
int weft_grid_interpolate(weft_grid grid, int component, const double* field, int64_t n,
                          const double* x, const double* y, const double* z, int64_t inc,
                          double* values);
int weft_grid_interpolate_float(weft_grid grid, int component, const float* field, int64_t n,
                                const double* x, const double* y, const double* z, int64_t inc,
                                double* values);

/** Adds to a field a density whose integral is the amounts. It is the exact adjoint of
 *  weft_grid_interpolate. Collective.
 *  @param[in] amounts  One per point of this rank. */
int weft_grid_spread(weft_grid grid, int component, int64_t n, const double* x, const double* y,
                     const double* z, int64_t inc, const double* amounts, double* field);
int weft_grid_spread_float(weft_grid grid, int component, int64_t n, const double* x,
                           const double* y, const double* z, int64_t inc, const double* amounts,
                           float* field);

#ifdef __cplusplus
}
#endif

#endif
