/* A tree, bodies, particles and a beam. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "samples.h"

enum { total = 12, targets = 5 };

/* Number k of item i, between 0 and 1. */
static double number(int64_t i, int k) { return random_uniform(k, i); }

typedef struct {
  double at[total][6];
} Rows;

static Rows rows_from(int first_number) {
  Rows rows;
  for (int i = 0; i < total; ++i) {
    for (int k = 0; k < 6; ++k) rows.at[i][k] = number(i, first_number + k);
  }
  return rows;
}

static int64_t own_id(int64_t i) { return 1000 - 7 * i; }

/* Ids come only from files. Each row has an id, a small integer if there is a column for it, and
 * then its numbers. */
static Path write_table(const char* header, int has_type, int numbers, double scale) {
  char text[4096];
  char* end = text + sprintf(text, "%s", header);
  for (int i = 0; i < total; ++i) {
    end += sprintf(end, "\n%d", (int)own_id(i));
    if (has_type) end += sprintf(end, ",%d", i % 5);
    for (int k = 0; k < numbers; ++k) end += sprintf(end, ",%.17g", scale * number(i, k));
  }
  return scratch_text("table.csv", text);
}

static weft_object new_tree(void) {
  weft_tree tree = NULL;
  assert_ok(weft_tree_create(sample_context, &tree));
  return tree;
}

static void fill_tree(weft_object tree) {
  const Rows rows = rows_from(0);
  const Share points = my_share(total), places = my_share(targets);
  const double *x = rows.at[points.first], *t = rows.at[places.first] + 3;
  set_keys(tree, "method=fmm");
  assert_ok(weft_tree_set_points(tree, points.count, x, x + 1, x + 2, 6));
  assert_ok(weft_tree_set_targets(tree, places.count, t, t + 1, t + 2, 6));
  double phi[targets];
  assert_ok(weft_tree_laplace(tree, rows.at[0], phi, NULL, NULL, NULL, 1));
}

/* A tree does not give its points back, but the potential of unequal charges shows them all. */
static void check_tree(weft_object tree) {
  const Share points = share_of(int_key(tree, "local_points"), total);
  const Share places = share_of(int_key(tree, "local_targets"), targets);
  double q[total], phi[targets];
  for (int j = 0; j < total; ++j) q[j] = 1 + j;
  assert_ok(weft_tree_laplace(tree, q + points.first, phi, NULL, NULL, NULL, 1));
  for (int i = 0; i < places.count; ++i) {
    double sum = 0;
    for (int j = 0; j < total; ++j) {
      double square = 0;
      for (int k = 0; k < 3; ++k) square += pow(number(places.first + i, 3 + k) - number(j, k), 2);
      sum += q[j] / sqrt(square);
    }
    assert_near(phi[i], sum, 1e-13 * sum);
  }
}

#define TREE_KEYS "tolerance=1e-4 method=direct theta=0.75 softening=1e-3 softening_kernel=spline"

const Sample tree_sample = {"tree",     TREE_KEYS, new_tree, fill_tree,
                            check_tree, weft_save, weft_load};

static weft_object new_nbody(void) {
  weft_nbody nbody = NULL;
  assert_ok(weft_nbody_create(sample_context, &nbody));
  return nbody;
}

static void fill_nbody(weft_object nbody) {
  assert_ok(weft_nbody_read(nbody, write_table("id,type,x,y,z,vx,vy,vz,mass", 1, 7, 1).text));
  set_keys(nbody, "gravity=0");
  assert_ok(weft_nbody_step(nbody, 0.5));
}

/* Only a file shows the types. */
static void check_nbody(weft_object nbody) {
  const Path path = scratch_file("bodies.csv");
  assert_ok(weft_write(nbody, path.text));
  assert_int_equal(int_key(nbody, "bodies"), total);
  if (world_rank() != 0) return;
  FILE* file = fopen(path.text, "r");
  char line[400];
  assert_non_null(fgets(line, sizeof line, file));
  for (int i = 0; i < total; ++i) {
    double expected[9] = {(double)own_id(i), i % 5, number(i, 6)};
    for (int k = 0; k < 3; ++k) {
      expected[3 + k] = number(i, k) + 0.5 * number(i, 3 + k);
      expected[6 + k] = number(i, 3 + k);
    }
    char* rest = fgets(line, sizeof line, file);
    assert_non_null(rest);
    for (int k = 0; k < 9; ++k, ++rest) assert_near(strtod(rest, &rest), expected[k], 0);
  }
  fclose(file);
}

