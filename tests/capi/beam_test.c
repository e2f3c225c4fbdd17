/* Lattices, beams and the space-charge field as a C program uses them. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "harness.h"

enum { total = 300 };

static const double emittance[3] = {1e-6, 1e-6, 0};

static weft_lattice new_cell(void) {
  weft_context context = new_world_context();
  weft_lattice lattice = NULL;
  assert_ok(weft_lattice_create(context, &lattice));
  assert_ok(weft_destroy(context));
  assert_ok(weft_lattice_parse(lattice,
                               "beam, particle = proton, energy = pmass + 0.01; k = 14;"
                               "d: drift, l = 0.15; qf: quadrupole, l = 0.2, k1 := k;"
                               "qd: qf, k1 := -k; cell: line = (d, qf, 2*d, qd, d);"));
  return lattice;
}

/* Particle i is at x = i / 10^5 and moves along the axis. */
static weft_beam new_beam(void) {
  weft_context context = new_world_context();
  weft_beam beam = NULL;
  assert_ok(weft_beam_create(context, &beam));
  assert_ok(weft_destroy(context));
  const Share share = my_share(total);
  double rows[total][6] = {{0}};
  for (int64_t i = 0; i < share.count; ++i) rows[i][0] = 1e-5 * (double)(share.first + i);
  const double* z = rows[0];
  assert_ok(weft_beam_set(beam, share.count, z, z + 1, z + 2, z + 3, z + 4, z + 5, 6));
  return beam;
}

static void destroy(weft_beam beam, weft_lattice lattice) {
  assert_ok(weft_destroy(beam));
  assert_ok(weft_destroy(lattice));
}

static void assert_starts_with(Path path, const char* start) {
  char line[400] = "";
  FILE* file = fopen(path.text, "r");
  assert_non_null(file);
  assert_non_null(fgets(line, sizeof line, file));
  fclose(file);
  assert_memory_equal(line, start, strlen(start));
}

static void a_lattice_gives_its_variables_names_and_optics(void** state) {
  weft_lattice lattice = new_cell();
  double values[7] = {0};
  char name[3] = "";
  assert_int_equal(int_key(lattice, "elements"), 6);
  assert_ok(weft_lattice_get_name(lattice, 4, sizeof name, name));
  assert_string_equal(name, "qd");
  assert_fails_here(weft_lattice_get_name(lattice, 4, 2, name), WEFT_TOO_SMALL, "at least 3");
  assert_fails_here(weft_lattice_get_name(lattice, 6, 3, name), WEFT_BAD_ARGUMENT, "has 6, from 0");
  assert_ok(weft_lattice_optics(lattice, "phase_x", 7, values));
  assert_near(360 * values[6], 73.5565, 1e-4);
  assert_fails(weft_lattice_optics(lattice, "beta_x", is_last_rank() ? 6 : 7, values),
               WEFT_TOO_SMALL, "at least 7");
  assert_near(values[0], 0, 0);
  const Path table = scratch_file("optics.csv");
  assert_ok(weft_write(lattice, table.text));
  assert_starts_with(table, "position,beta_x,alpha_x,phase_x");

  assert_ok(weft_lattice_set_variable(lattice, "k", 100));
  assert_ok(weft_lattice_get_variable(lattice, "K", values));
  assert_near(values[0], 100, 0);
  assert_fails(weft_measure(lattice, "tune_x", values), WEFT_DIVERGED, "cell");
  assert_fails(weft_lattice_set_variable(lattice, "k", is_last_rank() ? NAN : 1), WEFT_BAD_ARGUMENT,
               "NaN");
  assert_fails_here(weft_lattice_get_variable(lattice, "kk", values), WEFT_BAD_ARGUMENT, "not set");
  assert_ok(weft_lattice_read(lattice, scratch_text("strengths.madx", "k = k / 8;").text));
  assert_ok(weft_lattice_get_variable(lattice, "k", values));
  assert_near(values[0], 12.5, 0);
  assert_fails(weft_lattice_read(lattice, "absent.madx"), WEFT_BAD_FILE, "absent.madx");
  if (world_size() > 1) {
    assert_fails(weft_lattice_parse(lattice, is_last_rank() ? "k = 1;" : "k = 2;"),
                 WEFT_BAD_ARGUMENT, "different input");
  }
  assert_ok(weft_destroy(lattice));
}

static void particles_follow_the_matrix_and_stay_on_their_rank(void** state) {
  weft_lattice lattice = new_cell();
  weft_beam beam = new_beam();
  const Share share = my_share(total);
  double matrix[36];
  double px[total];
  int64_t ids[total];
  assert_ok(weft_beam_matrix(beam, lattice, matrix));
  assert_near(matrix[0] + matrix[7], 2 * cos(73.5565 * M_PI / 180), 2e-6);
  assert_ok(weft_beam_track(beam, lattice, 1));
  assert_near(real_key(beam, "kinetic_energy"), 1e7, 1e-6);
  assert_ok(weft_beam_get(beam, share.count, NULL, px, NULL, NULL, NULL, NULL, 1));
  assert_ok(weft_beam_get_ids(beam, share.count, ids));
  for (int64_t i = 0; i < share.count; ++i) {
    assert_int_equal(ids[i], share.first + i);
    assert_near(px[i], matrix[6] * 1e-5 * (double)ids[i], 1e-12);
  }
  assert_fails(weft_beam_get(beam, is_last_rank() ? 1 : total, px, NULL, NULL, NULL, NULL, NULL, 1),
               WEFT_TOO_SMALL, "capacity");
  destroy(beam, lattice);
}

