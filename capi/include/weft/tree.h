/** Sums over all pairs of points, in linear time and to a given tolerance. Each rank passes any
 *  share of the points, or none, and gets its results back in its own order.
 *
 *  Below, s = sqrt(|x - x_j|^2 + softening^2), and pairs with s = 0 add nothing.
 *
 *  Keys: tolerance, method, theta, softening, softening_kernel; read-only error_estimate, points,
 *  local_points, targets, local_targets. */
#ifndef WEFT_TREE_H
#define WEFT_TREE_H

#include <stdint.h>

#include "context.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct weft_tree_s* weft_tree;

/** Makes a tree without points. Collective. */
int weft_tree_create(weft_context context, weft_tree* tree);

/** Sets this rank's share of the points, for any number of sums. The points become the targets too,
 *  each leaving itself out. Collective. */
int weft_tree_set_points(weft_tree tree, int64_t n, const double* x, const double* y,
                         const double* z, int64_t inc);

/** Sets this rank's share of other places to sum at, until the next weft_tree_set_points or
 *  weft_tree_set_targets. Collective. */
int weft_tree_set_targets(weft_tree tree, int64_t n, const double* x, const double* y,
                          const double* z, int64_t inc);

/** Sums phi(x) = q_j / s over the points of all ranks, and its gradient. Collective.
 *  @param[in]  q           One charge per point that this rank set.
 *  @param[out] phi         One value per target of this rank, in its order. May be NULL.
 *  @param[out] gx, gy, gz  The gradient likewise; G times it is gravity. Each may be NULL. */
int weft_tree_laplace(weft_tree tree, const double* q, double* phi, double* gx, double* gy,
                      double* gz, int64_t inc);

/** Sums u(x) = w_j cross (x - x_j) / (4 pi s^3) over the points of all ranks. Collective.
 *  @param[in]  wx, wy, wz  One strength (vorticity times volume) per point that this rank set.
 *  @param[out] ux, uy, uz  One velocity per target of this rank, in its order. Each may be NULL. */
int weft_tree_biot_savart(weft_tree tree, const double* wx, const double* wy, const double* wz,
                          int64_t w_inc, double* ux, double* uy, double* uz, int64_t u_inc);

#ifdef __cplusplus
}
#endif

#endif
