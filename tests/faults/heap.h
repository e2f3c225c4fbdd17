/* The program's own malloc, which counts. FFTW, METIS, HDF5 and MPI allocate through it too. */
#ifndef WEFT_TESTS_FAULTS_HEAP_H
#define WEFT_TESTS_FAULTS_HEAP_H

#include <stdint.h>

/* The bytes that were asked for and are not yet freed. mallinfo2 would add the blocks' padding,
 * which differs from run to run with the gaps that they happen to fill. */
int64_t heap_bytes(void);

#endif
