/* A flow, a gas on a mesh, and a forest. */
#include <math.h>

#include "samples.h"

enum { flow_points = 4 * 5 * 7 };
static const int64_t flow_size[3] = {4, 5, 7};

/* No component depends on its own axis, so there is no divergence. */
static void flow_velocity(weft_flow flow, double u[3][flow_points]) {
  int64_t first[3], count[3], n = 0;
  assert_ok(weft_flow_block(flow, first, count));
  for (int64_t k = first[2]; k < first[2] + count[2]; ++k) {
    for (int64_t j = first[1]; j < first[1] + count[1]; ++j) {
      for (int64_t i = first[0]; i < first[0] + count[0]; ++i, ++n) {
        const double x = M_PI * (double)i / 2, y = M_PI * (double)j / 2.5,
                     z = M_PI * (double)k / 3.5;
        u[0][n] = 0.5 + sin(y - 2 * z + 1);
        u[1][n] = 2 * cos(x + z + 2) - 0.25;
        u[2][n] = 3 * sin(x - y + 3) + cos(y);
      }
    }
  }
}

static weft_object new_flow(void) {
  weft_flow flow = NULL;
  assert_ok(weft_flow_create(sample_context, flow_size, &flow));
  return flow;
}

static void fill_flow(weft_object flow) {
  double u[3][flow_points];
  flow_velocity(flow, u);
  assert_ok(weft_flow_set_velocity(flow, u[0], u[1], u[2]));
}

static void check_flow(weft_object flow) {
  double u[3][flow_points] = {{0}}, expected[3][flow_points] = {{0}};
  flow_velocity(flow, expected);
  assert_ok(weft_flow_get_velocity(flow, u[0], u[1], u[2]));
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; i < flow_points; ++i) assert_near(u[axis][i], expected[axis][i], 1e-13);
  }
}

const Sample flow_sample = {
    "flow",
    "viscosity=0.125 length_x=1 length_y=2 length_z=3 forcing_power=0.5 forcing_wavenumber=7 "
    "stencil=6 time=8.5",
    new_flow,
    fill_flow,
    check_flow,
    weft_save,
    weft_load};

/* Two squares side by side. Each of their six outer faces is a marker, named for its condition. */
enum { nodes = 6, markers = 6 };
static const char* const marker_names[markers] = {"wall",     "symmetry", "outflow",
                                                  "farfield", "lid",      "inflow"};

static weft_object new_euler(void) {
  const double x[nodes] = {0, 1, 2, 2, 1, 0}, y[nodes] = {0, 0, 0, 1, 1, 1};
  const int64_t sizes[2] = {4, 4}, corners[8] = {0, 1, 4, 5, 1, 2, 3, 4}, two = 2;
  const Share share = my_share(nodes);
  weft_mesh mesh = NULL;
  assert_ok(weft_mesh_create(sample_context, &mesh));
  assert_ok(
      weft_mesh_set_nodes(mesh, 2, share.count, NULL, x + share.first, y + share.first, NULL, 1));
  assert_ok(weft_mesh_set_cells(mesh, is_last_rank() ? 2 : 0, NULL, sizes, corners));
  for (int m = 0; m < markers; ++m) {
    const int64_t ends[2] = {m, (m + 1) % nodes};
    assert_ok(weft_mesh_set_marker(mesh, marker_names[m], is_last_rank(), &two, ends));
  }
  assert_ok(weft_mesh_distribute(mesh, 0, NULL, NULL));
  weft_euler euler = NULL;
  assert_ok(weft_euler_create(mesh, &euler));
  assert_ok(weft_destroy(mesh));
  return euler;
}

/* The density, the pressure, vx and vy, for k from 0. */
static double gas(int64_t node, int k) {
  return (k < 2 ? 0.9 : 0.1) + 0.2 * random_uniform(k, node);
}

static void fill_euler(weft_object euler) {
  const Share share = my_share(nodes);
  double q[4][nodes];
  for (int k = 0; k < 4; ++k) {
    for (int i = 0; i < share.count; ++i) q[k][i] = gas(share.first + i, k);
  }
  for (int m = 0; m < markers; ++m) {
    assert_ok(weft_euler_boundary(euler, marker_names[m], marker_names[m == 4 ? 0 : m]));
  }
  assert_ok(weft_euler_set(euler, share.count, q[0], q[1], q[2], q[3], NULL, 1));
}

