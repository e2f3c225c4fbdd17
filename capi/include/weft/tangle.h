/** Quantum vortex filaments that move by Schwarz's equation, reconnect and are remeshed. Inside,
 *  their points are shared out among the ranks by position. Units are SI by default, and any
 *  consistent ones work. The order of a filament's points gives the direction of its vorticity.
 *
 *  Keys: circulation, core_radius, core_parameter, alpha, alpha_prime, density_ratio, temperature
 *  (which sets those three for helium II), resolution, tolerance, method, remesh, reconnect,
 *  substeps, smoothing, time, and for each axis boundary_x, origin_x, length_x, normal_velocity_x
 *  and superfluid_velocity_x; read-only points, filaments, reconnections, steps.
 *  Measures: length, line_density, energy, impulse_x (_y, _z), helicity, stable_dt, removed_loops,
 *  removed_length, imbalance, normal_viscosity (of helium at the temperature, in m^2/s).
 *  Files: weft_write (.vtkhdf, .csv), weft_save and weft_load.
 *
 *  Filaments are checked against the boundaries when they are added. If the boundaries change
 *  later, the next call checks them again, and gives WEFT_BAD_STATE if they no longer fit. */
#ifndef WEFT_TANGLE_H
#define WEFT_TANGLE_H

#include <stdint.h>

#include "context.h"
#include "grid.h"
#include "object.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct weft_tangle_s* weft_tangle;

/** Gives the normal fluid's velocity at a batch of this rank's points, folded into the box.
 *  It runs on the thread that called weft, in the host's floating-point environment. Every rank
 *  calls it equally often, with n = 0 where it has no points, so it may communicate. It must not
 *  call weft on the same tangle.
 *  @param[in]  user        What weft_tangle_set_normal_fluid was given.
 *  @param[in]  positions   x, y and z of each point in turn: [n][3] in C, (3,n) in Fortran.
 *  @param[out] velocities  Laid out likewise, and zero on entry.
 *  @return 0. Anything else, or a velocity that is not finite, on any rank, makes the call fail on
 *          all with WEFT_BAD_ARGUMENT and leaves the tangle as it was. */
typedef int (*weft_velocity_callback)(void* user, double time, int64_t n, const double* positions,
                                      double* velocities);

/** Makes a tangle without filaments. Collective. */
int weft_tangle_create(weft_context context, weft_tangle* tangle);

/** Adds filaments, at any time. Each rank passes the whole filaments that it holds, or none, end to
 *  end. A filament whose two ends lie on walls is attached to them, and needs 4 points. Any other
 *  is closed, needs 6, and does not repeat its first point. Neighbours must not coincide, must lie
 *  less than half a period apart, and may be given in any period. A closing chord over 4 times as
 *  long as every other is refused as an open line, and so is a second copy of a filament, from any
 *  rank. Unless resolution is set, the first filaments set it to their mean spacing. Collective.
 *  @param[in] sizes  The points of each. 2 are enough between opposite walls, and 3 if it wraps.
 *  @param[in] wraps  Three per filament: the periods that it crosses along x, y and z before it
 *                    closes. NULL means none. They must fit the points. */
int weft_tangle_add(weft_tangle tangle, int64_t filaments, const int64_t* sizes,
                    const int64_t* wraps, const double* x, const double* y, const double* z,
                    int64_t inc);

/** Adds one ring. All ranks give the same arguments. Collective.
 *  @param[in] centre  Three coordinates.
 *  @param[in] normal  Three components, of any length: the way that the ring moves by itself.
 *  @param[in] points  At least 6; or 0 to space them by resolution, which must then be set. */
int weft_tangle_add_ring(weft_tangle tangle, const double centre[3], const double normal[3],
                         double radius, int64_t points);

/** Adds one line that runs along a periodic axis, or from one of its walls to the other, and
 *  carries a helical Kelvin wave. At the axis's origin the line is displaced along the next axis: y
 *  for x, z for y, and x for z. All ranks give the same arguments. Collective.
 *  @param[in] axis       "x", "y" or "z", which the vorticity points along; or "-x", "-y" or "-z".
 *  @param[in] through    Three coordinates of any point on the helix's axis.
 *  @param[in] amplitude  The helix's radius; 0 gives a straight line.
 *  @param[in] waves      Its turns over the length of the box; right-handed if positive.
 *                        Between walls, which a line meets at right angles, the wave is a plane
 *                        cosine instead, and this counts its half waves.
 *  @param[in] points     As for a ring. */
int weft_tangle_add_line(weft_tangle tangle, const char* axis, const double through[3],
                         double amplitude, int64_t waves, int64_t points);

