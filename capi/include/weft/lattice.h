/** A beam line, described in a subset of MAD-X. Every rank holds all of it. A call that fails
 *  leaves the lattice as it was, and names the file, the line and the name at fault.
 *
 *  Keys: line; read-only length, elements, warnings.
 *  Measures, of the line as a ring: tune_x, chromaticity_x, and at its start beta_x, alpha_x,
 *  dispersion_x, dispersion_px, orbit_x, orbit_px (likewise for y).
 *  Files: weft_write (.csv) gives the table of weft_lattice_optics. It has no checkpoint: a restart
 *  reads it again. */
#ifndef WEFT_LATTICE_H
#define WEFT_LATTICE_H

#include <stdint.h>

#include "context.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct weft_lattice_s* weft_lattice;

/** The host's own map, which changes n particles in place. It is called on the calling thread, for
 *  1 to 256 live particles at a time, so ranks call it unequally often. It returns 0, or anything
 *  else to fail the call.
 *  @param[in] length          The element's, in m. With space charge it is a part of that, and at
 *                             order 4 may be negative.
 *  @param[in] kinetic_energy  The reference particle's, in eV. */
typedef int (*weft_map_callback)(void* user, double length, double kinetic_energy, int64_t n,
                                 double* x, double* px, double* y, double* py, double* t,
                                 double* pt);

/** Makes an empty lattice. Collective. */
int weft_lattice_create(weft_context context, weft_lattice* lattice);

/** Obeys a MAD-X file, or MAD-X text. Each adds to what came before, as a strength file does.
 *  Collective. */
int weft_lattice_read(weft_lattice lattice, const char* path);
int weft_lattice_parse(weft_lattice lattice, const char* text);

/** Sets a variable, which all that was defined from it with := follows. Collective. */
int weft_lattice_set_variable(weft_lattice lattice, const char* name, double value);

/** Gives the present value of a variable that has been set. Local. */
int weft_lattice_get_variable(weft_lattice lattice, const char* name, double* value);

/** Replaces the map of the element of this name, wherever it stands. Its length, tilt and aperture
 *  stay. Collective.
 *  @param[in] map   NULL gives the element its own map again.
 *  @param[in] user  Is passed to the map. */
int weft_lattice_set_map(weft_lattice lattice, const char* element, weft_map_callback map,
                         void* user);

/** Gives the name of one of the line's elements, in lower case. Local.
 *  @param[in] index     From index_base.
 *  @param[in] capacity  The size of name in bytes, with room for the closing NUL. */
int weft_lattice_get_name(weft_lattice lattice, int64_t index, int64_t capacity, char* name);

/** Gives every rank a periodic lattice function around the closed orbit, without space charge and
 *  with cavities as drifts. An unstable line gives WEFT_DIVERGED. Collective.
 *  @param[in]  quantity  position (m), phase_x (turns), or a measure that belongs to the start.
 *  @param[out] values    elements + 1 values: at the start, and after each element. */
int weft_lattice_optics(weft_lattice lattice, const char* quantity, int64_t capacity,
                        double* values);

#ifdef __cplusplus
}
#endif

#endif
