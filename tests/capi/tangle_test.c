/* The vortex tangle as a C program uses it. */
#include <fenv.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "harness.h"

enum { most_filaments = 64, most_points = 1024 };

static const double origin[3] = {0, 0, 0};
static const double along_z[3] = {0, 0, 1};

typedef struct {
  int64_t filaments, points, reconnections;
  double time;
  int64_t sizes[most_filaments];
  int64_t wraps[most_filaments][3];
  double at[most_points][3];
} Lines;

static void append_ring(Lines* lines, int size, double radius, double z) {
  for (int j = 0; j < size; ++j) {
    double* point = lines->at[lines->points++];
    point[0] = radius * cos(2 * M_PI * j / size);
    point[1] = radius * sin(2 * M_PI * j / size);
    point[2] = z;
  }
  lines->sizes[lines->filaments++] = size;
}

static Lines one_ring(int size, double z) {
  Lines lines = {0};
  append_ring(&lines, size, 0.25, z);
  return lines;
}

static int add(weft_tangle tangle, const Lines* lines) {
  const double* p = lines->at[0];
  return weft_tangle_add(tangle, lines->filaments, lines->sizes, lines->wraps[0], p, p + 1, p + 2,
                         3);
}

static int add_on_last_rank(weft_tangle tangle, const Lines* lines) {
  if (is_last_rank()) return add(tangle, lines);
  return weft_tangle_add(tangle, 0, NULL, NULL, NULL, NULL, NULL, 0);
}

static Lines get(weft_tangle tangle) {
  Lines lines = {.filaments = int_key(tangle, "filaments"),
                 .points = int_key(tangle, "points"),
                 .reconnections = int_key(tangle, "reconnections"),
                 .time = real_key(tangle, "time")};
  double* p = lines.at[0];
  assert_ok(weft_tangle_get(tangle, most_filaments, lines.sizes, lines.wraps[0], most_points, p,
                            p + 1, p + 2, 3));
  return lines;
}

static void assert_holds(weft_tangle tangle, const Lines* expected) {
  const Lines actual = get(tangle);
  assert_memory_equal(&actual, expected, sizeof actual);
}

static weft_tangle empty_on(MPI_Comm communicator) {
  weft_context context = NULL;
  weft_tangle tangle = NULL;
  assert_ok(weft_context_create(communicator, &context));
  assert_ok(weft_tangle_create(context, &tangle));
  assert_ok(weft_destroy(context));
  assert_ok(weft_set_real(tangle, "circulation", 1));
  assert_ok(weft_set_real(tangle, "core_radius", 1e-6));
  return tangle;
}

static void bound(weft_tangle tangle, const char* axes, const char* boundary, double length) {
  for (; *axes != '\0'; ++axes) {
    char key[16];
    snprintf(key, sizeof key, "boundary_%c", *axes);
    assert_ok(weft_set_string(tangle, key, boundary));
    snprintf(key, sizeof key, "length_%c", *axes);
    assert_ok(weft_set_real(tangle, key, length));
  }
}

static weft_tangle new_ring(void) {
  weft_tangle tangle = empty_on(MPI_COMM_WORLD);
  assert_ok(weft_tangle_add_ring(tangle, along_z, along_z, 0.25, 24));
  return tangle;
}

/* It has reconnected and been remeshed. */
static weft_tangle turbulence_on(MPI_Comm communicator) {
  weft_tangle tangle = empty_on(communicator);
  bound(tangle, "xz", "periodic", 1);
  bound(tangle, "y", "wall", 1);
  assert_ok(weft_set_real(tangle, "tolerance", 1e-3));
  assert_ok(weft_set_real(tangle, "temperature", 1.9));
  assert_ok(weft_set_real(tangle, "normal_velocity_x", 30));
  assert_ok(weft_tangle_add_random_rings(tangle, 8, 0.3, 28, 1));
  assert_ok(weft_tangle_add_line(tangle, "y", origin, 0.05, 2, 0));
  assert_ok(weft_tangle_step(tangle, 2e-3));
  assert_true(int_key(tangle, "reconnections") > 0);
  return tangle;
}

