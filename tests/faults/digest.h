/* Digests, by which two states are compared bit for bit. Each goes on from the digest `so_far`. */
#ifndef WEFT_TESTS_FAULTS_DIGEST_H
#define WEFT_TESTS_FAULTS_DIGEST_H

#include "harness.h"

/* No array of a run has more items. */
enum { room = 2048 };

uint64_t digest_of(uint64_t so_far, const void* bytes, size_t size);
uint64_t digest_of_file(uint64_t so_far, const char* path);

/* Of every key that docs/keys.md lists under the heading `kind`. Local. */
uint64_t digest_of_keys(uint64_t so_far, weft_object object, const char* kind);
/* Of those keys, and of the state as the object's own calls give it. Collective. */
uint64_t digest_of_object(uint64_t so_far, weft_object object, const char* kind);

#endif
