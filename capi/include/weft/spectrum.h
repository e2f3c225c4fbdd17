/** Energy spectra, of a flow or of a tangle. */
#ifndef WEFT_SPECTRUM_H
#define WEFT_SPECTRUM_H

#include <stdint.h>

#include "object.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Gives every rank the energy spectrum of a flow, or of a tangle in a box whose axes are all
 *  periodic or have two walls. Shell j, from 0, holds the modes whose wavenumber rounds to j times
 *  2 pi over the longest period. Collective.
 *  @param[in]  shells       How many are wanted; the same on all ranks.
 *  @param[out] wavenumbers  The middle of each shell. May be NULL.
 *  @param[out] energies     Each shell's part of the measure energy. May be NULL. */
int weft_spectrum(weft_object flow_or_tangle, int64_t shells, double* wavenumbers,
                  double* energies);

#ifdef __cplusplus
}
#endif

#endif
