/* Vortices, grids, the flow and what it carries. */
#include <math.h>

#include "scripts.h"

static const double along_x[3] = {1, 0, 0};

static weft_tangle new_tangle(Run* run) {
  weft_tangle tangle = NULL;
  CALL(weft_tangle_create(run->context, &tangle));
  own(run, tangle, "tangle");
  set_real(run, tangle, "circulation", 1);
  set_real(run, tangle, "core_radius", 1e-4);
  set_real(run, tangle, "temperature", 1.9);
  set_real(run, tangle, "tolerance", 1e-2);
  return tangle;
}

static int shear(void* user, double time, int64_t n, const double* positions, double* velocities) {
  for (int64_t i = 0; i < n; ++i) velocities[3 * i] = sin(positions[3 * i + 1]);
  return 0;
}

static void look_at_velocities(Run* run, weft_tangle tangle) {
  Results out = {.value = {0}};
  CALL(weft_tangle_velocity(tangle, room, out.x, out.y, out.z, 1));
  NOTE(out);
  const Points p = random_points(6, 10);
  CALL(weft_tangle_induced(tangle, p.n, p.x, p.y, p.z, 1, out.x, out.y, out.z, 1));
  NOTE(out);
}

/* Two rings that nearly touch, and so reconnect. */
void run_open_tangle(Run* run) {
  weft_tangle tangle = new_tangle(run);
  const double centres[2][3] = {{0, -1.02, 0}, {0, 1.02, 0}};
  for (int k = 0; k < 2; ++k) CALL(weft_tangle_add_ring(tangle, centres[k], along_x, 1, 16));
  CALL(weft_tangle_set_normal_fluid(tangle, shear, NULL));
  save(run, tangle);
  CALL(weft_tangle_step(tangle, 1e-3));
  assert_true(int_key(tangle, "reconnections") > 0);
  set_word(run, tangle, "method", "tree");
  look_at_velocities(run, tangle);
  measure(run, tangle, "energy");
  set_word(run, tangle, "method", "direct");
  write_results(run, tangle);
  load(run, tangle);
  CALL(weft_tangle_read(tangle, path_of(run, "result.csv")));
  REFUSED(WEFT_BAD_FILE, weft_tangle_read(tangle, path_of(run, "result.csv")));
  REFUSED(WEFT_BAD_FILE, weft_tangle_read(tangle, path_of(run, "bad_line.csv")));
  load(run, tangle);
  if (WEFT_WITH_HDF5) CALL(weft_tangle_read(tangle, path_of(run, "result.vtkhdf")));
  CALL(weft_tangle_read(tangle, path_of(run, "var0001.log")));
  CALL(weft_tangle_read(tangle, path_of(run, "frame0001.dat")));
  CALL(weft_tangle_read(tangle, path_of(run, "vortex_pasta.txt")));
  Results out = {.value = {0}};
  CALL(weft_tangle_get(tangle, 0, NULL, NULL, room, out.x, out.y, out.z, 1));
  NOTE(out);
}

enum { cells = 6 };

/* A periodic cube of side 2 pi, in slabs along z. */
static weft_grid new_grid(Run* run) {
  const Share slab = my_share(cells);
  const int64_t size[3] = {cells, cells, cells};
  const int64_t first[3] = {0, 0, slab.first};
  const int64_t count[3] = {cells, cells, slab.count};
  const int64_t stride[3] = {1, cells, (int64_t)cells * cells};
  weft_grid grid = NULL;
  CALL(weft_grid_create(run->context, size, first, count, stride, &grid));
  own(run, grid, "grid");
  return grid;
}

static weft_tangle new_line_in(Run* run, weft_grid grid) {
  const double through[3] = {1, 2, 0};
  weft_tangle tangle = new_tangle(run);
  CALL(weft_tangle_set_box(tangle, grid));
  CALL(weft_tangle_add_line(tangle, "z", through, 0.2, 1, 12));
  return tangle;
}

void run_periodic_tangle(Run* run) {
  weft_grid grid = new_grid(run);
  set_word(run, grid, "boundary_x", "wall");
  weft_tangle tangle = new_line_in(run, grid);
  CALL(weft_tangle_add_random_rings(tangle, 1, 1, 12, 3));
  set_int(run, tangle, "substeps", 1);
  CALL(weft_tangle_step(tangle, 1e-3));
  look_at_velocities(run, tangle);
  double energies[3] = {0};
  CALL(weft_spectrum(tangle, 3, NULL, energies));
  NOTE(energies);
  set_word(run, tangle, "boundary_z", "wall");
  REFUSED(WEFT_BAD_STATE, weft_tangle_step(tangle, 1e-3));
}