static void check_euler(weft_object euler) {
  const Share share = my_share(nodes);
  double q[4][nodes];
  assert_ok(weft_euler_get(euler, nodes, q[0], q[1], q[2], q[3], NULL, 1));
  for (int k = 0; k < 4; ++k) {
    for (int i = 0; i < share.count; ++i) assert_near(q[k][i], gas(share.first + i, k), 1e-14);
  }
  /* The conditions cannot be read back. They act as those of a solver that has seen no file. */
  weft_object twin = new_euler();
  set_keys(twin, euler_sample.keys);
  fill_euler(twin);
  assert_near(measured(euler, "lift"), measured(twin, "lift"), 1e-12);
  assert_near(measured(euler, "residual"), measured(twin, "residual"), 1e-12);
  assert_ok(weft_destroy(twin));
}

const Sample euler_sample = {
    "euler",
    "mach=0.5 angle_of_attack=3 gamma=1.25 inflow_total_pressure=1.5 "
    "inflow_total_temperature=1.125 "
    "outflow_pressure=0.75 scheme=roe tolerance=1e-5 max_iterations=40 reference_area=2 "
    "reference_length=3 moment_x=0.5 moment_y=0.25 moment_z=4 time=6.5",
    new_euler,
    fill_euler,
    check_euler,
    weft_save,
    weft_load};

/* Of two roots the second is refined. These are the blocks' levels and corners, in their order. */
enum { blocks = 5, fields = 2, cells_x = 4, cells_y = 6 };
static const double block[blocks][3] = {{0, -1, 2}, {1, 1, 2}, {1, 2, 2}, {1, 1, 3.5}, {1, 2, 3.5}};
static double u[blocks][fields][cells_y + 2][cells_x + 2];

static weft_object new_forest(void) {
  const int64_t roots[2] = {2, 1}, cells[2] = {cells_x, cells_y};
  weft_forest forest = NULL;
  assert_ok(weft_forest_create(sample_context, 2, roots, cells, 1, fields, &forest));
  return forest;
}

static void visit_cells(Share share, int is_to_fill) {
  for (int b = 0; b < share.count; ++b) {
    for (int n = 0; n < fields * cells_y * cells_x; ++n) {
      double* cell = &u[b][n / cells_x / cells_y][1 + n / cells_x % cells_y][1 + n % cells_x];
      const double value = random_uniform(share.first + b, n);
      if (is_to_fill) *cell = value;
      assert_near(*cell, value, 0);
      if (!is_to_fill) *cell = 0;
    }
  }
}

static void fill_forest(weft_object forest) {
  const Share roots = share_of(int_key(forest, "local_blocks"), 2);
  const int64_t flags[2] = {0, 1};
  assert_ok(weft_forest_adapt(forest, blocks, &u[0][0][0][0], flags + roots.first, NULL));
  visit_cells(share_of(int_key(forest, "local_blocks"), blocks), 1);
}

static void check_forest(weft_object forest) {
  const Share share = share_of(int_key(forest, "local_blocks"), blocks);
  int64_t levels[blocks];
  double corners[blocks][2];
  assert_ok(weft_forest_blocks(forest, blocks, levels, corners[0], NULL, NULL));
  for (int b = 0; b < share.count; ++b) {
    const double found[3] = {(double)levels[b], corners[b][0], corners[b][1]};
    assert_memory_equal(found, block[share.first + b], sizeof found);
  }
  visit_cells(share, 0);
}

static int save_forest(weft_object forest, const char* path) {
  const int status = weft_forest_save(forest, path, blocks, &u[0][0][0][0]);
  check_forest(forest); /* That empties u, so only a load can fill it again. */
  return status;
}

static int load_forest(weft_object forest, const char* path) {
  return weft_forest_load(forest, path, blocks, &u[0][0][0][0]);
}

const Sample forest_sample = {
    "forest",
    "length_x=4 length_y=3 origin_x=-1 origin_y=2 boundary_x=wall upper_boundary_x=outflow "
    "boundary_y=host field_names=heat,swirl odd_fields_x=swirl odd_fields_y=none max_level=3 "
    "time=0.375",
    new_forest,
    fill_forest,
    check_forest,
    save_forest,
    load_forest};
