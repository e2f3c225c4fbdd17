/** A context holds the ranks and threads that objects run on. weft never starts or ends MPI.
 *  A context and its objects serve one thread at a time; two contexts may serve two at once.
 *
 *  Keys: threads, verbosity, index_base; read-only rank, ranks, simd, version. */
#ifndef WEFT_CONTEXT_H
#define WEFT_CONTEXT_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct weft_context_s* weft_context;

/** Makes a context of one rank that makes no MPI call, so the program needs no mpirun. Local. */
int weft_context_create_serial(weft_context* context);

/** Makes a context on a private duplicate of a communicator, given by its Fortran handle. C
 *  programs use weft_context_create of weft_mpi.h. Collective over the communicator. */
int weft_context_create_f(int fortran_communicator, weft_context* context);

#ifdef __cplusplus
}
#endif

#endif