static void filaments_come_back_by_call_and_then_by_rank(void** state) {
  weft_tangle tangle = empty_on(MPI_COMM_WORLD);
  bound(tangle, "xyz", "periodic", 1);
  Lines expected = {0};
  for (int call = 0; call < 2; ++call) {
    const Share share = my_share(5);
    Lines mine = {0};
    for (int f = 0; f < 5; ++f) {
      append_ring(&expected, 9 + f, 0.3, 0.37 * (f + 5 * call));
      if (f < share.first || f >= share.first + share.count) continue;
      append_ring(&mine, 9 + f, 0.3, 0.37 * (f + 5 * call));
    }
    assert_ok(add(tangle, &mine));
  }
  assert_holds(tangle, &expected);
  assert_ok(weft_destroy(tangle));
}

static void outputs_are_optional_and_need_room(void** state) {
  weft_tangle tangle = new_ring();
  const double speed = (log(8 * 0.25 / 1e-6) - 0.5) / M_PI;
  double uz[24] = {0};
  int64_t size = 0;
  assert_ok(weft_tangle_velocity(tangle, 24, NULL, NULL, is_last_rank() ? uz : NULL, 1));
  assert_near(uz[23], is_last_rank() ? speed : 0, 1e-4);
  assert_ok(weft_tangle_get(tangle, 1, &size, NULL, 0, NULL, NULL, NULL, 0));
  assert_int_equal(size, 24);
  assert_fails(weft_tangle_velocity(tangle, is_last_rank() ? 23 : 24, NULL, NULL, uz, 1),
               WEFT_TOO_SMALL, "at least 24");
  assert_fails(weft_tangle_get(tangle, 0, &size, NULL, 0, NULL, NULL, NULL, 0), WEFT_TOO_SMALL,
               "capacity for filaments");

  const double* p = along_z;
  assert_ok(weft_tangle_induced(tangle, is_last_rank(), p, p + 1, p + 2, 3, NULL, NULL, uz, 1));
  assert_near(uz[0], is_last_rank() ? 1 / (2 * 0.25) : 0, 1e-5);
  assert_ok(weft_destroy(tangle));
}

static void bad_filaments_on_one_rank_change_nothing(void** state) {
  weft_tangle tangle = new_ring();
  bound(tangle, "z", "wall", 0);
  const Lines before = get(tangle);
  Lines bad = one_ring(5, 2);
  assert_fails(add_on_last_rank(tangle, &bad), WEFT_BAD_ARGUMENT, "has 5 points");
  bad = one_ring(12, 2);
  memcpy(bad.at[4], bad.at[3], sizeof bad.at[3]);
  assert_fails(add_on_last_rank(tangle, &bad), WEFT_BAD_ARGUMENT, "coincide: its points 3 and 4");
  bad = one_ring(12, 2);
  memcpy(bad.at[11], bad.at[0], sizeof bad.at[0]);
  bad.at[11][1] = sin(2 * M_PI);
  assert_fails(add_on_last_rank(tangle, &bad), WEFT_BAD_ARGUMENT, "does not repeat its first");
  bad = one_ring(12, 2);
  bad.at[7][2] = -0.1;
  assert_fails(add_on_last_rank(tangle, &bad), WEFT_BAD_ARGUMENT, "outside the walls: its point 7");
  bad.at[7][2] = 0;
  assert_fails(add_on_last_rank(tangle, &bad), WEFT_BAD_ARGUMENT,
               "wall at its point 7, where z = 0");
  bad.at[7][2] = NAN;
  assert_fails(add_on_last_rank(tangle, &bad), WEFT_BAD_ARGUMENT, "z of point 7");
  bad = one_ring(12, 2);
  bad.wraps[0][1] = 1;
  assert_fails(add_on_last_rank(tangle, &bad), WEFT_BAD_ARGUMENT, "has the wraps (0, 1, 0)");
  bad.sizes[0] = -1;
  assert_fails(add_on_last_rank(tangle, &bad), WEFT_BAD_ARGUMENT, "size is -1");
  assert_fails(weft_tangle_add(tangle, 1, NULL, NULL, NULL, NULL, NULL, 1), WEFT_BAD_ARGUMENT,
               "sizes is NULL");
  assert_fails(weft_tangle_add_ring(tangle, NULL, along_z, 1, 8), WEFT_BAD_ARGUMENT, "centre");
  if (world_size() > 1) {
    assert_fails(weft_tangle_add_ring(tangle, along_z, along_z, 1 + is_last_rank(), 8),
                 WEFT_BAD_ARGUMENT, "give all the same");
  }
  assert_holds(tangle, &before);
  assert_ok(weft_destroy(tangle));
}

