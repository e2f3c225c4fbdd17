/* The program's own operator new, which counts and can fail. Only weft allocates through it. */
#ifndef WEFT_TESTS_FAULTS_ALLOCATOR_H
#define WEFT_TESTS_FAULTS_ALLOCATOR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  /* Whether this rank is the one that runs short. */
  int is_here;
  /* Whether all allocations after the one that fails do so too, until the call returns. */
  int lasts;
  /* With threads, allocations come in no fixed order and are told apart by their count alone. */
  int has_threads;
  /* 1 fails every allocation in turn. n fails one in n, and the first at each place in the code. */
  int stride;
  /* A place counts as seen only if it was in a shortage of the same series. */
  int series;
} Shortage;

void plan_shortage(Shortage shortage);

/* The parts of a Fault. Each attempt at a call fails the first allocation that no earlier one has
 * got to. */
void forget_allocations(void);
void begin_shortage(void);
int end_shortage(void);
void show_failed_allocation(void);

int64_t live_allocations(void);

#ifdef __cplusplus
}
#endif

#endif
