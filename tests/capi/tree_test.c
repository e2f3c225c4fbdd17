/* How the tree's calls take arrays, and what they do with bad ones. Accuracy is tested in lib/. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "cloud.h"

enum { POINTS = 600 };

/* A tree that has its points. */
typedef struct {
  weft_context context;
  weft_tree tree;
  Cloud cloud;
} Fixture;

static Fixture set_up(int64_t points) {
  Fixture made = {new_world_context(), NULL, new_cloud(1, points, my_share(points))};
  assert_ok(weft_tree_create(made.context, &made.tree));
  assert_ok(set_points(made.tree, &made.cloud));
  return made;
}

static void assert_sums_are_right(weft_tree tree, const Cloud* sources, Cloud* targets) {
  assert_int_equal(int_key(tree, "points"), sources->total);
  assert_int_equal(int_key(tree, "local_points"), sources->count);
  assert_int_equal(int_key(tree, "targets"), targets->total);
  assert_int_equal(int_key(tree, "local_targets"), targets->count);
  assert_ok(sum_biot_savart(tree, sources, targets));
  assert_true(biot_savart_is_right(sources, targets));
  assert_ok(sum_laplace(tree, sources, targets));
  assert_true(laplace_is_right(sources, targets));
}

static void tear_down(Fixture* fixture) {
  free_cloud(&fixture->cloud);
  assert_ok(weft_destroy(fixture->tree));
  assert_ok(weft_destroy(fixture->context));
}

/* Whatever has failed, the tree still sums the points that it was set up with. */
static void check_and_tear_down(Fixture* fixture) {
  assert_sums_are_right(fixture->tree, &fixture->cloud, &fixture->cloud);
  tear_down(fixture);
}

static void any_share_of_the_points_gets_its_own_results(void** state) {
  weft_tree tree = new_world_tree();
  const int64_t totals[] = {POINTS, 0, 1, 2, 37};
  for (size_t k = 0; k < sizeof totals / sizeof *totals; ++k) {
    const int64_t total = totals[k];
    const Share shares[] = {
        my_share(total), {0, world_rank() == 0 ? total : 0}, {0, is_last_rank() ? total : 0}};
    for (int s = 0; s < 3; ++s) {
      Cloud cloud = new_cloud(k, total, shares[s]);
      assert_ok(set_points(tree, &cloud));
      assert_sums_are_right(tree, &cloud, &cloud);
      free_cloud(&cloud);
    }
  }
  assert_ok(weft_destroy(tree));
}

static void targets_last_until_the_next_points(void** state) {
  Fixture f = set_up(POINTS);
  Cloud spread = new_cloud(2, 200, my_share(200));
  Cloud on_one_rank = new_cloud(3, 90, (Share){0, world_rank() == world_size() / 2 ? 90 : 0});
  assert_ok(set_targets(f.tree, &spread));
  assert_sums_are_right(f.tree, &f.cloud, &spread);
  assert_ok(set_targets(f.tree, &on_one_rank));
  assert_sums_are_right(f.tree, &f.cloud, &on_one_rank);
  assert_ok(set_points(f.tree, &f.cloud));
  free_cloud(&spread);
  free_cloud(&on_one_rank);
  check_and_tear_down(&f);
}

static void a_rank_without_points_may_pass_null_for_everything(void** state) {
  weft_tree tree = new_world_tree();
  Cloud cloud = new_cloud(4, 80, (Share){0, is_last_rank() ? 80 : 0});
  if (is_last_rank()) {
    assert_ok(set_points(tree, &cloud));
    assert_sums_are_right(tree, &cloud, &cloud);
  } else {
    assert_ok(weft_tree_set_points(tree, 0, NULL, NULL, NULL, 0));
    assert_ok(weft_tree_biot_savart(tree, NULL, NULL, NULL, 0, NULL, NULL, NULL, 0));
    assert_ok(weft_tree_laplace(tree, NULL, NULL, NULL, NULL, NULL, 0));
  }
  free_cloud(&cloud);
  assert_ok(weft_destroy(tree));
}