static void an_open_line_is_refused_and_a_coarse_polygon_is_not(void** state) {
  weft_tangle tangle = empty_on(MPI_COMM_WORLD);
  Lines lines = one_ring(24, 0);
  lines.sizes[0] = 13;
  assert_fails(add_on_last_rank(tangle, &lines), WEFT_BAD_ARGUMENT, "its ends are 0.5 apart");
  lines = one_ring(10, 0);
  lines.sizes[0] = 6;
  assert_ok(add_on_last_rank(tangle, &lines));
  assert_int_equal(int_key(tangle, "points"), 6);
  assert_ok(weft_destroy(tangle));
}

static void a_filament_is_added_only_once(void** state) {
  weft_tangle tangle = empty_on(MPI_COMM_WORLD);
  Lines lines = one_ring(12, 0);
  if (world_size() > 1) {
    assert_fails(add(tangle, &lines), WEFT_BAD_ARGUMENT,
                 "filament 0 on rank 1 has the same points as filament 0 on rank 0");
  }
  assert_ok(add_on_last_rank(tangle, &lines));
  const Lines before = get(tangle);
  assert_fails(add_on_last_rank(tangle, &lines), WEFT_BAD_ARGUMENT, "one that was added before");
  lines = one_ring(12, 1);
  append_ring(&lines, 12, 0.25, 1);
  assert_fails(add_on_last_rank(tangle, &lines), WEFT_BAD_ARGUMENT, "filament 1 on rank");
  assert_holds(tangle, &before);
  assert_ok(weft_destroy(tangle));
}

static void no_period_folds_a_shape(void** state) {
  weft_tangle tangle = empty_on(MPI_COMM_WORLD);
  bound(tangle, "xyz", "periodic", 1);
  const char* cause = "over half of length_";
  assert_fails(weft_tangle_add_ring(tangle, origin, along_z, 1, 8), WEFT_BAD_ARGUMENT, cause);
  assert_fails(weft_tangle_add_line(tangle, "z", origin, 1, 1, 8), WEFT_BAD_ARGUMENT, cause);
  assert_fails(weft_tangle_add_random_rings(tangle, 1, 9, 8, 1), WEFT_BAD_ARGUMENT, cause);
  assert_ok(weft_tangle_add_ring(tangle, origin, along_z, 1, 16));
  bound(tangle, "xyz", "periodic", 0.5);
  assert_fails(weft_tangle_step(tangle, 0), WEFT_BAD_STATE, cause);
  assert_ok(weft_destroy(tangle));
}

