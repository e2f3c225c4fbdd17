/** Tracers and inertial particles with linear drag, in a host's fluid or attached to a weft_flow.
 *  Inside, particles move to the ranks that work on them; they always come back to the rank and in
 *  the order that they came in.
 *
 *  Keys: response_time, gravity_x (_y, _z), at_wall, mass_loading, time; read-only particles,
 *  local_particles.
 *  Measures: the means energy (v^2/2) and mean_velocity_x (_y, _z), and imbalance.
 *  Files: weft_write (.vtkhdf, .csv), weft_save and weft_load. */
#ifndef WEFT_PARTICLES_H
#define WEFT_PARTICLES_H

#include <stdint.h>

#include "grid.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct weft_particles_s* weft_particles;

/** Makes a set without particles. Collective. */
int weft_particles_create(weft_context context, weft_particles* particles);

/** Replaces the particles. Each rank passes any share of them, wherever they lie, or none. Their
 *  ids count through the ranks in order, from index_base. Collective.
 *  @param[in] inc  The increment of the positions and of the velocities. */
int weft_particles_set(weft_particles particles, int64_t n, const double* x, const double* y,
                       const double* z, const double* vx, const double* vy, const double* vz,
                       int64_t inc);

/** Adds particles likewise, at any time. They get new ids, and come back after the older ones of
 *  their rank. They weigh as much as those, so mass_loading grows. Collective. */
int weft_particles_add(weft_particles particles, int64_t n, const double* x, const double* y,
                       const double* z, const double* vx, const double* vy, const double* vz,
                       int64_t inc);

/** Gives this rank's local_particles particles in the order that they came in, less those that a
 *  wall has removed. Positions are not folded back into a periodic box. Collective.
 *  @param[in]  capacity             How many particles the arrays have room for.
 *  @param[out] x, y, z, vx, vy, vz  Each may be NULL. */
int weft_particles_get(weft_particles particles, int64_t capacity, double* x, double* y, double* z,
                       double* vx, double* vy, double* vz, int64_t inc);

/** Gives the ids of the same particles, in the same order. ids may be NULL. Collective. */
int weft_particles_get_ids(weft_particles particles, int64_t capacity, int64_t* ids);

/** Moves the particles by dt through the host's velocity, in steps of at most about a cell. If it
 *  fails, nothing has moved and the force is as it was. Collective.
 *  @param[in]  grid        Made from the same context.
 *  @param[in]  dt          Not negative, and the same on all ranks.
 *  @param[in]  u, v, w     The velocity, best at the middle of the step.
 *  @param[out] fx, fy, fz  Overwritten with the particles' mean force per unit mass of fluid. They
 *                          may be NULL, or the same arrays as u, v and w. */
int weft_particles_couple(weft_particles particles, weft_grid grid, double dt, const double* u,
                          const double* v, const double* w, double* fx, double* fy, double* fz);
int weft_particles_couple_float(weft_particles particles, weft_grid grid, double dt, const float* u,
                                const float* v, const float* w, float* fx, float* fy, float* fz);

#ifdef __cplusplus
}
#endif

#endif
