/* Lattices, beams and their fields. */
#include "scripts.h"

static weft_lattice new_lattice(Run* run) {
  weft_lattice lattice = NULL;
  CALL(weft_lattice_create(run->context, &lattice));
  own(run, lattice, "lattice");
  CALL(weft_lattice_read(lattice, path_of(run, "cell.madx")));
  return lattice;
}

static int do_nothing(void* user, double length, double kinetic_energy, int64_t n, double* x,
                      double* px, double* y, double* py, double* t, double* pt) {
  return 0;
}

void run_lattice(Run* run) {
  weft_lattice lattice = new_lattice(run);
  CALL(weft_lattice_set_variable(lattice, "STRENGTH", 12.5));
  CALL(weft_lattice_set_map(lattice, "a_marker_with_a_long_name", do_nothing, NULL));
  CALL(weft_lattice_parse(lattice,
                          "strength = strength + 0.5; BEND: SBEND, L = 0.1, ANGLE = 0.01;"
                          "RING: LINE = (2 * CELL, BEND); USE, PERIOD = RING;"));
  REFUSED(WEFT_BAD_ARGUMENT, weft_lattice_parse(lattice, "strength = 1.5; use, period = nothing;"));
  double values[room] = {0};
  CALL(weft_lattice_optics(lattice, "beta_x", room, values));
  NOTE(values);
  WRITE(weft_write(lattice, path_of(run, "result.csv")));
  set_word(run, lattice, "line", "cell");
  measure(run, lattice, "tune_x");
}

static void use_small_grid(Run* run, weft_object object) {
  set_int(run, object, "cells_x", 4);
  set_int(run, object, "cells_y", 4);
  set_int(run, object, "cells_z", 4);
}

void run_beam(Run* run) {
  weft_lattice lattice = new_lattice(run);
  weft_beam beam = NULL;
  CALL(weft_beam_create(run->context, &beam));
  own(run, beam, "beam");
  use_small_grid(run, beam);
  set_word(run, beam, "species", "proton");
  set_real(run, beam, "kinetic_energy", 1e7);
  set_word(run, beam, "space_charge", "2d");
  set_word(run, beam, "record", "passes");
  set_real(run, beam, "current", 0.01);
  set_real(run, beam, "step", 0.5);

  const double emittance[3] = {2e-6, 2e-6, 2e-6};
  double twiss[3][3] = {{1, 1, 1}};
  CALL(weft_beam_match(beam, lattice, emittance, twiss[0], twiss[1], twiss[2]));
  NOTE(twiss);
  WRITE(weft_beam_write_envelope(beam, path_of(run, "envelope.csv"), lattice, 1, emittance,
                                 twiss[0], twiss[1]));
  CALL(weft_beam_sample(beam, "gaussian", 600, emittance, twiss[0], twiss[1], 1));
  CALL(weft_beam_track(beam, lattice, 1));
  assert_true(int_key(beam, "lost") > 0);
  save(run, beam);
  set_word(run, beam, "space_charge", "3d");
  set_real(run, beam, "bunch_charge", 1e-12);
  CALL(weft_beam_track(beam, lattice, 1));
  measure(run, beam, "emittance_x");
  WRITE(weft_beam_write_history(beam, path_of(run, "history.csv")));

  const double few[6][3] = {{1e-3}, {0, 1e-3}, {0, 0, 1e-3}};
  CALL(weft_beam_set(beam, 3, few[0], few[1], few[2], few[3], few[4], few[5], 1));
  WRITE(weft_write(beam, path_of(run, "result.csv")));
  if (WEFT_WITH_HDF5) WRITE(weft_write(beam, path_of(run, "result.h5")));
  load(run, beam);
  CALL(weft_beam_read(beam, path_of(run, "result.csv")));
  if (WEFT_WITH_HDF5) CALL(weft_beam_read(beam, path_of(run, "result.h5")));
  REFUSED(WEFT_BAD_FILE, weft_beam_read(beam, path_of(run, "bad_beam.csv")));
  double matrix[36] = {0};
  CALL(weft_beam_matrix(beam, lattice, matrix));
  NOTE(matrix);
}

static void find_field(Run* run, weft_space_charge solver) {
  const Points p = random_points(14, 50);
  Results out = {.value = {0}};
  CALL(weft_space_charge_field(solver, p.n, p.x, p.y, p.z, 1, p.q, out.value, out.x, out.y, out.z,
                               1));
  NOTE(out);
}

void run_space_charge(Run* run) {
  weft_space_charge solver = NULL;
  CALL(weft_space_charge_create(run->context, &solver));
  own(run, solver, "space_charge");
  use_small_grid(run, solver);
  find_field(run, solver);
  set_real(run, solver, "pipe_width", 2.5);
  set_real(run, solver, "pipe_height", 2.5);
  find_field(run, solver);
  set_int(run, solver, "dimension", 2);
  find_field(run, solver);
}