static void any_increment_works_and_the_gaps_are_left_alone(void** state) {
  enum { MOST = 5 };
  static double in[3][MOST * POINTS];
  static double out[3][MOST * POINTS];
  Fixture f = set_up(POINTS);
  Cloud* cloud = &f.cloud;
  for (int64_t inc = 1; inc <= MOST; inc += 2) {
    const int64_t out_inc = MOST + 1 - inc;
    for (int a = 0; a < 3; ++a) {
      for (int i = 0; i < MOST * POINTS; ++i) in[a][i] = out[a][i] = NAN;
      for (int64_t i = 0; i < cloud->count; ++i) in[a][i * inc] = cloud->position[3 * i + a];
    }
    assert_ok(weft_tree_set_points(f.tree, cloud->count, in[0], in[1], in[2], inc));
    /* No pointer is kept, so the same arrays may now hold the strengths. */
    for (int a = 0; a < 3; ++a) {
      for (int64_t i = 0; i < cloud->count; ++i) in[a][i * inc] = cloud->strength[3 * i + a];
    }
    assert_ok(
        weft_tree_biot_savart(f.tree, in[0], in[1], in[2], inc, out[0], out[1], out[2], out_inc));
    for (int a = 0; a < 3; ++a) {
      for (int i = 0; i < MOST * POINTS; ++i) {
        const int is_result = i % out_inc == 0 && i / out_inc < cloud->count;
        assert_int_equal(!isnan(out[a][i]), is_result);
        if (is_result) cloud->vector[3 * (i / out_inc) + a] = out[a][i];
      }
    }
    assert_true(biot_savart_is_right(cloud, cloud));
  }
  tear_down(&f);
}

static void each_rank_may_leave_out_other_outputs(void** state) {
  Fixture f = set_up(POINTS);
  Cloud* cloud = &f.cloud;
  for (int turn = 0; turn < 4; ++turn) {
    double* wanted[4] = {NULL, NULL, NULL, NULL};
    double* const all[4] = {cloud->potential, cloud->vector, cloud->vector + 1, cloud->vector + 2};
    const int only = (turn + world_rank()) % 4;
    wanted[only] = all[only];
    assert_ok(
        weft_tree_laplace(f.tree, cloud->charge, wanted[0], wanted[1], wanted[2], wanted[3], 3));
  }
  assert_true(laplace_is_right(cloud, cloud));
  assert_ok(weft_tree_laplace(f.tree, cloud->charge, NULL, NULL, NULL, NULL, 0));
  tear_down(&f);
}

static void results_may_overwrite_the_strengths(void** state) {
  Fixture f = set_up(POINTS);
  Cloud* cloud = &f.cloud;
  memcpy(cloud->potential, cloud->charge, cloud->count * sizeof(double));
  assert_ok(weft_tree_laplace(f.tree, cloud->potential, cloud->potential, TRIPLES(cloud->vector)));
  assert_true(laplace_is_right(cloud, cloud));
  memcpy(cloud->vector, cloud->strength, 3 * cloud->count * sizeof(double));
  assert_ok(weft_tree_biot_savart(f.tree, TRIPLES(cloud->vector), TRIPLES(cloud->vector)));
  assert_true(biot_savart_is_right(cloud, cloud));
  tear_down(&f);
}

static void a_key_set_after_the_points_applies_from_the_next_sum(void** state) {
  const double x[2] = {0, 3};
  const double zeros[2] = {0, 0};
  const double charges[2] = {10, 10};
  double potentials[2] = {2, 2};
  weft_tree tree = new_world_tree();
  assert_ok(weft_tree_set_points(tree, is_last_rank() ? 2 : 0, x, zeros, zeros, 1));
  assert_ok(weft_tree_laplace(tree, charges, potentials, NULL, NULL, NULL, 1));
  if (is_last_rank()) assert_near(potentials[0], 10.0 / 3, 1e-5);
  assert_ok(weft_set_real(tree, "softening", 4));
  assert_ok(weft_tree_laplace(tree, charges, potentials, NULL, NULL, NULL, 1));
  assert_near(potentials[0], 10 / hypot(3, 4), 1e-5);
  assert_ok(weft_destroy(tree));
}

/* `pattern` with the last rank's number in it. It lasts until the next call. */
static const char* on_last_rank(const char* pattern) {
  static char text[256];
  snprintf(text, sizeof text, pattern, world_size() - 1);
  return text;
}