static void losses_are_recorded_and_written(void** state) {
  weft_lattice lattice = new_cell();
  weft_beam beam = new_beam();
  const Share share = my_share(total);
  int64_t elements[total];
  double positions[total];
  assert_ok(weft_lattice_parse(lattice, "qf, aperture = 0.001995;"));
  assert_ok(weft_beam_track(beam, lattice, 1));
  assert_ok(weft_beam_get_losses(beam, total, elements, positions));
  for (int64_t i = 0; i < share.count; ++i) {
    assert_int_equal(elements[i], share.first + i < 200 ? -1 : 1);
    assert_near(positions[i], share.first + i < 200 ? 0 : 0.15, 0);
  }
  const Path table = scratch_file("beam.csv");
  weft_beam copy = new_beam();
  assert_ok(weft_write(beam, table.text));
  assert_ok(weft_beam_read(copy, table.text));
  assert_int_equal(int_key(copy, "lost"), 100);
  assert_ok(weft_destroy(copy));
  destroy(beam, lattice);
}

static void a_matched_beam_keeps_its_size(void** state) {
  weft_lattice lattice = new_cell();
  weft_beam beam = new_beam();
  double beta[3] = {0, 0, 7};
  double alpha[3] = {0};
  double sizes[3];
  assert_ok(weft_set_string(beam, "space_charge", "2d"));
  assert_ok(weft_set_real(beam, "current", 0.5));
  assert_ok(weft_set_string(beam, "record", "passes"));
  assert_ok(weft_beam_match(beam, lattice, emittance, beta, alpha, NULL));
  assert_near(beta[2], 7, 0);
  assert_ok(weft_beam_sample(beam, "KV", 20000, emittance, beta, alpha, 1));
  const double other_mean = measured(beam, "mean_x");
  assert_ok(weft_beam_sample(beam, "KV", 20000, emittance, beta, alpha, 0));
  assert_true(measured(beam, "mean_x") != other_mean);
  assert_ok(weft_beam_track(beam, lattice, 2));
  assert_ok(weft_beam_get_history(beam, "sigma_y", 3, sizes));
  for (int i = 0; i < 3; ++i) assert_near(sizes[i], 1.43614e-3, 2e-5);
  const Path table = scratch_file("table.csv");
  assert_ok(weft_beam_write_history(beam, table.text));
  assert_starts_with(table, "position,kinetic_energy,alive,mean_x");
  const Path envelope = scratch_file("envelope.csv");
  assert_ok(weft_beam_write_envelope(beam, envelope.text, lattice, 1, emittance, beta, alpha));
  assert_starts_with(envelope, "position,sigma_x,sigma_y,sigma_t");
  destroy(beam, lattice);
}

static void wrong_units_and_calls_change_nothing(void** state) {
  weft_lattice lattice = new_cell();
  weft_beam beam = new_beam();
  const double ones[3] = {1, 1, 1};
  const double bad = is_last_rank() ? NAN : 0;
  assert_fails(weft_beam_set(beam, 1, ones, ones, ones, ones, &bad, ones, 1), WEFT_BAD_ARGUMENT,
               "t of particle 0");
  assert_fails(weft_beam_set(beam, 1, ones, ones, ones, ones, ones, NULL, 1), WEFT_BAD_ARGUMENT,
               "pt is NULL");
  assert_fails(weft_beam_sample(beam, "kv", 9, ones, ones, ones, 0), WEFT_BAD_ARGUMENT, "mm mrad");
  assert_fails(weft_beam_sample(beam, "flat", 9, emittance, ones, ones, 0), WEFT_BAD_ARGUMENT,
               "waterbag");
  assert_fails(weft_beam_track(beam, lattice, -1), WEFT_BAD_ARGUMENT, "passes");
  assert_fails(weft_beam_track(beam, is_last_rank() ? NULL : lattice, 1), WEFT_BAD_HANDLE, "");
  assert_fails_here(weft_set_real(beam, "mass", 938.272), WEFT_BAD_ARGUMENT, "in eV");
  assert_fails_here(weft_set_int(beam, "order", 3), WEFT_BAD_ARGUMENT, "2 or 4");
  assert_ok(weft_set_real(beam, "kinetic_energy", 0.01));
  assert_fails(weft_beam_track(beam, lattice, 1), WEFT_BAD_ARGUMENT, "in eV");
  assert_ok(weft_set_real(beam, "kinetic_energy", 1e7));
  assert_ok(weft_set_string(beam, "space_charge", "3d"));
  assert_ok(weft_set_real(beam, "current", 1));
  assert_fails(weft_beam_track(beam, lattice, 1), WEFT_BAD_ARGUMENT, "needs \"bunch_charge\"");
  assert_ok(weft_set_string(beam, "space_charge", "2d"));
  assert_ok(weft_set_real(beam, "step", 1e-8));
  assert_fails(weft_beam_track(beam, lattice, 1), WEFT_BAD_ARGUMENT, "slices");
  assert_ok(weft_set_real(beam, "pipe_width", 0.1));
  assert_fails(weft_beam_track(beam, lattice, 1), WEFT_BAD_ARGUMENT, "pipe_height");
  assert_fails(weft_write(beam, "beam.vtkhdf"), WEFT_BAD_ARGUMENT, "openPMD");
  assert_near(measured(beam, "mean_x"), 1e-5 * (total - 1) / 2, 1e-17);
  destroy(beam, lattice);
}

