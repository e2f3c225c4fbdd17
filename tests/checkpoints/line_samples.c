/* A tangle and contours. */
#include <math.h>

#include "samples.h"

/* In a channel, one line wraps round x and one spans the walls. Being straight, they only drift
 * with the superfluid. The step removes a tiny ring, and a large one is added after it. */
enum { filaments = 3, points = 8 + 9 + 12 };
static const double dt = 0.01, drift[3] = {0.5, 0, 0};
static const double tiny_radius = 0.01, radius = 0.25;
static const double on_line[3] = {0, 0.25, 1}, on_span[3] = {0.5, 0, 3}, centre[3] = {0.5, 0.5, 5};

static weft_object new_tangle(void) {
  weft_tangle tangle = NULL;
  assert_ok(weft_tangle_create(sample_context, &tangle));
  return tangle;
}

static void fill_tangle(weft_object tangle) {
  const double up[3] = {0, 0, 1};
  set_keys(tangle, "alpha=0 alpha_prime=0 remesh=1 reconnect=1 substeps=0");
  assert_ok(weft_tangle_add_line(tangle, "x", on_line, 0, 0, 8));
  assert_ok(weft_tangle_add_line(tangle, "y", on_span, 0, 0, 9));
  assert_ok(weft_tangle_add_ring(tangle, centre, up, tiny_radius, 32));
  assert_ok(weft_tangle_step(tangle, dt));
  assert_ok(weft_tangle_step(tangle, dt));
  assert_ok(weft_tangle_add_ring(tangle, centre, up, radius, 12));
}

static double tangle_coordinate(int i, int axis) {
  if (i < 8) return (axis == 0 ? -0.25 + i / 8.0 : on_line[axis]) + 2 * dt * drift[axis];
  if (i < 17) return (axis == 1 ? (i - 8) / 8.0 - 0.125 : on_span[axis]) + 2 * dt * drift[axis];
  const double angle = 2 * M_PI * (i - 17) / 12, unit[3] = {cos(angle), sin(angle), 0};
  return centre[axis] + radius * unit[axis];
}

static void check_tangle(weft_object tangle) {
  const int64_t expected_sizes[filaments] = {8, 9, 12}, expected_wraps[3 * filaments] = {1};
  int64_t sizes[filaments], wraps[3 * filaments];
  double x[points][3];
  assert_int_equal(int_key(tangle, "filaments"), filaments);
  assert_ok(weft_tangle_get(tangle, filaments, sizes, wraps, points, x[0], x[0] + 1, x[0] + 2, 3));
  assert_memory_equal(sizes, expected_sizes, sizeof sizes);
  assert_memory_equal(wraps, expected_wraps, sizeof wraps);
  for (int i = 0; i < points; ++i) {
    for (int axis = 0; axis < 3; ++axis) assert_near(x[i][axis], tangle_coordinate(i, axis), 1e-13);
  }
  assert_int_equal(int_key(tangle, "steps"), 2);
  assert_int_equal(int_key(tangle, "reconnections"), 0);
  assert_near(measured(tangle, "removed_loops"), 1, 0);
  /* It was thinned first, to something between a triangle and the circle. */
  const double removed = measured(tangle, "removed_length") / tiny_radius;
  assert_true(removed > 3 * sqrt(3) && removed < 2 * M_PI);
}

const Sample tangle_sample = {
    "tangle",
    "boundary_x=periodic origin_x=-0.25 length_x=1 boundary_y=wall origin_y=-0.125 length_y=1 "
    "boundary_z=periodic origin_z=-1 length_z=8 tolerance=1e-5 method=local circulation=1e-3 "
    "core_radius=1e-6 "
    "core_parameter=0.25 temperature=1.9 alpha=0.125 alpha_prime=0.0625 density_ratio=3 "
    "smoothing=0.5 normal_velocity_x=1 normal_velocity_y=2 normal_velocity_z=3 "
    "superfluid_velocity_x=0.5 resolution=0.125 remesh=0 reconnect=0 substeps=2 time=4.5",
    new_tangle,
    fill_tangle,
    check_tangle,
    weft_save,
    weft_load};

/* A clockwise triangle, a square, and the one circle of a gamma-plane. */
enum { outlines = 2, corners = 7, circle_nodes = 512 };
static const int64_t outline_sizes[outlines] = {3, 4};
static const double jumps[outlines] = {1.5, -2};
static const double corner[corners][2] = {{0, 0}, {0, 3}, {4, 0}, {5, 5}, {6, 5}, {6, 6}, {5, 6}};

static weft_object new_contours(void) {
  weft_contours contours = NULL;
  assert_ok(weft_contours_create(sample_context, &contours));
  return contours;
}

static void fill_contours(weft_object contours) {
  assert_ok(weft_contours_add(contours, is_last_rank() ? outlines : 0, outline_sizes, jumps,
                              corner[0], corner[0] + 1, 2));
  assert_ok(weft_contours_add_background(contours, 1));
}

static void check_contours(weft_object contours) {
  int64_t sizes[outlines + 1];
  double found_jumps[outlines + 1], x[corners + circle_nodes][2];
  assert_ok(weft_contours_get(contours, outlines + 1, sizes, found_jumps, corners + circle_nodes,
                              x[0], x[0] + 1, 2));
  assert_memory_equal(sizes, outline_sizes, sizeof outline_sizes);
  assert_memory_equal(found_jumps, jumps, sizeof jumps);
  assert_memory_equal(x, corner, sizeof corner);
  /* The circle halves the disc of radius R, and has the jump gamma R^2. */
  assert_int_equal(sizes[outlines], circle_nodes);
  assert_near(found_jumps[outlines], 0.25 * 8 * 8, 1e-13);
  for (int i = 0; i < circle_nodes; ++i) {
    assert_near(x[corners + i][0], sqrt(32) * cos(2 * M_PI * i / circle_nodes), 1e-3);
    assert_near(x[corners + i][1], sqrt(32) * sin(2 * M_PI * i / circle_nodes), 1e-3);
  }

  /* The resolution was never set, so it follows the longest side. The surgery scale stays. */
  assert_near(real_key(contours, "resolution"), 5, 0);
  assert_ok(weft_contours_add_circle(contours, 0, 0, 6, 1, 4));
  assert_near(real_key(contours, "resolution"), 6 * sqrt(2), 1e-13);
  assert_near(real_key(contours, "surgery_scale"), 0.01, 0);
  set_keys(contours, "gamma=1");
  assert_fails(weft_contours_step(contours, 0.1), WEFT_BAD_STATE, "0.25");
}

const Sample contours_sample = {
    "contours",
    "tolerance=1e-9 method=direct surgery_scale=0.01 redistribute=0 surgery=0 gamma=0.25 "
    "background_radius=8 time=-1.5",
    new_contours,
    fill_contours,
    check_contours,
    weft_save,
    weft_load};
