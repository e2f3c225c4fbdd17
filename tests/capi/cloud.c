#include "cloud.h"

#include <math.h>
#include <stdlib.h>

/* Ten times the default tolerance, which holds for all ranks together and not for each share. */
static const double allowed_error = 1e-5;

/* Never NULL, so that TRIPLES may offset it. */
static double* new_array(int64_t count) { return calloc((size_t)count + 3, sizeof(double)); }

Cloud new_cloud(uint64_t seed, int64_t total, Share share) {
  const int64_t n = share.count;
  const Cloud cloud = {.seed = seed,
                       .total = total,
                       .first = share.first,
                       .count = n,
                       .position = new_array(3 * n),
                       .charge = new_array(n),
                       .strength = new_array(3 * n),
                       .potential = new_array(n),
                       .vector = new_array(3 * n)};
  for (int64_t i = 0; i < n; ++i) {
    const uint64_t counter = 7 * (uint64_t)(share.first + i);
    cloud.charge[i] = random_uniform(seed, counter + 6);
    for (int axis = 0; axis < 3; ++axis) {
      cloud.position[3 * i + axis] = random_uniform(seed, counter + axis);
      cloud.strength[3 * i + axis] = random_uniform(seed, counter + 3 + axis) - 0.5;
    }
  }
  return cloud;
}

void free_cloud(Cloud* cloud) {
  free(cloud->position);
  free(cloud->charge);
  free(cloud->strength);
  free(cloud->potential);
  free(cloud->vector);
}

int set_points(weft_tree tree, const Cloud* sources) {
  return weft_tree_set_points(tree, sources->count, TRIPLES(sources->position));
}

int set_targets(weft_tree tree, const Cloud* targets) {
  return weft_tree_set_targets(tree, targets->count, TRIPLES(targets->position));
}

int sum_laplace(weft_tree tree, const Cloud* sources, Cloud* targets) {
  return weft_tree_laplace(tree, sources->charge, targets->potential, TRIPLES(targets->vector));
}

int sum_biot_savart(weft_tree tree, const Cloud* sources, Cloud* targets) {
  return weft_tree_biot_savart(tree, TRIPLES(sources->strength), TRIPLES(targets->vector));
}

typedef struct {
  double potential, gradient[3], velocity[3];
} Field;

static Field plain_sum(const Cloud* all, const double* target) {
  Field field = {0};
  for (int64_t j = 0; j < all->count; ++j) {
    const double* source = &all->position[3 * j];
    const double* w = &all->strength[3 * j];
    const double d[3] = {target[0] - source[0], target[1] - source[1], target[2] - source[2]};
    const double r = sqrt(d[0] * d[0] + d[1] * d[1] + d[2] * d[2]);
    if (r == 0) continue;
    field.potential += all->charge[j] / r;
    for (int a = 0; a < 3; ++a) {
      const int b = (a + 1) % 3;
      const int c = (a + 2) % 3;
      field.gradient[a] -= all->charge[j] * d[a] / (r * r * r);
      field.velocity[a] += (w[b] * d[c] - w[c] * d[b]) / (4 * M_PI * r * r * r);
    }
  }
  return field;
}

typedef struct {
  double squared_difference, squared_norm;
} Misfit;

static void compare(Misfit* misfit, const double* actual, const double* exact, int count) {
  for (int i = 0; i < count; ++i) {
    misfit->squared_difference += (actual[i] - exact[i]) * (actual[i] - exact[i]);
    misfit->squared_norm += exact[i] * exact[i];
  }
}

static int is_small(Misfit misfit) {
  return misfit.squared_difference <= allowed_error * allowed_error * misfit.squared_norm;
}

static int is_right(const Cloud* sources, const Cloud* targets, int laplace) {
  Cloud all = new_cloud(sources->seed, sources->total, (Share){0, sources->total});
  Misfit potentials = {0};
  Misfit vectors = {0};
  for (int64_t i = 0; i < targets->count; ++i) {
    const Field exact = plain_sum(&all, &targets->position[3 * i]);
    if (laplace) compare(&potentials, &targets->potential[i], &exact.potential, 1);
    compare(&vectors, &targets->vector[3 * i], laplace ? exact.gradient : exact.velocity, 3);
  }
  free_cloud(&all);
  return is_small(potentials) && is_small(vectors);
}

int laplace_is_right(const Cloud* sources, const Cloud* targets) {
  return is_right(sources, targets, 1);
}

int biot_savart_is_right(const Cloud* sources, const Cloud* targets) {
  return is_right(sources, targets, 0);
}

weft_tree new_world_tree(void) {
  weft_context context = new_world_context();
  weft_tree tree = NULL;
  assert_ok(weft_tree_create(context, &tree));
  assert_ok(weft_destroy(context));
  return tree;
}
