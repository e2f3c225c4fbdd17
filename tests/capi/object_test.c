/* Handles, keys, measures and the log: the calls that take any object. */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cloud.h"

/* Every kind of call refuses the handle, on this rank alone. */
static void assert_refused(void* handle, const char* text) {
  const int bad = WEFT_BAD_HANDLE;
  int64_t number = 0;
  double real = 0;
  char word[16];
  weft_tree made = NULL;
  assert_fails_here(weft_set_int(handle, "threads", 1), bad, text);
  assert_fails_here(weft_set_real(handle, "theta", 1), bad, text);
  assert_fails_here(weft_set_string(handle, "method", "fmm"), bad, text);
  assert_fails_here(weft_get_int(handle, "threads", &number), bad, text);
  assert_fails_here(weft_get_real(handle, "theta", &real), bad, text);
  assert_fails_here(weft_get_string(handle, "method", sizeof word, word), bad, text);
  assert_fails_here(weft_measure(handle, "seconds_near", &real), bad, text);
  assert_fails_here(weft_write(handle, "a.csv"), bad, text);
  assert_fails_here(weft_save(handle, "a.h5"), bad, text);
  assert_fails_here(weft_load(handle, "a.h5"), bad, text);
  if (handle != NULL) assert_fails_here(weft_refuse(handle, "a_call", "a reason"), bad, text);
  assert_fails_here(weft_tree_create(handle, &made), bad, text);
  assert_fails_here(weft_tree_set_points(handle, 0, NULL, NULL, NULL, 1), bad, text);
  assert_fails_here(weft_tree_set_targets(handle, 0, NULL, NULL, NULL, 1), bad, text);
  assert_fails_here(weft_tree_laplace(handle, NULL, NULL, NULL, NULL, NULL, 1), bad, text);
  assert_fails_here(weft_tree_biot_savart(handle, NULL, NULL, NULL, 1, NULL, NULL, NULL, 1), bad,
                    text);
}

static void null_and_garbage_handles_are_refused(void** state) {
  double not_an_object[4] = {0};
  assert_refused(NULL, "the handle is null");
  assert_refused(NULL, "or has been destroyed");
  assert_refused(not_an_object, "not one that weft made");
  assert_refused((void*)1, "not one that weft made");
  assert_refused((void*)UINTPTR_MAX, "not one that weft made");
  assert_fails_here(weft_destroy(not_an_object), WEFT_BAD_HANDLE, "weft_destroy: ");
  assert_ok(weft_destroy(NULL));
}

static void a_stale_handle_is_refused_and_never_reused(void** state) {
  weft_context context = new_world_context();
  weft_tree stale = NULL;
  assert_ok(weft_tree_create(context, &stale));
  assert_ok(weft_destroy(stale));
  for (int i = 0; i < 20; ++i) {
    weft_tree tree = NULL;
    assert_ok(weft_tree_create(context, &tree));
    assert_ptr_not_equal(tree, stale);
    assert_refused(stale, "stale");
    assert_ok(weft_destroy(tree));
  }
  assert_fails_here(weft_destroy(stale), WEFT_BAD_HANDLE, "stale");
  assert_ok(weft_destroy(context));
}

static void a_handle_of_another_kind_is_refused(void** state) {
  weft_context context = new_world_context();
  weft_tree tree = new_world_tree();
  weft_tree made = tree;
  assert_fails(weft_tree_set_points((weft_tree)context, 0, NULL, NULL, NULL, 1), WEFT_BAD_HANDLE,
               "weft_tree_set_points: the handle is that of a context, not of a tree");
  assert_fails(weft_tree_create((weft_context)tree, &made), WEFT_BAD_HANDLE,
               "weft_tree_create: the handle is that of a tree, not of a context");
  assert_null(made);
  assert_ok(weft_destroy(tree));
  assert_ok(weft_destroy(context));
}

