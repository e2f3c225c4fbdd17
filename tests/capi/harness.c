#include "harness.h"

#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int rank = 0;
static int ranks = 1;
static Path scratch_folder;

void start_ranks(void) {
  int provided = 0;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_MULTIPLE, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (ranks > 1) setenv("CMOCKA_TEST_ABORT", "1", 1);
  /* Rank 0 lists the tests. Failures go to standard error, from any rank. */
  if (rank > 0 && freopen("/dev/null", "w", stdout) == NULL) perror("/dev/null");
}

static int remove_entry(const char* path, const struct stat* status, int kind, struct FTW* walk) {
  return remove(path);
}

int end_ranks(int failures) {
  MPI_Barrier(MPI_COMM_WORLD);
  if (rank == 0 && scratch_folder.text[0] != '\0') {
    nftw(scratch_folder.text, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
  }
  MPI_Finalize();
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

int world_rank(void) { return rank; }
int world_size(void) { return ranks; }
int is_last_rank(void) { return rank == ranks - 1; }

weft_context new_world_context(void) {
  weft_context context = NULL;
  assert_ok(weft_context_create(MPI_COMM_WORLD, &context));
  return context;
}

static int64_t share_start(int64_t total, int64_t part) {
  if (ranks >= 3 && part == 1) part = 2;
  return total * part * part / ranks / ranks;
}

Share my_share(int64_t total) {
  const int64_t first = share_start(total, rank);
  return (Share){first, share_start(total, rank + 1) - first};
}

/* The finaliser of SplitMix64. */
static uint64_t mix(uint64_t bits) {
  bits += 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

double random_uniform(uint64_t seed, uint64_t counter) {
  return ((double)(mix(mix(seed) + counter) >> 12) + 0.5) * 0x1p-52;
}

int64_t int_key(weft_object object, const char* key) {
  int64_t value = -1;
  assert_ok(weft_get_int(object, key, &value));
  return value;
}

double real_key(weft_object object, const char* key) {
  double value = NAN;
  assert_ok(weft_get_real(object, key, &value));
  return value;
}

double measured(weft_object object, const char* quantity) {
  double value = NAN;
  assert_ok(weft_measure(object, quantity, &value));
  return value;
}

static Path joined(const char* folder, const char* name) {
  Path path;
  const int length = snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
  assert_in_range(length, 1, sizeof path.text - 1);
  return path;
}

Path scratch_file(const char* name) {
  if (scratch_folder.text[0] == '\0') {
    const char* parent = getenv("TMPDIR");
    scratch_folder = joined(parent != NULL ? parent : "/tmp", "weft-test-XXXXXX");
    if (rank == 0) assert_non_null(mkdtemp(scratch_folder.text));
    MPI_Bcast(scratch_folder.text, sizeof scratch_folder.text, MPI_CHAR, 0, MPI_COMM_WORLD);
  }
  return joined(scratch_folder.text, name);
}

Path scratch_text(const char* name, const char* text) {
  const Path path = scratch_file(name);
  if (rank == 0) {
    FILE* file = fopen(path.text, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
  }
  MPI_Barrier(MPI_COMM_WORLD);
  return path;
}

Path test_data(const char* name) {
  const char* folder = getenv("WEFT_TEST_DATA");
  const Path path = joined(folder != NULL ? folder : "", name);
  if (folder == NULL || access(path.text, R_OK) != 0) {
    print_message("Skipped: WEFT_TEST_DATA names no folder with %s\n", name);
    skip();
  }
  return path;
}

void check_ok(int status, const char* file, int line) {
  if (status == WEFT_OK) return;
  print_error("Rank %d got status %d: %s\n", rank, status, weft_error_message());
  _fail(file, line);
}

void check_failure(int status, int expected, const char* text, const char* file, int line) {
  if (status == expected && strstr(weft_error_message(), text) != NULL) return;
  print_error("Rank %d expected status %d with \"%s\", but got %d: %s\n", rank, expected, text,
              status, status == WEFT_OK ? "" : weft_error_message());
  _fail(file, line);
}

void check_agreed_failure(int status, int expected, const char* text, const char* file, int line) {
  check_failure(status, expected, text, file, line);
  char first[4096];
  snprintf(first, sizeof first, "%s", weft_error_message());
  MPI_Bcast(first, sizeof first, MPI_CHAR, 0, MPI_COMM_WORLD);
  if (strcmp(first, weft_error_message()) == 0) return;
  print_error("Rank 0 got \"%s\", but rank %d got \"%s\"\n", first, rank, weft_error_message());
  _fail(file, line);
}

void check_near(double actual, double expected, double tolerance, const char* file, int line) {
  if (fabs(actual - expected) <= tolerance) return;
  print_error("Rank %d got %.17g, not %.17g within %g\n", rank, actual, expected, tolerance);
  _fail(file, line);
}