void run_contours(Run* run) {
  weft_contours contours = NULL;
  CALL(weft_contours_create(run->context, &contours));
  own(run, contours, "contours");
  set_real(run, contours, "tolerance", 1e-3);
  CALL(weft_contours_add_circle(contours, -1.002, 0, 1, 1, 16));
  CALL(weft_contours_add_ellipse(contours, 1.002, 0, 1, 0.5, 0, 1, 16));
  save(run, contours);
  CALL(weft_contours_step(contours, 0.01));
  assert_true(int_key(contours, "reconnections") > 0);
  REFUSED(WEFT_BAD_ARGUMENT, weft_contours_add_circle(contours, 0, 0, -1.5, 1, 16));
  set_word(run, contours, "method", "hem");
  const Points p = random_points(7, 20);
  Results out = {.value = {0}};
  CALL(weft_contours_induced(contours, p.n, p.x, p.y, 1, out.x, out.y, 1));
  CALL(weft_contours_get_shapes(contours, room, out.value, NULL, NULL, 1, out.z, NULL));
  NOTE(out);
  measure(run, contours, "energy");
  write_results(run, contours);
  load(run, contours);
  CALL(weft_contours_read(contours, path_of(run, "result.csv")));
  const double radii[2] = {0.5, 1};
  const double vorticities[2] = {1, 0};
  CALL(weft_contours_add_profile(contours, 5, 5, 2, radii, vorticities, 2, 8));
}

void run_grid(Run* run) {
  weft_grid grid = new_grid(run);
  const double nodes[cells] = {0, 0.125, 0.375, 0.625, 0.875, 1};
  set_word(run, grid, "boundary_y", "wall");
  CALL(weft_grid_set_coordinates(grid, "y", cells, nodes));
  const Points p = random_points(8, 30);
  Results out = {.value = {0}};
  float single[room] = {0};
  CALL(weft_grid_spread(grid, 0, p.n, p.x, p.y, p.z, 1, p.q, out.value));
  CALL(weft_grid_interpolate(grid, 0, out.value, p.n, p.z, p.x, p.y, 1, out.x));
  CALL(weft_grid_spread_float(grid, 1, p.n, p.x, p.y, p.z, 1, p.q, single));
  CALL(weft_grid_interpolate_float(grid, 1, single, p.n, p.z, p.x, p.y, 1, out.y));
  NOTE(out);
}

static weft_flow new_flow(Run* run) {
  const int64_t size[3] = {8, 8, 8};
  const double energies[3] = {0, 0.5, 0.125};
  weft_flow flow = NULL;
  CALL(weft_flow_create(run->context, size, &flow));
  own(run, flow, "flow");
  set_real(run, flow, "viscosity", 0.1);
  CALL(weft_flow_set_spectrum(flow, 3, energies, 1));
  return flow;
}

void run_flow(Run* run) {
  weft_flow flow = new_flow(run);
  set_real(run, flow, "forcing_wavenumber", 1.5);
  set_real(run, flow, "forcing_power", 0.1);
  CALL(weft_flow_step(flow, 0.01));
  REFUSED(WEFT_DIVERGED, weft_flow_step(flow, 1000.5));
  save(run, flow);
  Results out = {.value = {0}};
  CALL(weft_flow_get_velocity(flow, out.x, out.y, out.z));
  CALL(weft_flow_set_velocity(flow, out.y, out.z, out.x));
  CALL(weft_spectrum(flow, 3, NULL, out.value));
  NOTE(out);
  measure(run, flow, "stable_dt");
  write_results(run, flow);
  load(run, flow);
  CALL(weft_flow_step(flow, 0.01));
}

static weft_particles new_particles(Run* run) {
  const Points p = random_points(9, 20);
  weft_particles particles = NULL;
  CALL(weft_particles_create(run->context, &particles));
  own(run, particles, "particles");
  set_real(run, particles, "response_time", 0.1);
  set_real(run, particles, "mass_loading", 0.2);
  CALL(weft_particles_set(particles, p.n, p.x, p.y, p.z, p.y, p.z, p.x, 1));
  return particles;
}

static Results stream(void) {
  Results u = {.value = {0}};
  for (int i = 0; i < room; ++i) {
    u.x[i] = -3;
    u.y[i] = sin(i);
  }
  return u;
}

void run_particles(Run* run) {
  weft_grid grid = new_grid(run);
  set_word(run, grid, "boundary_x", "wall");
  weft_particles particles = new_particles(run);
  set_word(run, particles, "at_wall", "remove");
  save(run, particles);
  Results u = stream();
  CALL(weft_particles_couple(particles, grid, 0.3, u.x, u.y, u.z, u.x, u.y, u.z));
  NOTE(u);
  const Points p = random_points(10, 5);
  CALL(weft_particles_add(particles, p.n, p.x, p.y, p.z, p.y, p.z, p.x, 1));
  int64_t ids[room] = {0};
  CALL(weft_particles_get_ids(particles, room, ids));
  CALL(weft_particles_get(particles, room, u.x, u.y, u.z, NULL, NULL, NULL, 1));
  NOTE(ids);
  NOTE(u);
  write_results(run, particles);
  load(run, particles);
}

/* A tangle in the host's fluid, and then with particles in weft's own. */
void run_coupling(Run* run) {
  weft_grid grid = new_grid(run);
  weft_tangle tangle = new_line_in(run, grid);
  set_word(run, tangle, "method", "local");
  Results u = stream();
  CALL(weft_tangle_couple(tangle, grid, 1e-3, u.x, u.y, u.z, u.x, u.y, u.z));
  NOTE(u);

  weft_flow flow = new_flow(run);
  weft_particles particles = new_particles(run);
  set_real(run, tangle, "smoothing", 0.8);
  CALL(weft_flow_attach(flow, tangle));
  CALL(weft_flow_attach(flow, particles));
  CALL(weft_flow_step(flow, 1e-3));
  REFUSED(WEFT_DIVERGED, weft_flow_step(flow, 0.75));
}