static void objects_may_be_destroyed_in_any_order(void** state) {
  static const int orders[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                   {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
  Cloud cloud = new_cloud(1, 50, my_share(50));
  for (int k = 0; k < 6; ++k) {
    weft_context context = new_world_context();
    weft_tree trees[2];
    for (int t = 0; t < 2; ++t) assert_ok(weft_tree_create(context, &trees[t]));
    weft_object objects[3] = {trees[0], trees[1], context};
    for (int step = 0; step < 3; ++step) {
      assert_ok(weft_destroy(objects[orders[k][step]]));
      objects[orders[k][step]] = NULL;
      for (int t = 0; t < 2; ++t) {
        if (objects[t] == NULL) continue;
        assert_ok(set_points(trees[t], &cloud));
        assert_ok(sum_laplace(trees[t], &cloud, &cloud));
        assert_true(laplace_is_right(&cloud, &cloud));
      }
    }
  }
  free_cloud(&cloud);
}

static void no_place_for_a_handle_on_one_rank_fails_on_all(void** state) {
  weft_context context = new_world_context();
  weft_context other = context;
  weft_tree tree = NULL;
  assert_fails(weft_tree_create(context, is_last_rank() ? NULL : &tree), WEFT_BAD_ARGUMENT, "NULL");
  assert_null(tree);
  assert_fails(weft_context_create(MPI_COMM_WORLD, is_last_rank() ? NULL : &other),
               WEFT_BAD_ARGUMENT, "NULL");
  if (!is_last_rank()) assert_null(other);
  assert_fails_here(weft_context_create_serial(NULL), WEFT_BAD_ARGUMENT, "NULL");
  assert_ok(weft_destroy(context));
}

static void assert_word(weft_object object, const char* key, const char* expected) {
  char word[64];
  assert_ok(weft_get_string(object, key, sizeof word, word));
  assert_string_equal(word, expected);
}

static void keys_start_at_their_released_defaults(void** state) {
  weft_context context = new_world_context();
  assert_int_equal(int_key(context, "rank"), world_rank());
  assert_int_equal(int_key(context, "ranks"), world_size());
  assert_int_equal(int_key(context, "verbosity"), 0);
  assert_int_equal(int_key(context, "index_base"), 0);

  int version[3];
  char text[64];
  assert_ok(weft_version(NULL, NULL, NULL));
  assert_ok(weft_version(&version[0], &version[1], &version[2]));
  snprintf(text, sizeof text, "%d.%d.%d", version[0], version[1], version[2]);
  assert_string_equal(text, WEFT_EXPECTED_VERSION);
  assert_word(context, "version", text);
  assert_ok(weft_get_string(context, "simd", sizeof text, text));
  assert_true(strlen(text) > 0);

  weft_tree tree = new_world_tree();
  assert_near(real_key(tree, "tolerance"), 1e-6, 0);
  assert_near(real_key(tree, "softening"), 0, 0);
  assert_near(real_key(tree, "theta"), 0.5, 0);
  assert_word(tree, "method", "fmm");
  assert_word(tree, "softening_kernel", "plummer");
  assert_ok(weft_destroy(tree));
  assert_ok(weft_destroy(context));
}

static void keys_ignore_case_and_blanks_and_take_integers_for_reals(void** state) {
  weft_tree tree = new_world_tree();
  assert_ok(weft_set_string(tree, "METHOD   ", "Barnes_Hut  "));
  assert_word(tree, "Method ", "barnes_hut");
  assert_ok(weft_set_int(tree, "softening", 2));
  assert_near(real_key(tree, "softening"), 2, 0);
  assert_ok(weft_destroy(tree));
}

static void a_bad_key_or_value_names_the_way_out_and_changes_nothing(void** state) {
  const int bad = WEFT_BAD_ARGUMENT;
  weft_tree tree = new_world_tree();
  int64_t number = 7;
  assert_fails(weft_set_real(tree, "tolerence", 1e-3), bad,
               "weft_set_real: a tree has no key \"tolerence\"; did you mean \"tolerance\"?");
  assert_fails(weft_get_int(tree, "%s%n", &number), bad, "no key \"%s%n\"; use \"tolerance\"");
  assert_fails(weft_set_string(tree, "method", "{}"), bad,
               "must be \"fmm\", \"barnes_hut\" or \"direct\", not \"{}\"");
  assert_fails(weft_set_real(tree, "tolerance", 1e-13), bad, "from 1e-12 to 1, not 1e-13");
  assert_fails(weft_set_real(tree, "tolerance", (double)1e-12F), bad, "in Fortran write 1d-12");
  assert_fails(weft_set_real(tree, "tol", 1e-3), bad, "did you mean \"tolerance\"?");
  assert_fails(weft_set_real(tree, "error_estimat", 0), bad, "; use \"tolerance\"");
  assert_fails(weft_get_int(tree, "error_estimat", &number), bad, "mean \"error_estimate\"?");
  assert_fails(weft_set_real(tree, "tolerance", NAN), bad, "not nan");
  assert_fails(weft_set_real(tree, "softening", INFINITY), bad, "finite");
  assert_fails(weft_set_string(tree, "tolerance", "1e-3"), bad, "is a real, not a string");
  assert_fails(weft_get_int(tree, "tolerance", &number), bad, "is a real, not an integer");
  assert_fails(weft_set_real(tree, "error_estimate", 0), bad, "can be read, but not set");
  assert_fails_here(weft_set_int(tree, NULL, 1), bad, "the key is NULL");
  assert_fails_here(weft_set_string(tree, "method", NULL), bad, "the value is NULL");

  static char long_key[10000];
  memset(long_key, 'x', sizeof long_key - 1);
  assert_fails(weft_set_int(tree, long_key, 1), bad, "weft_set_int: a tree has no key \"xxx");

  assert_int_equal(number, 7);
  assert_near(real_key(tree, "tolerance"), 1e-6, 0);
  assert_near(real_key(tree, "softening"), 0, 0);
  assert_word(tree, "method", "fmm");
  assert_ok(weft_destroy(tree));
}

static void a_string_needs_room_for_its_nul(void** state) {
  weft_tree tree = new_world_tree();
  char word[6] = "#####";
  assert_fails_here(weft_get_string(tree, "method", 3, word), WEFT_TOO_SMALL, "at least 4");
  assert_fails_here(weft_get_string(tree, "method", 0, word), WEFT_TOO_SMALL, "at least 4");
  assert_fails_here(weft_get_string(tree, "method", -1, word), WEFT_BAD_ARGUMENT, "negative");
  assert_string_equal(word, "#####");
  assert_ok(weft_get_string(tree, "method", 4, word));
  assert_memory_equal(word, "fmm\0#", 6);
  assert_ok(weft_destroy(tree));
}

static void keys_are_local_and_a_disagreement_fails_the_next_collective_call(void** state) {
  if (world_size() == 1) skip();
  weft_context context = new_world_context();
  weft_tree tree = NULL;
  weft_tree other = NULL;
  Cloud cloud = new_cloud(2, 50, my_share(50));
  assert_ok(weft_tree_create(context, &tree));
  assert_ok(set_points(tree, &cloud));

  if (is_last_rank()) assert_ok(weft_set_real(tree, "tolerance", 1e-9));
  assert_fails(sum_laplace(tree, &cloud, &cloud), WEFT_BAD_ARGUMENT,
               "weft_tree_laplace: \"tolerance\" is 1e-06 on rank 0 but 1e-09 on rank");
  assert_ok(weft_set_real(tree, "tolerance", 1e-9));

  if (is_last_rank()) assert_ok(weft_set_int(context, "index_base", 1));
  assert_fails(set_points(tree, &cloud), WEFT_BAD_ARGUMENT, "\"index_base\" is 0 on rank 0");
  assert_fails(weft_tree_create(context, &other), WEFT_BAD_ARGUMENT, "\"index_base\"");
  assert_ok(weft_set_int(context, "index_base", 1));

  assert_ok(weft_set_int(context, "threads", 1 + world_rank() % 2));
  assert_ok(sum_laplace(tree, &cloud, &cloud));
  assert_true(laplace_is_right(&cloud, &cloud));
  free_cloud(&cloud);
  assert_ok(weft_destroy(tree));
  assert_ok(weft_destroy(context));
}

static void a_binding_can_refuse_any_collective_call_on_one_rank(void** state) {
  const int bad = WEFT_BAD_ARGUMENT;
  const int refuses = is_last_rank();
  weft_context context = new_world_context();
  weft_tree tree = NULL;
  Cloud cloud = new_cloud(3, 50, my_share(50));
  char text[64];
  snprintf(text, sizeof text, ": on rank %d, the reason", world_size() - 1);

  assert_fails(refuses ? weft_refuse(context, "weft_tree_create", "the reason")
                       : weft_tree_create(context, &tree),
               bad, text);
  assert_null(tree);
  assert_ok(weft_tree_create(context, &tree));
  assert_ok(set_points(tree, &cloud));
  assert_fails(refuses ? weft_refuse(tree, "weft_tree_set_points", "the reason")
                       : weft_tree_set_points(tree, 0, NULL, NULL, NULL, 1),
               bad, text);
  assert_fails(refuses ? weft_refuse(tree, "weft_tree_laplace", "the reason")
                       : sum_laplace(tree, &cloud, &cloud),
               bad, text);
  assert_fails(weft_refuse(tree, NULL, NULL), bad, "weft_refuse: the reason is NULL");
  if (refuses) assert_fails_here(weft_refuse(NULL, "local", "why"), bad, "local: why");

  assert_ok(sum_laplace(tree, &cloud, &cloud));
  assert_true(laplace_is_right(&cloud, &cloud));
  free_cloud(&cloud);
  assert_ok(weft_destroy(tree));
  assert_ok(weft_destroy(context));
}

static void timers_start_at_zero_grow_and_are_the_same_on_all_ranks(void** state) {
  weft_tree tree = new_world_tree();
  Cloud cloud = new_cloud(4, 500, my_share(500));
  assert_near(measured(tree, "seconds_distribute"), 0, 0);
  double before = 0;
  for (int round = 0; round < 2; ++round) {
    assert_ok(set_points(tree, &cloud));
    const double seconds = measured(tree, "Seconds_Distribute ");
    assert_true(seconds > before);
    before = seconds;
    MPI_Bcast(&before, 1, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    assert_near(seconds, before, 0);
  }
  free_cloud(&cloud);
  assert_ok(weft_destroy(tree));
}

static void a_bad_measure_on_one_rank_fails_on_all(void** state) {
  const int bad = WEFT_BAD_ARGUMENT;
  weft_tree tree = new_world_tree();
  double value = -1;
  assert_fails(weft_measure(tree, is_last_rank() ? "second_near" : "seconds_near", &value), bad,
               "did you mean \"seconds_near\"?");
  assert_fails(weft_measure(tree, is_last_rank() ? NULL : "seconds_near", &value), bad, "NULL");
  if (world_size() > 1) {
    assert_fails(weft_measure(tree, is_last_rank() ? "seconds_far" : "seconds_near", &value), bad,
                 "different measures");
  }
  assert_near(value, -1, 0);
  assert_ok(weft_measure(tree, "seconds_near", is_last_rank() ? NULL : &value));
  assert_ok(weft_destroy(tree));
}

static void an_object_without_files_says_so(void** state) {
  weft_context context = new_world_context();
  const Path path = scratch_file("context.h5");
  assert_fails(weft_write(context, path.text), WEFT_UNSUPPORTED, path.text);
  assert_fails(weft_save(context, path.text), WEFT_UNSUPPORTED, "a context has no checkpoint");
  assert_fails(weft_load(context, path.text), WEFT_UNSUPPORTED, "a context has no checkpoint");
  assert_fails(weft_save(context, is_last_rank() ? NULL : path.text), WEFT_BAD_ARGUMENT, "NULL");
  assert_fails(weft_save(context, is_last_rank() ? "  " : path.text), WEFT_BAD_ARGUMENT, "empty");
  if (world_size() > 1) {
    assert_fails(weft_save(context, is_last_rank() ? "other.h5" : path.text), WEFT_BAD_ARGUMENT,
                 "other ranks differ");
  }
  assert_int_equal(access(path.text, F_OK), -1);
  assert_ok(weft_destroy(context));
}

typedef struct {
  char text[4096];
} Printed;

/* What a good call and a bad one print to a stream at this verbosity. */
static Printed printed_at(int verbosity, FILE* stream) {
  weft_context context = new_world_context();
  weft_tree tree = NULL;
  Cloud cloud = new_cloud(5, 50, my_share(50));
  if (verbosity > 0) assert_ok(weft_set_int(context, "verbosity", verbosity));

  FILE* capture = tmpfile();
  fflush(stream);
  const int original = dup(fileno(stream));
  dup2(fileno(capture), fileno(stream));
  int failures = weft_tree_create(context, &tree) != WEFT_OK;
  failures += set_points(tree, &cloud) != WEFT_OK;
  failures += sum_laplace(tree, &cloud, &cloud) != WEFT_OK;
  failures += weft_tree_set_points(tree, -1, NULL, NULL, NULL, 1) != WEFT_OK;
  fflush(stream);
  dup2(original, fileno(stream));
  close(original);

  Printed printed;
  rewind(capture);
  printed.text[fread(printed.text, 1, sizeof printed.text - 1, capture)] = '\0';
  fclose(capture);
  assert_int_equal(failures, 1);
  free_cloud(&cloud);
  assert_ok(weft_destroy(tree));
  assert_ok(weft_destroy(context));
  return printed;
}

static void nothing_is_printed_but_the_log_that_rank_0_is_asked_for(void** state) {
  Printed printed = printed_at(0, stdout);
  assert_string_equal(printed.text, "");
  printed = printed_at(0, stderr);
  assert_string_equal(printed.text, "");
  printed = printed_at(2, stdout);
  assert_string_equal(printed.text, "");
  printed = printed_at(2, stderr);
  if (world_rank() > 0) {
    assert_string_equal(printed.text, "");
  } else {
    assert_non_null(strstr(printed.text, "weft: weft_tree_set_points took "));
    assert_non_null(strstr(printed.text, "weft: weft_tree_laplace took "));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(null_and_garbage_handles_are_refused),
      cmocka_unit_test(a_stale_handle_is_refused_and_never_reused),
      cmocka_unit_test(a_handle_of_another_kind_is_refused),
      cmocka_unit_test(objects_may_be_destroyed_in_any_order),
      cmocka_unit_test(no_place_for_a_handle_on_one_rank_fails_on_all),
      cmocka_unit_test(keys_start_at_their_released_defaults),
      cmocka_unit_test(keys_ignore_case_and_blanks_and_take_integers_for_reals),
      cmocka_unit_test(a_bad_key_or_value_names_the_way_out_and_changes_nothing),
      cmocka_unit_test(a_string_needs_room_for_its_nul),
      cmocka_unit_test(keys_are_local_and_a_disagreement_fails_the_next_collective_call),
      cmocka_unit_test(a_binding_can_refuse_any_collective_call_on_one_rank),
      cmocka_unit_test(timers_start_at_zero_grow_and_are_the_same_on_all_ranks),
      cmocka_unit_test(a_bad_measure_on_one_rank_fails_on_all),
      cmocka_unit_test(an_object_without_files_says_so),
      cmocka_unit_test(nothing_is_printed_but_the_log_that_rank_0_is_asked_for),
  };
  return RUN_ON_ALL_RANKS(tests);
}
