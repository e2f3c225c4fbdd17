/** The space-charge field of a beam, for a host's own tracker. The grid follows the particles, and
 *  every rank holds all of it.
 *
 *  Keys: dimension, gamma, cells_x, cells_y, cells_z, pipe_width, pipe_height. */
#ifndef WEFT_SPACE_CHARGE_H
#define WEFT_SPACE_CHARGE_H

#include <stdint.h>

#include "context.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct weft_space_charge_s* weft_space_charge;

/** Collective. */
int weft_space_charge_create(weft_context context, weft_space_charge* space_charge);

/** Gives the laboratory field of all ranks' charges at this rank's. The force per charge is
 *  (ex / gamma^2, ey / gamma^2, ez). In open space, particles that are all at one point get 0.
 *  Gives WEFT_DIVERGED if there are many particles, and yet one point of a grid with 16 or more
 *  along each axis holds a fifth of their charge, or a tenth in 3D. Collective.
 *  @param[in]  x, y, z     Laboratory positions at one time, in m, and within any pipe. In 2D, z is
 *                          not read and may be NULL.
 *  @param[in]  q           In C, or C/m in 2D. A test particle has 0.
 *  @param[out] phi         The potential in V, with the particle's own smoothed share. In 2D a line
 *                          charge gives 0 at 1 m. May be NULL.
 *  @param[out] ex, ey, ez  In V/m; ez is 0 in 2D. Each may be NULL. */
int weft_space_charge_field(weft_space_charge space_charge, int64_t n, const double* x,
                            const double* y, const double* z, int64_t inc, const double* q,
                            double* phi, double* ex, double* ey, double* ez, int64_t e_inc);

#ifdef __cplusplus
}
#endif

#endif