static void lengths_in_other_units_are_refused(void** state) {
  weft_tangle tangle = new_ring();
  const Lines before = get(tangle);
  double value = 0;
  assert_fails_here(weft_set_real(tangle, "circulation", 0), WEFT_BAD_ARGUMENT, "more than 0");
  assert_fails_here(weft_set_int(tangle, "core_radius", 0), WEFT_BAD_ARGUMENT, "more than 0");
  assert_near(real_key(tangle, "core_radius"), 1e-6, 0);
  assert_fails(weft_tangle_step(tangle, 1e9), WEFT_BAD_ARGUMENT, "one call takes at most");

  assert_ok(weft_set_real(tangle, "core_radius", 0.03));
  const char* cause = "\"core_radius\" is 0.03, but must be far below";
  assert_fails(weft_tangle_step(tangle, 1e-3), WEFT_BAD_ARGUMENT, cause);
  assert_fails(weft_tangle_velocity(tangle, 0, NULL, NULL, NULL, 1), WEFT_BAD_ARGUMENT, cause);
  assert_fails(weft_measure(tangle, "energy", &value), WEFT_BAD_ARGUMENT, cause);
  assert_ok(weft_set_real(tangle, "core_radius", 0.02));
  assert_near(measured(tangle, "energy"), 0.25 * (log(8 * 0.25 / 0.02) - 1.5) / 2, 1e-4);

  assert_ok(weft_set_real(tangle, "resolution", 0.65));
  assert_fails(weft_tangle_step(tangle, 1e-3), WEFT_BAD_ARGUMENT, "would remove 100% of the lines");
  assert_holds(tangle, &before);
  assert_ok(weft_destroy(tangle));
}

static void only_a_chosen_resolution_removes_small_rings_that_come_later(void** state) {
  weft_tangle tangle = new_ring();
  assert_ok(weft_tangle_add_ring(tangle, origin, along_z, 0.01, 24));
  assert_fails(weft_tangle_step(tangle, 0), WEFT_BAD_STATE, "added later");
  assert_int_equal(int_key(tangle, "filaments"), 2);
  assert_ok(weft_set_real(tangle, "resolution", real_key(tangle, "resolution")));
  assert_ok(weft_tangle_step(tangle, 0));
  assert_near(measured(tangle, "removed_loops"), 1, 0);
  assert_ok(weft_destroy(tangle));
}

static void temperature_sets_the_friction_or_is_refused(void** state) {
  weft_tangle tangle = new_ring();
  assert_ok(weft_set_real(tangle, "Temperature ", 1.9));
  assert_fails_here(weft_set_real(tangle, "temperature", 2.17), WEFT_BAD_ARGUMENT, "1.3 to 2.16");
  assert_fails_here(weft_set_int(tangle, "temperature", 1), WEFT_BAD_ARGUMENT, "1.3 to 2.16");
  assert_near(real_key(tangle, "temperature"), 1.9, 0);
  assert_near(real_key(tangle, "alpha"), 0.206, 1e-12);
  assert_near(real_key(tangle, "alpha_prime"), 0.00834, 1e-12);
  assert_near(real_key(tangle, "density_ratio"), 84.44 / 61.03, 1e-12);
  assert_near(measured(tangle, "normal_viscosity"), 1.347e-6 / 61.03, 1e-20);
  if (world_size() > 1) {
    assert_ok(weft_set_real(tangle, "temperature", is_last_rank() ? 1.6 : 1.9));
    assert_fails(weft_tangle_step(tangle, 0), WEFT_BAD_ARGUMENT, "temperature");
    assert_ok(weft_set_real(tangle, "temperature", 1.9));
  }
  assert_ok(weft_set_real(tangle, "temperature", 0));
  assert_near(real_key(tangle, "temperature"), 0, 0);
  assert_near(real_key(tangle, "alpha"), 0.206, 1e-12);
  assert_ok(weft_destroy(tangle));
}

