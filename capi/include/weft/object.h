/** The calls that take any kind of object. */
#ifndef WEFT_OBJECT_H
#define WEFT_OBJECT_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Any handle. A handle is a token that is never reused, so a stale one is an error, not a crash.
 *  That error is local, since a bad handle has no communicator to agree on. */
typedef void* weft_object;

/** Frees an object; NULL is fine. An object keeps alive what it was made from, so any order is
 *  safe, and so is a call after MPI_Finalize. Collective. */
int weft_destroy(weft_object object);

/** Sets a key, which applies from the next call. Keys and words ignore case and trailing blanks,
 *  and an integer serves for a real. If ranks disagree on a key that they must share, the next
 *  collective call fails and names it. Local. */
int weft_set_int(weft_object object, const char* key, int64_t value);
int weft_set_real(weft_object object, const char* key, double value);
int weft_set_string(weft_object object, const char* key, const char* value);

/** Reads a key. Local and cheap, so it is safe on one rank alone.
 *  @param[in] capacity  The size of value in bytes, with room for the closing NUL. */
int weft_get_int(weft_object object, const char* key, int64_t* value);
int weft_get_real(weft_object object, const char* key, double* value);
int weft_get_string(weft_object object, const char* key, int64_t capacity, char* value);

/** Computes a global figure, and gives it to every rank. Besides an object's own quantities,
 *  "seconds_<phase>" is the time that the slowest rank has spent in that phase. Collective. */
int weft_measure(weft_object object, const char* quantity, double* value);

/** Writes a file for viewing or analysis, by its extension: .vtkhdf, .csv, or .h5 for a beam.
 *  A file that is already there is replaced only once the new one is whole. Collective. */
int weft_write(weft_object object, const char* path);

/** Saves this object's keys and state in one HDF5 file. A checkpoint that is already there is
 *  replaced only once the new one is whole. Trees and the solvers that step have checkpoints; a
 *  forest's are written by weft_forest_save. Other kinds give WEFT_UNSUPPORTED. Collective. */
int weft_save(weft_object object, const char* path);

/** Replaces the keys and state with those of a checkpoint, from any number of ranks. Collective. */
int weft_load(weft_object object, const char* path);

/** For language bindings: takes the place of a collective call whose arguments this rank cannot
 *  pass on. That call then fails on all ranks with WEFT_BAD_ARGUMENT, as this one does.
 *  @param[in] object  NULL to refuse a local call, which only keeps the message.
 *  @param[in] call    The name of the call that is refused, which starts the message.
 *  @param[in] reason  The rest of the message. For an object, the rank is added to it. */
int weft_refuse(weft_object object, const char* call, const char* reason);

#ifdef __cplusplus
}
#endif

#endif
