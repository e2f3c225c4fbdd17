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

/** Lists the points within a radius of each target: those, other than the target itself, for which
 *  sqrt(dx*dx + dy*dy + dz*dz) <= radius in double precision. Collective.
 *  @param[in]  capacity   The length of ids and distances. If the lists of this rank's targets do
 *                         not fit, the call gives WEFT_TOO_SMALL and writes nothing.
 *  @param[out] counts     One per target of this rank, in its order. May be NULL.
 *  @param[out] ids        The targets' lists end to end, each ascending. An id counts through the
 *                         points of all ranks in order, from index_base. May be NULL.
 *  @param[out] distances  One per id. May be NULL; without both, no capacity is needed. */
int weft_tree_neighbors(weft_tree tree, double radius, int64_t capacity, int64_t* counts,
                        int64_t* ids, double* distances);

/* The callbacks of weft_tree_evaluate.
 *
 * A batch of n items lies column by column: value c of item i is batch[c * n + i], and n >= 1.
 * Bodies and targets have the columns x, y and z, and then their own values. A cluster has its own
 * values, and then its box: the least x, y and z of its bodies, and the greatest.
 *
 * Callbacks run on several threads at once, and on any rank for any body, so they must not call
 * weft or MPI, nor write to shared data. No floating-point exception traps in them. Each returns 0;
 * anything else makes the call fail on all ranks with WEFT_BAD_ARGUMENT. */

/** Forms the values of a cluster from its bodies. They are zero on entry, and its box is set. */
typedef int (*weft_summarize_callback)(void* user, int64_t n, const double* bodies,
                                       double* cluster);

/** Forms the values of a cluster from its two halves, likewise. */
typedef int (*weft_combine_callback)(void* user, const double* left, const double* right,
                                     double* parent);

/** Sets flags[i], which is 0 on entry, to 1 if cluster i may stand in for its bodies at every place
 *  in the box. What it accepts for a box, it must accept for any box inside that one. */
typedef int (*weft_accept_callback)(void* user, const double* box, int64_t n,
                                    const double* clusters, int* flags);

/** Adds the effect of n bodies to the results of m targets. self[i] is the place of target i among
 *  these bodies, from 0, or -1 if it is not one of them. */
typedef int (*weft_bodies_callback)(void* user, int64_t m, const double* targets, int64_t n,
                                    const double* bodies, const int64_t* self, double* results);

/** Adds the effect of n clusters, which come without their boxes, to the results of m targets. */
typedef int (*weft_clusters_callback)(void* user, int64_t m, const double* targets, int64_t n,
                                      const double* clusters, double* results);

/** Sums the user's own kernel. Each target meets each point once: by itself in add_bodies, or in a
 *  cluster that was accepted. No cluster stands in for the target itself. Of the keys, only theta
 *  counts. The widths are at most 4096, and the same on all ranks. Collective.
 *  @param[in]  bodies         body_width values for each point that this rank set, point by point.
 *  @param[in]  targets        target_width values for each target of this rank, likewise.
 *  @param[out] results        result_width values for each target, likewise. The callbacks find
 *                             them zero at first, and must leave them finite. May be NULL.
 *  @param[in]  cluster_width  If it is 0, summarize, combine and add_clusters must be NULL.
 *  @param[in]  accept         If NULL, a cluster is accepted when the box lies outside it, and its
 *                             longest side is below theta times the distance from the box to the
 *                             mean of its points.
 *  @param[in]  add_clusters   If NULL, the clusters that accept takes add nothing: a cut-off.
 *  @param[in]  user           Is passed to every callback. */
int weft_tree_evaluate(weft_tree tree, int64_t body_width, const double* bodies,
                       int64_t target_width, const double* targets, int64_t result_width,
                       double* results, int64_t cluster_width, weft_summarize_callback summarize,
                       weft_combine_callback combine, weft_accept_callback accept,
                       weft_bodies_callback add_bodies, weft_clusters_callback add_clusters,
                       void* user);

#ifdef __cplusplus
}
#endif

#endif