static void keys_that_do_not_fit_change_nothing(void** state) {
  weft_tangle tangle = new_ring();
  const Lines before = get(tangle);
  double value = 0;
  assert_fails(weft_measure(tangle, "line_density", &value), WEFT_BAD_STATE, "needs a volume");
  assert_fails(weft_tangle_step(tangle, -1), WEFT_BAD_ARGUMENT, "backwards");
  bound(tangle, "x", "periodic", 1);
  assert_fails(weft_tangle_step(tangle, 1e-3), WEFT_UNSUPPORTED, "long periodic axis");
  assert_holds(tangle, &before);
  bound(tangle, "x", "wall", 0);
  assert_fails(weft_tangle_step(tangle, 1e-3), WEFT_BAD_STATE, "do not fit the new boundaries");
  bound(tangle, "x", "open", 0);
  bound(tangle, "z", "wall", 0);
  assert_ok(weft_set_real(tangle, "superfluid_velocity_z", 1));
  assert_fails(weft_tangle_step(tangle, 1e-3), WEFT_BAD_ARGUMENT, "through a wall");
  assert_ok(weft_set_real(tangle, "superfluid_velocity_z", 0));
  assert_ok(weft_set_real(tangle, "resolution", 1e-12));
  assert_fails(weft_tangle_step(tangle, 1e-3), WEFT_BAD_ARGUMENT, "would make");
  assert_holds(tangle, &before);
  assert_ok(weft_destroy(tangle));
}

static void boundaries_may_be_set_after_the_filaments(void** state) {
  weft_tangle tangle = empty_on(MPI_COMM_WORLD);
  assert_ok(weft_tangle_add_ring(tangle, origin, along_z, 0.25, 64));
  bound(tangle, "xyz", "periodic", 1);
  assert_near(measured(tangle, "energy"), 1.611435, 5e-6);
  double wavenumbers[3];
  assert_ok(weft_spectrum(tangle, 3, wavenumbers, NULL));
  assert_near(wavenumbers[2], 4 * M_PI, 1e-12);
  assert_ok(weft_destroy(tangle));
}

static void a_step_that_diverges_leaves_the_state_before_it(void** state) {
  /* Without remeshing, friction shrinks the ring and its stable step to nothing. */
  weft_tangle tangle = empty_on(MPI_COMM_WORLD);
  assert_ok(weft_tangle_add_ring(tangle, origin, along_z, 1, 8));
  assert_ok(weft_set_int(tangle, "remesh", 0));
  assert_ok(weft_set_real(tangle, "alpha", 1));
  assert_ok(weft_tangle_step(tangle, 0.1));
  const Lines before = get(tangle);
  assert_ok(weft_set_int(tangle, "reconnect", 0));
  assert_fails(weft_tangle_step(tangle, 10), WEFT_DIVERGED, "left as before");
  assert_holds(tangle, &before);
  assert_ok(weft_tangle_step(tangle, 0.01));
  assert_ok(weft_destroy(tangle));
}

typedef struct {
  double speed;
  double spoils_after; /* From this time on, the last rank returns `status`, or else a NaN. */
  int status;
  int rounding;
  weft_tangle reenters;
} Wind;

static int blow(void* user, double time, int64_t n, const double* positions, double* velocities) {
  Wind* wind = user;
  wind->rounding = fegetround();
  for (int64_t i = 0; i < n; ++i) velocities[3 * i + 2] = wind->speed * positions[3 * i + 2];
  if (wind->reenters != NULL) return weft_tangle_step(wind->reenters, 0);
  if (time < wind->spoils_after || !is_last_rank()) return 0;
  if (wind->status == 0) velocities[0] = NAN;
  return wind->status;
}