static void a_value_that_is_not_finite_on_one_rank_is_named_on_all(void** state) {
  const int bad = WEFT_BAD_ARGUMENT;
  Fixture f = set_up(POINTS);
  Cloud spoilt = new_cloud(5, POINTS, my_share(POINTS));
  if (is_last_rank()) {
    spoilt.position[3 * 17 + 1] = NAN;
    spoilt.charge[5] = -INFINITY;
    spoilt.strength[3 * 40 + 2] = NAN;
  }
  assert_fails(set_points(f.tree, &spoilt), bad,
               on_last_rank("weft_tree_set_points: y of point 17 on rank %d is NaN"));
  assert_fails(set_targets(f.tree, &spoilt), bad,
               on_last_rank("weft_tree_set_targets: y of target 17 on rank %d is NaN"));
  assert_fails(sum_laplace(f.tree, &spoilt, &spoilt), bad,
               on_last_rank("weft_tree_laplace: q of point 5 on rank %d is infinite"));
  assert_ok(weft_set_int(f.context, "index_base", 1));
  assert_fails(sum_biot_savart(f.tree, &spoilt, &spoilt), bad,
               on_last_rank("weft_tree_biot_savart: wz of point 41 on rank %d is NaN"));

  for (int64_t i = 0; i < spoilt.count; ++i) {
    assert_true(spoilt.potential[i] == 0 && spoilt.vector[3 * i] == 0);
  }
  free_cloud(&spoilt);
  check_and_tear_down(&f);
}

static void a_bad_count_or_increment_on_one_rank_fails_on_all(void** state) {
  const int bad = WEFT_BAD_ARGUMENT;
  const int last = is_last_rank();
  Fixture f = set_up(POINTS);
  const double* x = f.cloud.position;
  double* g = f.cloud.vector;
  assert_fails(weft_tree_set_points(f.tree, last ? -1 : 0, TRIPLES(x)), bad,
               on_last_rank("n is -1 on rank %d"));
  assert_fails(weft_tree_set_targets(f.tree, last ? INT64_MIN : 0, TRIPLES(x)), bad, "n is -9223");
  assert_fails(weft_tree_set_points(f.tree, last ? 2000000001 : 0, TRIPLES(x)), bad,
               "from 0 to 2000000000");
  const int64_t increments[] = {0, -3, INT64_MAX};
  for (int k = 0; k < 3; ++k) {
    const int64_t inc = last ? increments[k] : 3;
    assert_fails(weft_tree_set_points(f.tree, f.cloud.count, x, x + 1, x + 2, inc), bad,
                 "the increment of x, y and z");
    assert_fails(weft_tree_laplace(f.tree, f.cloud.charge, NULL, g, g + 1, g + 2, inc), bad,
                 "the increment of gx, gy and gz");
    assert_fails(weft_tree_biot_savart(f.tree, x, x + 1, x + 2, inc, TRIPLES(g)), bad,
                 "the increment of wx, wy and wz");
  }
  check_and_tear_down(&f);
}

static void arrays_that_overlap_on_one_rank_fail_on_all(void** state) {
  const int bad = WEFT_BAD_ARGUMENT;
  const int64_t inc = is_last_rank() ? 1 : 3;
  Fixture f = set_up(POINTS);
  const double* x = f.cloud.position;
  const double* q = f.cloud.charge;
  double* g = f.cloud.vector;
  assert_fails(weft_tree_set_points(f.tree, f.cloud.count, x, x + 1, x + 2, inc), bad,
               on_last_rank("x and y overlap on rank %d"));
  assert_fails(weft_tree_laplace(f.tree, q, NULL, g, g + 1, g + 2, inc), bad, "gx and gy overlap");
  assert_fails(weft_tree_laplace(f.tree, q, NULL, g + 2, NULL, g, 2), bad, "gx and gz overlap");
  assert_fails(weft_tree_laplace(f.tree, q, NULL, NULL, g, g, 3), bad, "gy and gz overlap");
  assert_ok(weft_tree_biot_savart(f.tree, q, q, q, 1, g, g + f.cloud.count, NULL, 1));
  check_and_tear_down(&f);
}

static void a_null_array_on_one_rank_fails_on_all(void** state) {
  const int bad = WEFT_BAD_ARGUMENT;
  Fixture f = set_up(POINTS);
  const double* x = f.cloud.position;
  const double* hole = is_last_rank() ? NULL : x;
  assert_fails(weft_tree_set_points(f.tree, f.cloud.count, x, x, hole, 3), bad,
               on_last_rank("z is NULL on rank %d"));
  assert_fails(weft_tree_set_targets(f.tree, f.cloud.count, hole, x, x, 3), bad, "x is NULL");
  assert_fails(weft_tree_laplace(f.tree, hole, NULL, TRIPLES(f.cloud.vector)), bad, "q is NULL");
  assert_fails(weft_tree_biot_savart(f.tree, x, hole, x, 3, TRIPLES(f.cloud.vector)), bad,
               "wy is NULL");
  check_and_tear_down(&f);
}

