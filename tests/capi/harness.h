/* What all tests of the C API share: CMocka on every rank of MPI_COMM_WORLD.
 *
 *   int main(void) {
 *     const struct CMUnitTest tests[] = {cmocka_unit_test(a_sum_is_right)};
 *     return RUN_ON_ALL_RANKS(tests);
 *   }
 *
 * Among several ranks the first failed assertion ends the run, as the others would wait forever. */
#ifndef WEFT_TESTS_CAPI_HARNESS_H
#define WEFT_TESTS_CAPI_HARNESS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
/* CMocka needs the four headers above. */
#include <cmocka.h>
#include <weft_mpi.h>

/* Starts MPI, runs the tests and ends MPI. Returns the program's exit status. */
#define RUN_ON_ALL_RANKS(tests) \
  (start_ranks(), end_ranks(cmocka_run_group_tests(tests, NULL, NULL)))
void start_ranks(void);
int end_ranks(int failures);

int world_rank(void);
int world_size(void);
/* Where tests put a fault, since the message then has to travel to rank 0. */
int is_last_rank(void);

/* A new context of all ranks, for the caller to destroy. */
weft_context new_world_context(void);

/* This rank's part of `total` items. Parts are uneven, and rank 1 of three or more gets none. */
typedef struct {
  int64_t first, count;
} Share;
Share my_share(int64_t total);

/* Uniform in (0, 1), and a function of its arguments alone. */
double random_uniform(uint64_t seed, uint64_t counter);

/* These read a key or a measure, and assert that this works. */
int64_t int_key(weft_object object, const char* key);
double real_key(weft_object object, const char* key);
double measured(weft_object object, const char* quantity);

typedef struct {
  char text[1024];
} Path;

/* A name in a folder that all ranks share and that goes away at the end. Collective. */
Path scratch_file(const char* name);

/* Likewise for a file that holds this text. */
Path scratch_text(const char* name, const char* text);

/* A file in the folder that WEFT_TEST_DATA names. Skips the test if it is not there. */
Path test_data(const char* name);

/* The call succeeds. */
#define assert_ok(call) check_ok((call), __FILE__, __LINE__)

/* The call gives this status and a message that holds `text`, on this rank. */
#define assert_fails_here(call, status, text) \
  check_failure((call), (status), (text), __FILE__, __LINE__)

/* Likewise on every rank, and all have the very same message. Collective. */
#define assert_fails(call, status, text) \
  check_agreed_failure((call), (status), (text), __FILE__, __LINE__)

/* The two differ by no more than `tolerance`, and neither is NaN. */
#define assert_near(actual, expected, tolerance) \
  check_near((actual), (expected), (tolerance), __FILE__, __LINE__)

void check_ok(int status, const char* file, int line);
void check_failure(int status, int expected, const char* text, const char* file, int line);
void check_agreed_failure(int status, int expected, const char* text, const char* file, int line);
void check_near(double actual, double expected, double tolerance, const char* file, int line);

#endif
