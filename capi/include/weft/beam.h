/** A beam of charged particles, tracked through a lattice with its own space charge. The
 *  coordinates are MAD-X's: x and y in m, px and py over the reference momentum p0, t = -c times
 *  the delay in m, and pt = (E - E0) / (p0 c). Each rank keeps the particles that it was given.
 *
 *  Keys: species, mass, charge, kinetic_energy, reference, current, bunch_charge,
 *  space_charge, step, order, record, position, time, cells_x, cells_y, cells_z, pipe_width,
 *  pipe_height; read-only particles, local_particles, lost, records.
 *  Measures, of the live particles: alive; mean_x and sigma_x (likewise _px, _y, _py, _t, _pt);
 *  emittance_x, beta_x and alpha_x (likewise _y, _t). One that is undefined gives WEFT_BAD_STATE.
 *  Files: weft_write (.h5 for openPMD, .csv), weft_save and weft_load. */
#ifndef WEFT_BEAM_H
#define WEFT_BEAM_H

#include <stdint.h>

#include "lattice.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct weft_beam_s* weft_beam;

/** Makes a beam without particles. Collective. */
int weft_beam_create(weft_context context, weft_beam* beam);

/** Replaces the particles, and empties the history. Each rank passes any share of them, or none.
 *  Collective.
 *  @param[in] inc  The increment of all six arrays. */
int weft_beam_set(weft_beam beam, int64_t n, const double* x, const double* px, const double* y,
                  const double* py, const double* t, const double* pt, int64_t inc);

/** Likewise, with even shares of random particles that depend on the seed, but not on the number
 *  of ranks. Collective.
 *  @param[in] distribution  gaussian, kv or waterbag.
 *  @param[in] total         The particles of all ranks.
 *  @param[in] emittance     For x, y and t: rms and geometric, in m. A plane with 0 stays 0.
 *  @param[in] beta, alpha   For x, y and t. */
int weft_beam_sample(weft_beam beam, const char* distribution, int64_t total,
                     const double emittance[3], const double beta[3], const double alpha[3],
                     int64_t seed);

/** Likewise, with even shares of an openPMD file or a text table. openPMD also sets position, time
 *  and the keys of the reference particle. Collective. */
int weft_beam_read(weft_beam beam, const char* path);

/** Takes the beam through the lattice's line, so many times. A failure leaves the beam as it was
 *  before the call. Collective. */
int weft_beam_track(weft_beam beam, weft_lattice lattice, int64_t passes);

/** Gives this rank's local_particles particles in their order, a lost one as it was when lost. Each
 *  output may be NULL. Collective. */
int weft_beam_get(weft_beam beam, int64_t capacity, double* x, double* px, double* y, double* py,
                  double* t, double* pt, int64_t inc);

/** Gives their ids: a file's own, or else their places among all, from index_base. Collective. */
int weft_beam_get_ids(weft_beam beam, int64_t capacity, int64_t* ids);

/** Says where they were lost. Each output may be NULL. Collective.
 *  @param[out] elements   The index in the line; index_base - 1 for a live particle.
 *  @param[out] positions  The key position at that moment; 0 for a live particle. */
int weft_beam_get_losses(weft_beam beam, int64_t capacity, int64_t* elements, double* positions);

/** Gives every rank one column of the moments that the key record has asked for. What was undefined
 *  is 0. Collective.
 *  @param[in]  quantity  position, kinetic_energy or a measure.
 *  @param[out] values    As many as the key records says. */
int weft_beam_get_history(weft_beam beam, const char* quantity, int64_t capacity, double* values);

/** Writes all those columns as CSV. Collective. */
int weft_beam_write_history(weft_beam beam, const char* path);

/** Gives the linear map of one pass, around the orbit that starts at 0, without space charge. It
 *  needs no particles. Collective.
 *  @param[out] matrix  The derivative of coordinate i by coordinate j is matrix[6 * i + j]. */
int weft_beam_matrix(weft_beam beam, weft_lattice lattice, double matrix[36]);

/** Finds the rms envelope that one pass repeats, with the space charge of the beam's keys. It needs
 *  no particles. Each output may be NULL. Collective.
 *  @param[in]  emittance    For x, y and t.
 *  @param[out] beta, alpha  For x and y, and with space_charge = 3d for t. Otherwise those of t are
 *                           left alone.
 *  @param[out] tune         Likewise, the phase advances over the line, in turns. */
int weft_beam_match(weft_beam beam, weft_lattice lattice, const double emittance[3], double beta[3],
                    double alpha[3], double tune[3]);

/** Writes the rms envelope from this start as CSV, with the space charge of the beam's keys. It
 *  needs no particles. Collective. */
int weft_beam_write_envelope(weft_beam beam, const char* path, weft_lattice lattice, int64_t passes,
                             const double emittance[3], const double beta[3],
                             const double alpha[3]);

#ifdef __cplusplus
}
#endif

#endif