static void the_normal_fluid_runs_as_the_host_and_may_fail(void** state) {
  weft_tangle tangle = new_ring();
  Wind wind = {.speed = 3, .spoils_after = 1e-3, .status = 7};
  assert_ok(weft_set_real(tangle, "alpha_prime", 1));
  assert_ok(weft_set_real(tangle, "normal_velocity_z", 0.5));
  assert_ok(weft_tangle_set_normal_fluid(tangle, blow, &wind));
  double uz[24];
  fesetround(FE_UPWARD);
  const int status = weft_tangle_velocity(tangle, 24, NULL, NULL, uz, 1);
  fesetround(FE_TONEAREST);
  assert_ok(status);
  assert_int_equal(wind.rounding, FE_UPWARD);
  assert_near(uz[11], 3.5, 1e-12);

  const Lines before = get(tangle);
  assert_fails(weft_tangle_step(tangle, 0.01), WEFT_BAD_ARGUMENT, "returned 7");
  wind.status = 0;
  assert_fails(weft_tangle_step(tangle, 0.01), WEFT_BAD_ARGUMENT, "not finite");
  wind.reenters = tangle;
  assert_fails(weft_tangle_step(tangle, 0.01), WEFT_BAD_ARGUMENT, "returned 3");
  assert_holds(tangle, &before);
  assert_ok(weft_tangle_set_normal_fluid(tangle, NULL, NULL));
  assert_ok(weft_tangle_step(tangle, 0.01));
  assert_near(get(tangle).at[0][2], 1.005, 1e-12);
  assert_ok(weft_destroy(tangle));
}

static void an_empty_tangle_only_counts_the_time(void** state) {
  weft_tangle tangle = empty_on(MPI_COMM_WORLD);
  const Lines nothing = {.time = 2};
  assert_ok(weft_tangle_step(tangle, 2));
  const Path path = scratch_file("empty.csv");
  assert_ok(weft_write(tangle, path.text));
  assert_ok(weft_tangle_read(tangle, path.text));
  assert_holds(tangle, &nothing);
  assert_near(measured(tangle, "length"), 0, 0);
  assert_near(measured(tangle, "helicity"), 0, 0);
  assert_ok(weft_destroy(tangle));
}

static void a_table_reads_back_as_it_was_written(void** state) {
  weft_tangle tangle = turbulence_on(MPI_COMM_WORLD);
  const Path path = scratch_file("tangle.csv");
  assert_ok(weft_write(tangle, path.text));
  weft_tangle copy = empty_on(MPI_COMM_WORLD);
  bound(copy, "xz", "periodic", 1);
  bound(copy, "y", "wall", 1);
  assert_ok(weft_tangle_read(copy, path.text));
  assert_int_equal(int_key(copy, "filaments"), int_key(tangle, "filaments"));
  assert_int_equal(int_key(copy, "points"), int_key(tangle, "points"));
  assert_near(measured(copy, "length"), measured(tangle, "length"), 1e-10);
  assert_ok(weft_destroy(copy));
  assert_ok(weft_destroy(tangle));
}

static void filaments_that_are_labelled_by_words_are_not_joined(void** state) {
  const Path path = scratch_text("halves.csv",
                                 "x,y,z,filament\n2,0,0,upper\n1,2,0,upper\n-1,2,0,upper\n"
                                 "-2,0,0,lower\n-1,-2,0,lower\n1,-2,0,lower\n");
  weft_tangle tangle = empty_on(MPI_COMM_WORLD);
  assert_fails(weft_tangle_read(tangle, path.text), WEFT_BAD_FILE,
               "line 1: the column \"filament\" has words");
  assert_int_equal(int_key(tangle, "points"), 0);
  assert_ok(weft_destroy(tangle));
}

static void save_or_skip(weft_tangle tangle, const Path* path) {
  const int status = weft_save(tangle, path->text);
  if (status == WEFT_UNSUPPORTED) skip();
  assert_ok(status);
}

