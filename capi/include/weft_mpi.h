/** weft.h, and a context from an MPI communicator. */
#ifndef WEFT_MPI_H
#define WEFT_MPI_H

#include <mpi.h>

#include "weft.h"

/** Makes a context on a private duplicate of the communicator. Collective over it. */
static inline int weft_context_create(MPI_Comm communicator, weft_context* context) {
  /* Converting a handle while MPI is not running would abort. The library then reports it. */
  int started = 0;
  int ended = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  return weft_context_create_f(started && !ended ? (int)MPI_Comm_c2f(communicator) : 0, context);
}

#endif
