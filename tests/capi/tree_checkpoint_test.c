/* Saving and loading a tree. */
#include "harness.h"

enum { points = 300, targets = 50 };

typedef struct {
  double position[points][3];
  double charge[points];
} Cloud;

typedef struct {
  double phi[points];
} Potentials;

static Cloud cloud_from(Share share, uint64_t seed) {
  Cloud cloud = {0};
  for (int64_t i = 0; i < share.count; ++i) {
    cloud.charge[i] = random_uniform(seed, share.first + i);
    for (int k = 0; k < 3; ++k) {
      cloud.position[i][k] = random_uniform(seed + 1 + k, share.first + i);
    }
  }
  return cloud;
}

static weft_tree tree_on(MPI_Comm communicator) {
  weft_context context = NULL;
  weft_tree tree = NULL;
  assert_ok(weft_context_create(communicator, &context));
  assert_ok(weft_tree_create(context, &tree));
  assert_ok(weft_destroy(context));
  return tree;
}

static void set_points(weft_tree tree, uint64_t seed) {
  const Cloud cloud = cloud_from(my_share(points), seed);
  const double* x = cloud.position[0];
  assert_ok(weft_tree_set_points(tree, my_share(points).count, x, x + 1, x + 2, 3));
}

static Potentials sum(weft_tree tree, Share share) {
  const Cloud cloud = cloud_from(share, 0);
  Potentials result = {0};
  assert_ok(weft_tree_laplace(tree, cloud.charge, result.phi, NULL, NULL, NULL, 1));
  return result;
}

static void copy_through_file(weft_tree from, weft_tree to) {
  const Path path = scratch_file("tree.h5");
  const int status = weft_save(from, path.text);
  if (status == WEFT_UNSUPPORTED) skip();
  assert_ok(status);
  assert_ok(weft_load(to, path.text));
}

static void assert_same_sums(weft_tree a, weft_tree b) {
  const Potentials first = sum(a, my_share(points));
  const Potentials second = sum(b, my_share(points));
  assert_memory_equal(&first, &second, sizeof first);
}

static void a_loaded_tree_goes_on_bit_for_bit(void** state) {
  (void)state;
  weft_tree tree = tree_on(MPI_COMM_WORLD);
  weft_tree loaded = tree_on(MPI_COMM_WORLD);
  assert_ok(weft_set_real(tree, "softening", 0.01));
  set_points(tree, 10);
  sum(tree, my_share(points));
  set_points(tree, 20);
  copy_through_file(tree, loaded);
  assert_same_sums(tree, loaded);

  copy_through_file(tree, loaded);
  set_points(tree, 30);
  set_points(loaded, 30);
  assert_same_sums(tree, loaded);
  assert_ok(weft_destroy(tree));
  assert_ok(weft_destroy(loaded));
}

static void points_and_targets_keep_their_order_on_one_rank(void** state) {
  (void)state;
  weft_tree tree = tree_on(MPI_COMM_WORLD);
  weft_tree alone = tree_on(MPI_COMM_SELF);
  const Share share = my_share(targets);
  const Cloud probes = cloud_from(share, 40);
  const double* x = probes.position[0];
  assert_ok(weft_set_string(tree, "method", "direct"));
  set_points(tree, 10);
  assert_ok(weft_tree_set_targets(tree, share.count, x, x + 1, x + 2, 3));
  copy_through_file(tree, alone);
  assert_int_equal(int_key(alone, "local_points"), points);
  assert_int_equal(int_key(alone, "local_targets"), targets);

  const Potentials own = sum(tree, my_share(points));
  const Potentials all = sum(alone, (Share){0, points});
  for (int64_t i = 0; i < share.count; ++i) {
    assert_near(all.phi[share.first + i], own.phi[i], 1e-10);
  }
  assert_ok(weft_destroy(tree));
  assert_ok(weft_destroy(alone));
}

static void a_checkpoint_without_points_empties_the_tree(void** state) {
  (void)state;
  weft_tree empty = tree_on(MPI_COMM_WORLD);
  weft_tree tree = tree_on(MPI_COMM_WORLD);
  set_points(tree, 10);
  copy_through_file(empty, tree);
  assert_int_equal(int_key(tree, "points"), 0);
  assert_fails(weft_tree_laplace(tree, NULL, NULL, NULL, NULL, NULL, 1), WEFT_BAD_STATE,
               "no points");
  assert_ok(weft_destroy(tree));
  assert_ok(weft_destroy(empty));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_loaded_tree_goes_on_bit_for_bit),
      cmocka_unit_test(points_and_targets_keep_their_order_on_one_rank),
      cmocka_unit_test(a_checkpoint_without_points_empties_the_tree),
  };
  return RUN_ON_ALL_RANKS(tests);
}