static void of_several_faults_the_lowest_rank_s_is_told(void** state) {
  Fixture f = set_up(POINTS);
  assert_fails(weft_tree_set_points(f.tree, -1 - world_rank(), NULL, NULL, NULL, 1),
               WEFT_BAD_ARGUMENT, "n is -1 on rank 0");
  check_and_tear_down(&f);
}

static void a_tree_without_points_says_what_to_call(void** state) {
  const char* advice = "call weft_tree_set_points first";
  weft_tree tree = new_world_tree();
  Cloud cloud = new_cloud(6, 20, my_share(20));
  assert_fails(sum_laplace(tree, &cloud, &cloud), WEFT_BAD_STATE, advice);
  assert_fails(sum_biot_savart(tree, &cloud, &cloud), WEFT_BAD_STATE, advice);
  assert_fails(set_targets(tree, &cloud), WEFT_BAD_STATE, advice);
  free_cloud(&cloud);
  assert_ok(weft_destroy(tree));
}

/* In bytes, or 0 if the system does not tell. */
static rlim_t address_space_in_use(void) {
  unsigned long pages = 0;
  FILE* file = fopen("/proc/self/statm", "r");
  if (file == NULL) return 0;
  if (fscanf(file, "%lu", &pages) != 1) pages = 0;
  fclose(file);
  return pages * (rlim_t)sysconf(_SC_PAGESIZE);
}

static void a_rank_that_runs_out_of_memory_tells_all(void** state) {
#ifdef __SANITIZE_ADDRESS__
  skip(); /* Its allocator aborts instead. */
#endif
  if (address_space_in_use() == 0) skip();
  Fixture f = set_up(POINTS);
  const int64_t count = is_last_rank() ? 8000000 : 0;
  double* zeros = calloc(count + 1, sizeof(double));
  struct rlimit usual;
  getrlimit(RLIMIT_AS, &usual);
  const struct rlimit tight = {address_space_in_use() + (8 << 20), usual.rlim_max};
  if (is_last_rank()) assert_int_equal(setrlimit(RLIMIT_AS, &tight), 0);
  const int status = weft_tree_set_points(f.tree, count, zeros, zeros, zeros, 1);
  setrlimit(RLIMIT_AS, &usual);
  assert_fails(status, WEFT_NO_MEMORY, "memory");
  free(zeros);
  check_and_tear_down(&f);
}

/* Two rounds, since the second is balanced by the work of the first. */
static Fixture sum_twice(int64_t points, int threads) {
  Fixture f = set_up(points);
  assert_ok(weft_set_int(f.context, "threads", threads));
  assert_ok(sum_biot_savart(f.tree, &f.cloud, &f.cloud));
  assert_ok(set_points(f.tree, &f.cloud));
  assert_ok(sum_laplace(f.tree, &f.cloud, &f.cloud));
  return f;
}

static void a_run_on_threads_repeats_bit_for_bit(void** state) {
  Fixture first = sum_twice(3000, 3);
  Fixture second = sum_twice(3000, 3);
  const size_t bytes = first.cloud.count * sizeof(double);
  assert_true(laplace_is_right(&first.cloud, &first.cloud));
  assert_memory_equal(first.cloud.potential, second.cloud.potential, bytes);
  assert_memory_equal(first.cloud.vector, second.cloud.vector, 3 * bytes);
  tear_down(&first);
  tear_down(&second);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_share_of_the_points_gets_its_own_results),
      cmocka_unit_test(targets_last_until_the_next_points),
      cmocka_unit_test(a_rank_without_points_may_pass_null_for_everything),
      cmocka_unit_test(any_increment_works_and_the_gaps_are_left_alone),
      cmocka_unit_test(each_rank_may_leave_out_other_outputs),
      cmocka_unit_test(results_may_overwrite_the_strengths),
      cmocka_unit_test(a_key_set_after_the_points_applies_from_the_next_sum),
      cmocka_unit_test(a_value_that_is_not_finite_on_one_rank_is_named_on_all),
      cmocka_unit_test(a_bad_count_or_increment_on_one_rank_fails_on_all),
      cmocka_unit_test(arrays_that_overlap_on_one_rank_fail_on_all),
      cmocka_unit_test(a_null_array_on_one_rank_fails_on_all),
      cmocka_unit_test(of_several_faults_the_lowest_rank_s_is_told),
      cmocka_unit_test(a_tree_without_points_says_what_to_call),
      cmocka_unit_test(a_rank_that_runs_out_of_memory_tells_all),
      cmocka_unit_test(a_run_on_threads_repeats_bit_for_bit),
  };
  return RUN_ON_ALL_RANKS(tests);
}