const Sample nbody_sample = {
    "nbody",  TREE_KEYS " gravity=4.5 time=2.25", new_nbody, fill_nbody, check_nbody, weft_save,
    weft_load};

/* A uniform wind carries the particles, and takes those that start high up into a wall. */
static const double wind[3] = {0.5, -0.25, 0.375};

static int stays(int64_t i) { return number(i, 2) + wind[2] < 1; }

static weft_object new_particles(void) {
  weft_particles particles = NULL;
  assert_ok(weft_particles_create(sample_context, &particles));
  return particles;
}

static void fill_particles(weft_object particles) {
  const int64_t size[3] = {4, 4, 4}, zero[3] = {0, 0, 0}, stride[3] = {1, 4, 16};
  weft_grid grid = NULL;
  assert_ok(
      weft_grid_create(sample_context, size, zero, is_last_rank() ? size : zero, stride, &grid));
  set_keys(grid, "boundary_z=wall length_z=1");
  double u[3][64];
  Rows rows = rows_from(0);
  for (int k = 0; k < 3; ++k) {
    for (int i = 0; i < 64; ++i) u[k][i] = wind[k];
    for (int i = 0; i < total; ++i) rows.at[i][3 + k] = wind[k];
  }
  const Share share = my_share(total);
  const double* x = rows.at[share.first];
  assert_ok(weft_particles_set(particles, share.count, x, x + 1, x + 2, x + 3, x + 4, x + 5, 6));
  set_keys(particles, "mass_loading=0.75 gravity_x=0 gravity_y=0 gravity_z=0");
  assert_ok(weft_particles_couple(particles, grid, 1, u[0], u[1], u[2], NULL, NULL, NULL));
  assert_ok(weft_destroy(grid));
}

static void check_particles(weft_object particles) {
  int64_t left[total], count = 0, ids[total];
  for (int i = 0; i < total; ++i) {
    if (stays(i)) left[count++] = i;
  }
  assert_in_range(count, 2, total - 2);
  const Share share = share_of(int_key(particles, "local_particles"), count);
  Rows rows;
  double* x = rows.at[0];
  assert_ok(weft_particles_get(particles, total, x, x + 1, x + 2, x + 3, x + 4, x + 5, 6));
  assert_ok(weft_particles_get_ids(particles, total, ids));
  for (int i = 0; i < share.count; ++i) {
    assert_int_equal(ids[i], left[share.first + i]);
    for (int k = 0; k < 3; ++k) {
      assert_near(rows.at[i][k], number(ids[i], k) + wind[k], 1e-13);
      assert_near(rows.at[i][3 + k], wind[k], 1e-13);
    }
  }
  /* A newcomer gets an id that was never used, and the mass of the others. */
  assert_ok(weft_particles_add(particles, is_last_rank(), wind, wind, wind, wind, wind, wind, 1));
  assert_ok(weft_particles_get_ids(particles, total, ids));
  if (is_last_rank()) assert_int_equal(ids[share.count], total);
  assert_near(real_key(particles, "mass_loading"), 0.75 * (double)(count + 1) / total, 1e-15);
}

const Sample particles_sample = {
    "particles",     "response_time=0.5 gravity_x=1 gravity_y=2 gravity_z=-3 at_wall=remove time=7",
    new_particles,   fill_particles,
    check_particles, weft_save,
    weft_load};

/* The beam starts at 10 m. An element of 2 m shifts it along x, and a collimator then cuts it. */
static const double beam_size = 1e-3, shift = 4e-4;

static int shift_x(void* user, double length, double kinetic_energy, int64_t n, double* x,
                   double* px, double* y, double* py, double* t, double* pt) {
  for (int64_t i = 0; i < n; ++i) x[i] += shift;
  return 0;
}

static double coordinate(int64_t i, int k, int passes) {
  return beam_size * number(i, k) + (k == 0 ? shift * passes : 0);
}

static int is_alive(int64_t i, int passes) { return coordinate(i, 0, passes) < beam_size; }

static weft_object new_beam(void) {
  weft_beam beam = NULL;
  assert_ok(weft_beam_create(sample_context, &beam));
  return beam;
}

