/* weft before, during and after the life of MPI. MPI's profiling interface lets the tests watch. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cloud.h"

static int live_copies = 0;
static const char* pretended_library = NULL;

int MPI_Comm_dup(MPI_Comm comm, MPI_Comm* newcomm) {
  ++live_copies;
  return PMPI_Comm_dup(comm, newcomm);
}

int MPI_Comm_free(MPI_Comm* comm) {
  --live_copies;
  return PMPI_Comm_free(comm);
}

int MPI_Get_library_version(char* version, int* resultlen) {
  if (pretended_library == NULL) return PMPI_Get_library_version(version, resultlen);
  *resultlen = snprintf(version, MPI_MAX_LIBRARY_VERSION_STRING, "%s", pretended_library);
  return MPI_SUCCESS;
}

/* Outside its life, MPI aborts on any call that needs a communicator. */
static void a_serial_context_needs_no_mpi(void** state) {
  int was_started = 0;
  int is_started = 0;
  MPI_Initialized(&was_started);
  weft_context context = NULL;
  weft_tree tree = NULL;
  Cloud cloud = new_cloud(1, 300, (Share){0, 300});
  assert_ok(weft_context_create_serial(&context));
  assert_int_equal(int_key(context, "ranks"), 1);
  assert_ok(weft_tree_create(context, &tree));
  assert_ok(set_points(tree, &cloud));
  assert_fails_here(weft_tree_set_points(tree, -1, NULL, NULL, NULL, 1), WEFT_BAD_ARGUMENT, "-1");
  assert_ok(sum_laplace(tree, &cloud, &cloud));
  assert_true(laplace_is_right(&cloud, &cloud));
  assert_true(measured(tree, "seconds_distribute") > 0);
  assert_ok(weft_destroy(context));
  assert_ok(weft_destroy(tree));
  free_cloud(&cloud);
  MPI_Initialized(&is_started);
  assert_int_equal(is_started, was_started);
}

static void a_communicator_is_refused_while_mpi_is_not_running(void** state) {
  weft_context context = NULL;
  assert_fails_here(weft_context_create(MPI_COMM_WORLD, &context), WEFT_BAD_STATE, "MPI_Init");
  assert_null(context);
}

static void a_context_frees_its_communicator_with_its_last_object(void** state) {
  const int before = live_copies;
  weft_tree tree = new_world_tree();
  assert_int_equal(live_copies, before + 1);
  assert_ok(weft_destroy(tree));
  assert_int_equal(live_copies, before);
  assert_fails(weft_context_create(MPI_COMM_WORLD, NULL), WEFT_BAD_ARGUMENT, "NULL");
  assert_int_equal(live_copies, before);
}

static void a_host_with_another_mpi_library_is_refused(void** state) {
#ifdef OPEN_MPI
  const char* foreign = "MPICH Version:\t4.0.2";
#else
  const char* foreign = "Open MPI v4.1.4";
#endif
  weft_context context = NULL;
  pretended_library = foreign;
  const int status = weft_context_create(MPI_COMM_WORLD, &context);
  pretended_library = NULL;
  assert_fails(status, WEFT_UNSUPPORTED, foreign);
  assert_null(context);
}

static weft_context late_context;
static weft_tree late_tree;

static void objects_may_be_left_behind(void** state) {
  Cloud cloud = new_cloud(2, 100, my_share(100));
  late_context = new_world_context();
  late_tree = new_world_tree();
  assert_ok(set_points(late_tree, &cloud));
  assert_ok(set_points(new_world_tree(), &cloud)); /* This one is still there at exit. */
  free_cloud(&cloud);
}

static void objects_that_outlive_mpi_refuse_work_but_can_be_destroyed(void** state) {
  weft_tree tree = NULL;
  assert_fails_here(weft_tree_set_points(late_tree, 0, NULL, NULL, NULL, 1), WEFT_BAD_STATE,
                    "MPI_Finalize");
  assert_fails_here(weft_tree_create(late_context, &tree), WEFT_BAD_STATE, "MPI_Finalize");
  assert_null(tree);
  assert_int_equal(int_key(late_tree, "points"), 100);
  assert_ok(weft_destroy(late_context));
  assert_ok(weft_destroy(late_tree));
}

int main(void) {
  const struct CMUnitTest before_mpi[] = {
      cmocka_unit_test(a_serial_context_needs_no_mpi),
      cmocka_unit_test(a_communicator_is_refused_while_mpi_is_not_running),
  };
  const struct CMUnitTest during_mpi[] = {
      cmocka_unit_test(a_context_frees_its_communicator_with_its_last_object),
      cmocka_unit_test(a_host_with_another_mpi_library_is_refused),
      cmocka_unit_test(objects_may_be_left_behind),
  };
  const struct CMUnitTest after_mpi[] = {
      cmocka_unit_test(a_serial_context_needs_no_mpi),
      cmocka_unit_test(a_communicator_is_refused_while_mpi_is_not_running),
      cmocka_unit_test(objects_that_outlive_mpi_refuse_work_but_can_be_destroyed),
  };
  int failures = cmocka_run_group_tests(before_mpi, NULL, NULL);
  failures += RUN_ON_ALL_RANKS(during_mpi);
  failures += cmocka_run_group_tests(after_mpi, NULL, NULL);
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
