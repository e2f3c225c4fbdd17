/* Objects of every kind come and go, outlive MPI, or are never destroyed. */
#include <stdlib.h>

#include "allocator.h"
#include "files.h"
#include "heap.h"
#include "run.h"

static int communicators = 0;

int MPI_Comm_dup(MPI_Comm comm, MPI_Comm* newcomm) {
  ++communicators;
  return PMPI_Comm_dup(comm, newcomm);
}

int MPI_Comm_free(MPI_Comm* comm) {
  --communicators;
  return PMPI_Comm_free(comm);
}

typedef struct {
  int64_t allocations, heap_bytes;
  int communicators, files;
} Holdings;

static Holdings holdings(void) {
  return (Holdings){live_allocations(), heap_bytes(), communicators, count_open_files()};
}

static void assert_holds_no_more(Holdings before) {
  const Holdings now = holdings();
  assert_int_equal(now.allocations, before.allocations);
  assert_int_equal(now.communicators, before.communicators);
  assert_int_equal(now.files, before.files);
  /* Among ranks MPI's pools grow. */
  if (world_size() == 1) assert_in_range(now.heap_bytes, 0, before.heap_bytes);
}

/* Or the libraries' allocations would be passing the count by. */
static void one_byte_that_a_library_holds_is_seen(void** state) {
  const int64_t before = heap_bytes();
  void* byte = NULL;
  assert_int_equal(MPI_Alloc_mem(1, MPI_INFO_NULL, &byte), MPI_SUCCESS);
  const int64_t during = heap_bytes();
  MPI_Free_mem(byte);
  assert_true(during > before);
}

static weft_mesh new_triangle(weft_context context) {
  const double at[3][2] = {{0, 0}, {1, 0}, {0, 1}};
  const int64_t corners[3] = {0, 1, 2};
  const int64_t size = 3;
  const int64_t gives = is_last_rank();
  weft_mesh mesh = NULL;
  assert_ok(weft_mesh_create(context, &mesh));
  assert_ok(weft_mesh_set_nodes(mesh, 2, 3 * gives, NULL, at[0], at[0] + 1, NULL, 2));
  assert_ok(weft_mesh_set_cells(mesh, gives, NULL, &size, corners));
  assert_ok(weft_mesh_distribute(mesh, 0, NULL, NULL));
  return mesh;
}

/* Each round destroys them in another order. */
static void create_and_destroy_every_kind(int round) {
  enum { kinds = 17 };
  const int64_t size[3] = {4, 4, 4};
  const int64_t first[3] = {0, 0, 0};
  const int64_t count[3] = {4, 4, is_last_rank() ? 4 : 0};
  const int64_t stride[3] = {1, 4, 16};
  const int64_t roots[2] = {1, 1};
  weft_context context = new_world_context();
  weft_mesh mesh = new_triangle(context);
  weft_object made[kinds] = {context, mesh};
  int n = 2;
#define MAKE(type, ...)                             \
  {                                                 \
    type object = NULL;                             \
    assert_ok(type##_create(__VA_ARGS__, &object)); \
    made[n++] = object;                             \
  }
  MAKE(weft_tree, context)
  MAKE(weft_nbody, context)
  MAKE(weft_tangle, context)
  MAKE(weft_contours, context)
  MAKE(weft_grid, context, size, first, count, stride)
  MAKE(weft_flow, context, size)
  MAKE(weft_particles, context)
  MAKE(weft_mapper, context)
  MAKE(weft_route, context, 0, NULL)
  MAKE(weft_halo, context, 0, 0, NULL)
  MAKE(weft_euler, mesh)
  MAKE(weft_forest, context, 2, roots, size, 1, 1)
  MAKE(weft_lattice, context)
  MAKE(weft_beam, context)
  MAKE(weft_space_charge, context)
  assert_int_equal(n, kinds);
  assert_true(communicators > 0); /* Or the library's calls would be passing the count by. */
  /* As `kinds` is prime, any step visits them all. */
  const int step = 1 + round % (kinds - 1);
  for (int i = 0; i < kinds; ++i) assert_ok(weft_destroy(made[(round + i * step) % kinds]));
}

static void rounds_of_every_kind_leak_nothing(void** state) {
  const int rounds = world_size() == 1 ? 3000 : 100;
  for (int round = 0; round < 20; ++round) create_and_destroy_every_kind(round);
  const Holdings before = holdings();
  for (int round = 0; round < rounds; ++round) create_and_destroy_every_kind(round);
  assert_holds_no_more(before);
}

static void run_all(const char* folder) {
  for (int i = 0; i < script_count; ++i) {
    assert_int_equal(whole_run((Run){.folder = folder}, &scripts[i]).complaints, 0);
  }
}

static void whole_runs_leak_nothing(void** state) {
  const int rounds = world_size() == 1 ? 4 : 1;
  const Path folder = write_inputs("rounds");
  for (int round = 0; round < 2; ++round) run_all(folder.text);
  const Holdings before = holdings();
  for (int round = 0; round < rounds; ++round) run_all(folder.text);
  assert_holds_no_more(before);
}

static Run late_runs[script_count];

/* The program's exit status tells whether those that are never destroyed did harm. */
static void objects_are_left_in_the_middle_of_their_work(void** state) {
  const Path folder = write_inputs("left");
  for (int i = 0; i < script_count; ++i) {
    Run abandoned = late_runs[i] = (Run){.folder = folder.text};
    start_run(&late_runs[i], &scripts[i]);
    start_run(&abandoned, &scripts[i]);
    assert_true(runs_alike(&abandoned, &late_runs[i]));
  }
}

static void they_can_be_destroyed_after_mpi_has_ended(void** state) {
  const int64_t before = live_allocations();
  for (Run* run = late_runs; run < late_runs + script_count; ++run) {
    for (int i = 0; i < run->objects; ++i) {
      assert_fails_here(weft_save(run->owned[i].handle, "late.h5"), WEFT_BAD_STATE, "MPI_Finalize");
    }
    destroy_objects(run);
    assert_int_equal(run->complaints, 0);
  }
  assert_true(live_allocations() < before);
}

int main(void) {
  const struct CMUnitTest during_mpi[] = {
      cmocka_unit_test(one_byte_that_a_library_holds_is_seen),
      cmocka_unit_test(rounds_of_every_kind_leak_nothing),
      cmocka_unit_test(whole_runs_leak_nothing),
      cmocka_unit_test(objects_are_left_in_the_middle_of_their_work),
  };
  const struct CMUnitTest after_mpi[] = {
      cmocka_unit_test(they_can_be_destroyed_after_mpi_has_ended),
  };
  const int status = RUN_ON_ALL_RANKS(during_mpi);
  return cmocka_run_group_tests(after_mpi, NULL, NULL) == 0 ? status : EXIT_FAILURE;
}