/** Adds rings of random places and directions, which depend on the seed and not on the number of
 *  ranks. They fill the box that origin_x and length_x (_y, _z) give, and keep clear of walls. All
 *  ranks give the same arguments. Collective.
 *  @param[in] points  Of each ring, as for one ring. */
int weft_tangle_add_random_rings(weft_tangle tangle, int64_t rings, double radius, int64_t points,
                                 int64_t seed);

/** Adds the filaments of a file: weft's own CSV, or one of VortexPasta (text or VTKHDF), qvort or
 *  OpenVort. Collective. */
int weft_tangle_read(weft_tangle tangle, const char* path);

/** Sets the function that gives a normal-fluid velocity which varies in space and time. It adds to
 *  the keys normal_velocity_x (_y, _z). A checkpoint does not hold it, and weft_load keeps it.
 *  Collective.
 *  @param[in] velocity  NULL on all ranks to have none.
 *  @param[in] user      Any pointer, or NULL. It is kept, and passed to the function. */
int weft_tangle_set_normal_fluid(weft_tangle tangle, weft_velocity_callback velocity, void* user);

/** Moves the filaments on by dt, in as many stable steps as that needs, and adds dt to the key
 *  time. Reconnection and remeshing follow each of them, and also come before the first step of new
 *  filaments. If one diverges, the call gives WEFT_DIVERGED and leaves the state before the call.
 *  Collective.
 *  @param[in] dt  Not negative, at most 1e9 stable steps, and the same on all ranks. */
int weft_tangle_step(weft_tangle tangle, double dt);

/** Sets the keys boundary_x, origin_x and length_x (_y, _z) to those that a grid now has.
 *  Collective. */
int weft_tangle_set_box(weft_tangle tangle, weft_grid grid);

/** The one call in a host's time loop. Steps by dt as weft_tangle_step does, with the host's
 *  velocity added to the normal fluid's, and gives back the friction. The tangle must have the
 *  grid's box and context. If the call fails, neither the tangle nor the force has changed.
 *  Collective.
 *  @param[in]  u, v, w     They stand still during the call, so those of the middle of the step
 *                          give second order. The values that are sampled must be finite.
 *  @param[out] fx, fy, fz  Overwritten with the force per unit mass of normal fluid, as a mean over
 *                          dt; it needs the key density_ratio. Add dt times it to the velocity
 *                          before the pressure projection. They may be u, v and w themselves, or
 *                          NULL on all ranks to couple one way. */
int weft_tangle_couple(weft_tangle tangle, weft_grid grid, double dt, const double* u,
                       const double* v, const double* w, double* fx, double* fy, double* fz);
int weft_tangle_couple_float(weft_tangle tangle, weft_grid grid, double dt, const float* u,
                             const float* v, const float* w, float* fx, float* fy, float* fz);

/** Gathers the whole tangle on each rank that passes arrays; the keys filaments and points size
 *  them. Until a step reconnects or remeshes them, the filaments come as they were added: by call,
 *  and then by rank. Each is a continuous curve, which is not folded into a periodic box, and the
 *  result is fit for weft_tangle_add. Collective.
 *  @param[in]  filament_capacity  How many filaments sizes and wraps have room for.
 *  @param[out] sizes, wraps       As for weft_tangle_add. Each may be NULL.
 *  @param[in]  point_capacity     How many points x, y and z have room for.
 *  @param[out] x, y, z            Each may be NULL. */
int weft_tangle_get(weft_tangle tangle, int64_t filament_capacity, int64_t* sizes, int64_t* wraps,
                    int64_t point_capacity, double* x, double* y, double* z, int64_t inc);

/** Gathers the velocity ds/dt of every point, in the order of weft_tangle_get, on each rank that
 *  passes arrays. Collective.
 *  @param[out] ux, uy, uz  Each may be NULL. */
int weft_tangle_velocity(weft_tangle tangle, int64_t point_capacity, double* ux, double* uy,
                         double* uz, int64_t inc);

/** Gives the velocity that the filaments induce at any n points of this rank, without the applied
 *  superfluid_velocity. It is the Biot-Savart sum even where method is local. It grows without
 *  bound towards a line, and has no meaning on one, where it is merely finite. Collective.
 *  @param[out] ux, uy, uz  Each may be NULL. */
int weft_tangle_induced(weft_tangle tangle, int64_t n, const double* x, const double* y,
                        const double* z, int64_t inc, double* ux, double* uy, double* uz,
                        int64_t u_inc);

#ifdef __cplusplus
}
#endif

#endif