static void fill_beam(weft_object beam) {
  weft_lattice lattice = NULL;
  assert_ok(weft_lattice_create(sample_context, &lattice));
  assert_ok(weft_lattice_parse(
      lattice,
      "own: drift, l = 2; jaws: rcollimator, xsize = 1e-3, ysize = 1; all: line = (own, jaws);"));
  assert_ok(weft_lattice_set_map(lattice, "own", shift_x, NULL));
  assert_ok(weft_beam_read(beam, write_table("id,x,px,y,py,t,pt", 0, 6, beam_size).text));
  set_keys(beam, "space_charge=off position=10");
  assert_ok(weft_beam_track(beam, lattice, 1));
  assert_ok(weft_destroy(lattice));
}

static double recorded(weft_beam beam, const char* prefix, const char* name, int row) {
  char column[32];
  double values[2];
  snprintf(column, sizeof column, "%s%s", prefix, name);
  assert_ok(weft_beam_get_history(beam, column, 2, values));
  return values[row];
}

/* The mean over the live particles of coordinate j times coordinate k, where 6 stands for 1. */
static double moment(int j, int k, int passes) {
  double sum = 0, alive = 0;
  for (int i = 0; i < total; ++i) {
    if (!is_alive(i, passes)) continue;
    sum += (j < 6 ? coordinate(i, j, passes) : 1) * (k < 6 ? coordinate(i, k, passes) : 1);
    ++alive;
  }
  return sum / alive;
}

static double covariance(int j, int k, int passes) {
  return moment(j, k, passes) - moment(j, 6, passes) * moment(k, 6, passes);
}

static void check_history(weft_beam beam, int row) {
  const char* const names[6] = {"x", "px", "y", "py", "t", "pt"};
  int alive = 0;
  for (int i = 0; i < total; ++i) alive += is_alive(i, row);
  assert_near(recorded(beam, "", "alive", row), alive, 0);
  assert_near(recorded(beam, "", "position", row), 10 + 2 * row, 0);
  assert_near(recorded(beam, "", "kinetic_energy", row), 5e7, 0);
  for (int k = 0; k < 6; ++k) {
    const double square = covariance(k, k, row);
    assert_near(recorded(beam, "mean_", names[k], row), moment(k, 6, row), 1e-16);
    assert_near(recorded(beam, "sigma_", names[k], row), sqrt(square), 1e-16);
    if (k % 2 != 0) continue;
    const double mixed = covariance(k, k + 1, row);
    const double emittance = sqrt(square * covariance(k + 1, k + 1, row) - mixed * mixed);
    assert_near(recorded(beam, "emittance_", names[k], row), emittance, 1e-19);
    assert_near(recorded(beam, "beta_", names[k], row), square / emittance, 1e-12);
    assert_near(recorded(beam, "alpha_", names[k], row), -mixed / emittance, 1e-12);
  }
}

static void check_beam(weft_object beam) {
  const Share share = share_of(int_key(beam, "local_particles"), total);
  Rows rows;
  double *x = rows.at[0], positions[total];
  int64_t ids[total], elements[total];
  assert_ok(weft_beam_get(beam, total, x, x + 1, x + 2, x + 3, x + 4, x + 5, 6));
  assert_ok(weft_beam_get_ids(beam, total, ids));
  assert_ok(weft_beam_get_losses(beam, total, elements, positions));
  for (int i = 0; i < share.count; ++i) {
    const int64_t place = share.first + i;
    assert_int_equal(ids[i], own_id(place));
    assert_int_equal(elements[i], is_alive(place, 1) ? -1 : 1);
    assert_near(positions[i], is_alive(place, 1) ? 0 : 12, 0);
    for (int k = 0; k < 6; ++k) assert_near(rows.at[i][k], coordinate(place, k, 1), 1e-18);
  }
  assert_in_range(int_key(beam, "lost"), 2, total - 2);
  assert_int_equal(int_key(beam, "records"), 2);
  for (int row = 0; row < 2; ++row) check_history(beam, row);
}

const Sample beam_sample = {
    "beam",
    "mass=1.875e9 charge=2 kinetic_energy=5e7 reference=fixed current=0.25 bunch_charge=1e-9 "
    "space_charge=2d step=0.5 order=4 record=passes position=12 time=3e-8 cells_x=16 cells_y=24 "
    "cells_z=32 pipe_width=0.5 pipe_height=0.25",
    new_beam,
    fill_beam,
    check_beam,
    weft_save,
    weft_load};
