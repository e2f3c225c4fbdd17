/* The disk fills at each system call of each write, or a file may not be as large as it must. */
#include <stdio.h>
#include <sys/resource.h>

#include "disk.h"
#include "files.h"
#include "run.h"

static int struck_rank, attempts;
static const char* struck_call;

static void begin(void) { attempts = 0; }

static void fill_disk(void) {
  begin_mishap(DISK_FILLS, world_rank() == struck_rank ? attempts++ : -1);
}

static int empty_disk(void) {
  struck_call = end_mishap();
  return struck_call != NULL;
}

static void explain(void) {
  if (struck_call != NULL) fprintf(stderr, "It was %s that failed\n", struck_call);
}

static void a_full_disk_spares_the_last_good_file(void** state) {
  const Fault full_disk = {WEFT_BAD_FILE, "the disk is full", begin,
                           fill_disk,     empty_disk,         explain};
  const Path folder = write_inputs("full");
  int strikes = 0;
  for (const Script* script = scripts; script < scripts + script_count; ++script) {
    const Run undisturbed = whole_run((Run){.folder = folder.text}, script);
    const int files = count_open_files();
    for (struck_rank = 0; struck_rank < world_size(); ++struck_rank) {
      const Run run = whole_run((Run){.folder = folder.text, .fault = &full_disk}, script);
      assert_true(runs_alike(&run, &undisturbed));
      strikes += run.strikes;
    }
    assert_int_equal(count_open_files(), files);
  }
  print_message("%d failures\n", strikes);
  assert_true(strikes > 0);
}

/* Past this limit the system would end the program with SIGXFSZ. */
static int write_within(rlim_t bytes, int (*write)(weft_object, const char*), weft_object object,
                        const char* path) {
  struct rlimit usual;
  getrlimit(RLIMIT_FSIZE, &usual);
  const struct rlimit limit = {bytes, usual.rlim_max};
  setrlimit(RLIMIT_FSIZE, &limit);
  const int status = write(object, path);
  setrlimit(RLIMIT_FSIZE, &usual);
  return status;
}

static void check_limits(int (*write)(weft_object, const char*), weft_object object,
                         const char* name) {
  const Path path = scratch_file(name);
  assert_ok(write(object, path.text));
  const uint64_t whole = digest_of_file(0, path.text);
  int refusals = 0;
  for (rlim_t bytes = 0;; bytes += 1 + bytes / 4, ++refusals) {
    const int status = write_within(bytes, write, object, path.text);
    if (status == WEFT_OK) break;
    assert_fails(status, WEFT_BAD_FILE, "ulimit -f");
    if (world_rank() > 0) continue;
    assert_int_equal(digest_of_file(0, path.text), whole);
    assert_int_equal(count_files(scratch_file("").text, ".tmp"), 0);
  }
  assert_true(refusals > 10);
}

static void a_limit_on_the_size_of_files_spares_it_too(void** state) {
  weft_context context = new_world_context();
  weft_contours contours = NULL;
  assert_ok(weft_contours_create(context, &contours));
  assert_ok(weft_contours_add_circle(contours, 0, 0, 1, 1, 500));
  check_limits(weft_write, contours, "limited.csv");
  if (WEFT_WITH_HDF5) {
    check_limits(weft_write, contours, "limited.vtkhdf");
    check_limits(weft_save, contours, "limited.h5");
  }
  assert_ok(weft_destroy(contours));
  assert_ok(weft_destroy(context));
}

/* Left to itself, HDF5 would drop some of so many descriptions from its cache, and read them back.
 */
static void a_file_with_thousands_of_arrays_is_no_different(void** state) {
  if (!WEFT_WITH_HDF5 || world_size() > 1) return;
  const double values[3] = {0};
  const Path path = scratch_file("fields.vtkhdf");
  weft_context context = new_world_context();
  weft_mesh mesh = NULL;
  assert_ok(weft_mesh_create(context, &mesh));
  assert_ok(weft_mesh_read(mesh, path_in(write_inputs("fields").text, "triangle.msh").text));
  for (int i = 0; i < 8000; ++i) {
    char name[128];
    snprintf(name, sizeof name, "%0100d", i);
    assert_ok(weft_mesh_set_field(mesh, "nodes", name, 1, values));
  }
  assert_ok(weft_write(mesh, path.text));
  const uint64_t whole = digest_of_file(0, path.text);
  begin_mishap(DISK_FILLS, 1);
  const int status = weft_write(mesh, path.text);
  end_mishap();
  assert_fails(status, WEFT_BAD_FILE, "the disk is full");
  assert_int_equal(digest_of_file(0, path.text), whole);
  assert_ok(weft_destroy(mesh));
  assert_ok(weft_destroy(context));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_full_disk_spares_the_last_good_file),
      cmocka_unit_test(a_limit_on_the_size_of_files_spares_it_too),
      cmocka_unit_test(a_file_with_thousands_of_arrays_is_no_different),
  };
  return RUN_ON_ALL_RANKS(tests);
}