/* Shifts the particles by the length, and returns what `user` points to. */
static int shift(void* user, double length, double kinetic_energy, int64_t n, double* x, double* px,
                 double* y, double* py, double* t, double* pt) {
  assert_near(kinetic_energy, 1e7, 1e-6);
  for (int64_t i = 0; i < n; ++i) y[i] += length;
  return *(const int*)user;
}

static void an_element_can_be_the_hosts_own(void** state) {
  weft_lattice lattice = new_cell();
  weft_beam beam = new_beam();
  int status = 0;
  assert_ok(weft_lattice_parse(lattice, "short: line = (d, d); use, sequence = short;"));
  assert_ok(weft_lattice_set_map(lattice, "D", shift, &status));
  assert_ok(weft_beam_track(beam, lattice, 1));
  status = is_last_rank() ? 5 : 0;
  assert_fails(weft_beam_track(beam, lattice, 1), WEFT_BAD_ARGUMENT, "\"d\" returned 5");
  assert_ok(weft_lattice_set_map(lattice, "d", NULL, NULL));
  assert_ok(weft_beam_track(beam, lattice, 1));
  assert_near(measured(beam, "mean_y"), 0.3, 1e-15);
  assert_fails(weft_lattice_set_map(lattice, "cell", shift, NULL), WEFT_BAD_ARGUMENT, "no element");
  destroy(beam, lattice);
}

static void a_host_gets_the_field_of_a_moving_charge(void** state) {
  weft_context context = new_world_context();
  weft_space_charge solver = NULL;
  assert_ok(weft_space_charge_create(context, &solver));
  assert_ok(weft_set_real(solver, "gamma", 2));
  const int64_t n = is_last_rank() ? 2 : 0;
  double x[2] = {0, 1};
  const double z[2] = {0, 0.5};
  const double q[2] = {1e-9, 0};
  double phi[2];
  double e[2][3];
  const double coulomb = 8.9875518 / pow(3, 1.5); /* Over the cube of the distance at rest. */
  assert_fails(weft_space_charge_field(solver, n, x, x, NULL, 1, q, phi, NULL, NULL, NULL, 1),
               WEFT_BAD_ARGUMENT, "set \"dimension\" to 2");
  assert_ok(weft_space_charge_field(solver, n, x, x, z, 1, q, phi, e[0], e[0] + 1, e[0] + 2, 3));
  if (n > 0) {
    assert_near(phi[1], 2 * 3 * coulomb, 1e-3);
    assert_near(e[1][0], 2 * coulomb, 1e-3);
    assert_near(e[1][2], coulomb, 1e-3);
  }
  assert_ok(weft_set_int(solver, "dimension", 2));
  assert_ok(weft_space_charge_field(solver, n, x, x, NULL, 1, q, NULL, NULL, phi, NULL, 1));
  if (n > 0) assert_near(phi[1], 8.9875518, 2e-3);
  assert_ok(weft_set_real(solver, "pipe_width", 1));
  assert_ok(weft_set_real(solver, "pipe_height", 1));
  assert_fails(weft_space_charge_field(solver, n, x, x, NULL, 1, q, phi, NULL, NULL, NULL, 1),
               WEFT_BAD_ARGUMENT, "outside the pipe");
  x[1] = NAN;
  assert_fails(weft_space_charge_field(solver, n, x, x, NULL, 1, q, phi, NULL, NULL, NULL, 1),
               WEFT_BAD_ARGUMENT, "x of particle 1");
  assert_ok(weft_destroy(solver));
  assert_ok(weft_destroy(context));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_lattice_gives_its_variables_names_and_optics),
      cmocka_unit_test(particles_follow_the_matrix_and_stay_on_their_rank),
      cmocka_unit_test(losses_are_recorded_and_written),
      cmocka_unit_test(a_matched_beam_keeps_its_size),
      cmocka_unit_test(wrong_units_and_calls_change_nothing),
      cmocka_unit_test(an_element_can_be_the_hosts_own),
      cmocka_unit_test(a_host_gets_the_field_of_a_moving_charge),
  };
  return RUN_ON_ALL_RANKS(tests);
}
