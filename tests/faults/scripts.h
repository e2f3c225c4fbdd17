/* The calls of each run, and the data that several share. */
#ifndef WEFT_TESTS_FAULTS_SCRIPTS_H
#define WEFT_TESTS_FAULTS_SCRIPTS_H

#include "run.h"

/* This rank's share of random points in the unit cube, each with a number in (0, 1). */
typedef struct {
  int64_t n;
  double x[room], y[room], z[room], q[room];
} Points;
Points random_points(uint64_t seed, int64_t total);

/* A number and a vector for each item. */
typedef struct {
  double value[room], x[room], y[room], z[room];
} Results;

void run_tree(Run* run);
void run_own_kernel(Run* run);
void run_neighbors(Run* run);
void run_nbody(Run* run);
void run_open_tangle(Run* run);
void run_periodic_tangle(Run* run);
void run_contours(Run* run);
void run_grid(Run* run);
void run_flow(Run* run);
void run_particles(Run* run);
void run_coupling(Run* run);
void run_mappers(Run* run);
void run_routes_and_halos(Run* run);
void run_mesh(Run* run);
void run_euler(Run* run);
void run_multigrid(Run* run);
void run_forest(Run* run);
void run_lattice(Run* run);
void run_beam(Run* run);
void run_space_charge(Run* run);

#endif
