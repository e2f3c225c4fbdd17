/* Random points in the unit cube for the tree to sum, and the plain loops that check it. */
#ifndef WEFT_TESTS_CAPI_CLOUD_H
#define WEFT_TESTS_CAPI_CLOUD_H

#include "harness.h"

/* A share of the points that a seed stands for, and room for their results. */
typedef struct {
  uint64_t seed;
  int64_t total, first, count;
  double *position, *charge, *strength; /* Vectors lie in triples. */
  double *potential, *vector;
} Cloud;

Cloud new_cloud(uint64_t seed, int64_t total, Share share);
void free_cloud(Cloud* cloud);

/* The x, y, z and inc of an array of triples. */
#define TRIPLES(array) (array), (array) + 1, (array) + 2, 3

/* These pass the clouds' arrays to the tree, and return the status. */
int set_points(weft_tree tree, const Cloud* sources);
int set_targets(weft_tree tree, const Cloud* targets);
int sum_laplace(weft_tree tree, const Cloud* sources, Cloud* targets);
int sum_biot_savart(weft_tree tree, const Cloud* sources, Cloud* targets);

/* Whether the targets hold the unsoftened sums over all the points of the sources' seed. */
int laplace_is_right(const Cloud* sources, const Cloud* targets);
int biot_savart_is_right(const Cloud* sources, const Cloud* targets);

/* A tree of a context of its own, which goes away with it. */
weft_tree new_world_tree(void);

#endif