static void a_restart_goes_on_bit_for_bit(void** state) {
  weft_tangle tangle = turbulence_on(MPI_COMM_WORLD);
  const Path path = scratch_file("tangle.h5");
  assert_ok(weft_set_int(tangle, "substeps", 2));
  save_or_skip(tangle, &path);
  weft_tangle restarted = new_ring();
  assert_ok(weft_load(restarted, path.text));
  const int64_t reconnections = int_key(tangle, "reconnections");
  measured(tangle, "energy");
  assert_ok(weft_tangle_step(tangle, 0.01));
  assert_ok(weft_tangle_step(restarted, 0.01));
  const Lines expected = get(tangle);
  assert_true(expected.reconnections > reconnections);
  assert_holds(restarted, &expected);
  assert_near(measured(restarted, "removed_length"), measured(tangle, "removed_length"), 0);
  assert_fails(weft_load(restarted, scratch_file("absent.h5").text), WEFT_BAD_FILE, "absent.h5");
  assert_holds(restarted, &expected);
  assert_ok(weft_destroy(restarted));
  assert_ok(weft_destroy(tangle));
}

static void a_run_goes_on_with_one_rank_more(void** state) {
  const Path path = scratch_file("fewer.h5");
  MPI_Comm fewer = MPI_COMM_NULL;
  const int sits_out = is_last_rank() && world_size() > 1;
  MPI_Comm_split(MPI_COMM_WORLD, sits_out ? MPI_UNDEFINED : 0, 0, &fewer);
  Lines states[2];
  int status = WEFT_OK;
  if (!sits_out) {
    weft_tangle tangle = turbulence_on(fewer);
    assert_ok(weft_set_real(tangle, "tolerance", 1e-7));
    status = weft_save(tangle, path.text);
    states[0] = get(tangle);
    assert_ok(weft_tangle_step(tangle, 5e-4));
    states[1] = get(tangle);
    assert_ok(weft_destroy(tangle));
    MPI_Comm_free(&fewer);
  }
  MPI_Bcast(&status, 1, MPI_INT, 0, MPI_COMM_WORLD);
  if (status == WEFT_UNSUPPORTED) skip();
  MPI_Bcast(states, sizeof states, MPI_BYTE, 0, MPI_COMM_WORLD);

  weft_tangle tangle = empty_on(MPI_COMM_WORLD);
  assert_ok(weft_load(tangle, path.text));
  assert_holds(tangle, &states[0]);
  assert_ok(weft_tangle_step(tangle, 5e-4));
  const Lines later = get(tangle);
  assert_memory_equal(later.sizes, states[1].sizes, sizeof later.sizes);
  for (int64_t i = 0; i < later.points; ++i) {
    for (int a = 0; a < 3; ++a) assert_near(later.at[i][a], states[1].at[i][a], 1e-7);
  }
  assert_ok(weft_destroy(tangle));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(filaments_come_back_by_call_and_then_by_rank),
      cmocka_unit_test(outputs_are_optional_and_need_room),
      cmocka_unit_test(bad_filaments_on_one_rank_change_nothing),
      cmocka_unit_test(an_open_line_is_refused_and_a_coarse_polygon_is_not),
      cmocka_unit_test(a_filament_is_added_only_once),
      cmocka_unit_test(no_period_folds_a_shape),
      cmocka_unit_test(lengths_in_other_units_are_refused),
      cmocka_unit_test(only_a_chosen_resolution_removes_small_rings_that_come_later),
      cmocka_unit_test(temperature_sets_the_friction_or_is_refused),
      cmocka_unit_test(keys_that_do_not_fit_change_nothing),
      cmocka_unit_test(boundaries_may_be_set_after_the_filaments),
      cmocka_unit_test(a_step_that_diverges_leaves_the_state_before_it),
      cmocka_unit_test(the_normal_fluid_runs_as_the_host_and_may_fail),
      cmocka_unit_test(an_empty_tangle_only_counts_the_time),
      cmocka_unit_test(a_table_reads_back_as_it_was_written),
      cmocka_unit_test(filaments_that_are_labelled_by_words_are_not_joined),
      cmocka_unit_test(a_restart_goes_on_bit_for_bit),
      cmocka_unit_test(a_run_goes_on_with_one_rank_more),
  };
  return RUN_ON_ALL_RANKS(tests);
}
