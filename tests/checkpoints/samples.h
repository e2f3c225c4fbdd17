/* An object of each kind that has a checkpoint, in a state that formulas give. The files in
 * format_1 hold these states, so a sample must never change: add another instead. */
#ifndef WEFT_TESTS_CHECKPOINTS_SAMPLES_H
#define WEFT_TESTS_CHECKPOINTS_SAMPLES_H

#include "harness.h"

typedef struct {
  const char* kind;
  const char* keys; /* As "key=value key=value". */
  weft_object (*create)(void);
  /* Brings a new object with those keys to the state. They are set again afterwards. */
  void (*fill)(weft_object object);
  /* Asserts that state, on any number of ranks. It may change the object. */
  void (*check)(weft_object object);
  int (*save)(weft_object object, const char* path);
  int (*load)(weft_object object, const char* path);
} Sample;

extern const Sample tree_sample, nbody_sample, particles_sample, beam_sample, tangle_sample,
    contours_sample, flow_sample, euler_sample, forest_sample;

/* The context of all samples, which the program makes. */
extern weft_context sample_context;

enum { sample_count = 9 };
extern const Sample* const samples[sample_count];

void save_sample(const Sample* sample, const char* path);

/* Asserts the keys and the state. */
void check_sample(const Sample* sample, weft_object object);

Path file_of(const Sample* sample, const char* folder);

void set_keys(weft_object object, const char* keys);

/* The place of a rank's `count` items among those of all ranks, which must add up to `total`. */
Share share_of(int64_t count, int64_t total);

#endif
