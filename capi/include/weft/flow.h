/** Incompressible Navier-Stokes flow in a periodic box, by the pseudo-spectral method. It can carry
 *  tangles and particles, and feels their force. Any consistent units work.
 *
 *  Keys: viscosity, length_x (_y, _z), forcing_power, forcing_wavenumber, stencil, time.
 *  Measures: the means energy (u^2/2), enstrophy (omega^2/2), dissipation and momentum_x (_y, _z);
 *  and stable_dt. weft_spectrum gives its spectrum.
 *  Files: weft_write (.vtkhdf, .csv), and weft_save and weft_load for a flow of the same size. */
#ifndef WEFT_FLOW_H
#define WEFT_FLOW_H

#include <stdint.h>

#include "context.h"
#include "object.h"
#include "spectrum.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct weft_flow_s* weft_flow;

/** Makes a fluid at rest. Along an axis of n points it keeps the modes up to (n - 1)/3, rounded
 *  down, and point i, from 0, lies at i/n of the length. Collective.
 *  @param[in] size  The points along x, y and z: each from 1 to 65536, and the same on all ranks.
 *                   Sizes with small factors are fastest. */
int weft_flow_create(weft_context context, const int64_t size[3], weft_flow* flow);

/** Tells which points this rank holds. They never change, and may be none. Its arrays hold just
 *  those, with x fastest and z slowest. Local.
 *  @param[out] first  Its first index along x, y and z, from index_base. May be NULL.
 *  @param[out] count  Its points along each. May be NULL. */
int weft_flow_block(weft_flow flow, int64_t first[3], int64_t count[3]);

/** Sets the velocity on this rank's points, less its divergence and the modes that are not kept.
 *  Collective. */
int weft_flow_set_velocity(weft_flow flow, const double* u, const double* v, const double* w);

/** Sets a random velocity without divergence that has a given spectrum. It depends on the seed, and
 *  not on the number of ranks. All ranks give the same arguments. Collective.
 *  @param[in] energies  One for each shell of weft_spectrum, which then gives them back. The first,
 *                       that of the mean flow, must be 0, and so must that of any shell without a
 *                       kept mode. Further shells get none. */
int weft_flow_set_spectrum(weft_flow flow, int64_t shells, const double* energies, int64_t seed);

/** Gives the velocity on this rank's points. Collective.
 *  @param[out] u, v, w  Each may be NULL. */
int weft_flow_get_velocity(weft_flow flow, double* u, double* v, double* w);

/** From now on each step of the flow also moves this tangle or these particles, in the same
 *  Runge-Kutta stages, and feels their force. Both must come from one context, and a tangle must
 *  have the flow's periodic box. The flow keeps what is attached alive, but does not save it. Any
 *  number may be attached, and attaching one again changes nothing. Until the flow is destroyed,
 *  a step, a couple or another flow that would move it gives WEFT_BAD_STATE. Collective. */
int weft_flow_attach(weft_flow flow, weft_object tangle_or_particles);

/** Takes one third-order step of dt, and adds dt to the key time. The measure stable_dt is safe. A
 *  longer step gives WEFT_DIVERGED if it makes energy, is over 20 times as long, or is too long for
 *  the forcing or for what is attached. After any failure all is as before. Collective.
 *  @param[in] dt  Finite, not negative, and the same on all ranks. */
int weft_flow_step(weft_flow flow, double dt);

#ifdef __cplusplus
}
#endif

#endif
