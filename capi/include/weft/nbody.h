/** Bodies that move under their own gravity, stepped by kick-drift-kick leapfrog on the tree's sum.
 *  Inside, bodies move to the ranks that work on them; they always come back to the rank and in the
 *  order that they came in.
 *
 *  Keys: gravity, time, and the tree's tolerance, method, theta, softening and softening_kernel;
 *  read-only bodies, local_bodies, error_estimate.
 *  Measures: kinetic_energy, potential_energy, energy, imbalance.
 *  Files: weft_write (.vtkhdf, .csv), weft_save and weft_load. */
#ifndef WEFT_NBODY_H
#define WEFT_NBODY_H

#include <stdint.h>

#include "context.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct weft_nbody_s* weft_nbody;

/** Makes a system without bodies. Collective. */
int weft_nbody_create(weft_context context, weft_nbody* nbody);

/** Replaces the bodies. Each rank passes any share of them, or none. Their ids count through the
 *  ranks in order, from index_base. The key time stays as it is. Collective.
 *  @param[in] mass  One per body, not negative. A body of mass 0 feels gravity and exerts none.
 *  @param[in] inc   The increment of the positions and of the velocities. */
int weft_nbody_set(weft_nbody nbody, int64_t n, const double* mass, const double* x,
                   const double* y, const double* z, const double* vx, const double* vy,
                   const double* vz, int64_t inc);

/** Replaces the bodies with those of a GADGET snapshot (HDF5 or binary, whole or split) or a text
 *  table. The ranks get even shares in the file's order, and local_bodies says how many. A file
 *  that holds a time sets the key time. Units are the file's own, so set gravity. Collective. */
int weft_nbody_read(weft_nbody nbody, const char* path);

/** Moves the bodies on by dt, at the cost of one sum, and adds dt to the key time. A step that
 *  overflows gives WEFT_DIVERGED and leaves the state before it. Collective.
 *  @param[in] dt  Finite, and the same on all ranks. It may be negative. */
int weft_nbody_step(weft_nbody nbody, double dt);

/** Gives this rank's local_bodies bodies, in the order that they came in. Collective.
 *  @param[in]  capacity    How many bodies the arrays have room for. A rank that passes no array
 *                          needs no room.
 *  @param[out] x, y, z     The positions. Each may be NULL.
 *  @param[out] vx, vy, vz  The velocities, at the same time. Each may be NULL.
 *  @param[in]  inc         The increment of the positions and of the velocities. */
int weft_nbody_get(weft_nbody nbody, int64_t capacity, double* x, double* y, double* z, double* vx,
                   double* vy, double* vz, int64_t inc);

/** Gives the ids and masses of the same bodies, in the same order. Collective.
 *  @param[in]  capacity  As for weft_nbody_get.
 *  @param[out] ids       The file's own, or else places among all bodies, from index_base. May be
 *                        NULL.
 *  @param[out] mass      May be NULL. */
int weft_nbody_get_masses(weft_nbody nbody, int64_t capacity, int64_t* ids, double* mass);

#ifdef __cplusplus
}
#endif

#endif
