/* The tree's sums, and the bodies that move by them. */
#include "scripts.h"

static weft_tree new_tree(Run* run, const Points* points) {
  weft_tree tree = NULL;
  CALL(weft_tree_create(run->context, &tree));
  own(run, tree, "tree");
  CALL(weft_tree_set_points(tree, points->n, points->x, points->y, points->z, 1));
  return tree;
}

static void sum_laplace(Run* run, weft_tree tree, const Points* points) {
  Results out = {.value = {0}};
  CALL(weft_tree_laplace(tree, points->q, out.value, out.x, out.y, out.z, 1));
  NOTE(out);
}

void run_tree(Run* run) {
  /* Enough for the series to be worth their cost. */
  const Points many = random_points(1, 1500);
  weft_tree tree = new_tree(run, &many);
  set_real(run, tree, "tolerance", 1e-2);
  sum_laplace(run, tree, &many);

  const Points few = random_points(2, 150);
  CALL(weft_tree_set_targets(tree, few.n, few.x, few.y, few.z, 1));
  set_real(run, tree, "softening", 0.01);
  Results out = {.value = {0}};
  CALL(weft_tree_biot_savart(tree, many.q, many.x, many.y, 1, out.x, out.y, out.z, 1));
  NOTE(out);

  CALL(weft_tree_set_points(tree, few.n, few.x, few.y, few.z, 1));
  set_word(run, tree, "method", "barnes_hut");
  sum_laplace(run, tree, &few);
  save(run, tree);
  set_word(run, tree, "method", "direct");
  sum_laplace(run, tree, &few);
  load(run, tree);
  sum_laplace(run, tree, &few);
  ATTEMPT(LOCAL, WEFT_BAD_ARGUMENT, weft_set_real(tree, "theta", 1234.5));
  ATTEMPT(LOCAL, WEFT_BAD_ARGUMENT, weft_set_string(tree, "METHOD", "DIRECTLY"));
  REFUSED(WEFT_BAD_ARGUMENT, weft_tree_set_points(tree, -1, NULL, NULL, NULL, 1));
}

static int summarize(void* user, int64_t n, const double* bodies, double* cluster) {
  for (int64_t j = 0; j < n; ++j) cluster[0] += bodies[3 * n + j];
  return 0;
}

static int combine(void* user, const double* left, const double* right, double* parent) {
  parent[0] = left[0] + right[0];
  return 0;
}

static int add_bodies(void* user, int64_t m, const double* targets, int64_t n,
                      const double* sources, const int64_t* self, double* results) {
  for (int64_t i = 0; i < m; ++i) results[i] += sources[3 * n + i % n];
  return user != NULL;
}

static int add_clusters(void* user, int64_t m, const double* targets, int64_t n,
                        const double* clusters, double* results) {
  for (int64_t i = 0; i < m; ++i) results[i] += clusters[i % n];
  return 0;
}

void run_own_kernel(Run* run) {
  const Points points = random_points(3, 300);
  weft_tree tree = new_tree(run, &points);
  set_real(run, tree, "theta", 1.5);
  double results[room] = {0};
  CALL(weft_tree_evaluate(tree, 1, points.q, 0, NULL, 1, results, 1, summarize, combine, NULL,
                          add_bodies, add_clusters, NULL));
  NOTE(results);
  REFUSED(WEFT_BAD_ARGUMENT,
          weft_tree_evaluate(tree, 1, points.q, 0, NULL, 1, results, 1, summarize, combine, NULL,
                             add_bodies, add_clusters, run));
}

void run_neighbors(Run* run) {
  const Points points = random_points(4, 200);
  weft_tree tree = new_tree(run, &points);
  struct {
    int64_t counts[room], ids[room];
    double distances[room];
  } lists = {.counts = {0}};
  CALL(weft_tree_neighbors(tree, 0.15, room, lists.counts, lists.ids, lists.distances));
  NOTE(lists);
  REFUSED(WEFT_TOO_SMALL, weft_tree_neighbors(tree, 0.15, 1, NULL, lists.ids, NULL));
}

void run_nbody(Run* run) {
  const Points p = random_points(5, 40);
  weft_nbody nbody = NULL;
  CALL(weft_nbody_create(run->context, &nbody));
  own(run, nbody, "nbody");
  CALL(weft_nbody_read(nbody, path_of(run, "bodies.txt")));
  CALL(weft_nbody_read(nbody, path_of(run, "snapshot")));
  REFUSED(WEFT_BAD_FILE, weft_nbody_read(nbody, path_of(run, "bad_bodies.csv")));
  REFUSED(WEFT_BAD_FILE, weft_nbody_read(nbody, path_of(run, "missing.csv")));
  CALL(weft_nbody_set(nbody, p.n, p.q, p.x, p.y, p.z, p.y, p.z, p.x, 1));
  CALL(weft_nbody_step(nbody, 0.01));
  REFUSED(WEFT_DIVERGED, weft_nbody_step(nbody, 1.5e300));
  save(run, nbody);
  write_results(run, nbody);
  CALL(weft_nbody_step(nbody, 0.01));
  CALL(weft_nbody_read(nbody, path_of(run, "result.csv")));
  load(run, nbody);
  measure(run, nbody, "energy");

  Results out = {.value = {0}};
  CALL(weft_nbody_get(nbody, room, out.x, out.y, out.z, NULL, NULL, NULL, 1));
  CALL(weft_nbody_get_masses(nbody, room, NULL, out.value));
  NOTE(out);
}
